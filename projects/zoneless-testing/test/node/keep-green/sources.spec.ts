// What --keep-green reads from a spec and writes into it, without a run.
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { useTypeScriptOf } from '../../../migrate/engine/project/compiler';
import { applyRemedies } from '../../../migrate/keep-green/plan/apply-remedies';
import { REMEDIES } from '../../../migrate/keep-green/plan/remedies';
import { stepsBack } from '../../../migrate/keep-green/search/steps-back';
import { allowable, reasonOf } from '../../../migrate/keep-green/search/evidence';
import { Locator } from '../../../migrate/keep-green/specs/locate';
import {
  isMarkable,
  markedTestsIn,
  markersIn,
  withMarkers,
  withoutMarkers,
} from '../../../migrate/keep-green/specs/markers';
import { SpecEdits } from '../../../migrate/keep-green/specs/spec-edits';
import { lineOf, parseSpec } from '../../../migrate/keep-green/specs/spec-file';
import { isRunningIn } from '../../../src/markers/running-test';

beforeAll(() => useTypeScriptOf(process.cwd()));

const EVIDENCE = {
  error: '',
  hasLostAssertions: false,
  unhandled: [],
  allowed: [],
  staleAt: [],
  rendersUnasked: false,
  limitsReached: [],
};
const specOf = (text, path = '/a.spec.ts') => parseSpec(path, Buffer.from(text));

describe('tracing a result to its source', () => {
  const SPEC = `describe('cart', () => {
  it('opens', () => {});
  it('never opens', () => {});
  for (const n of [1, 2]) it(\`holds \${n} items\`, () => {});
  it.each([[1]])('adds %d', () => {});
  it('a > b', () => {});
  it('twin', () => {});
  it('twin', () => {});
  describe('empty', () => sharedTests());
  function sharedTests() { it('shared', () => {}); }
  itBehavesLikeAList();
});`;
  const linesOf = (sites) => sites.map(lineOf);

  it.each([
    ['cart > opens', [2]],
    ['cart > never opens', [3]],
    ['cart > holds 2 items', [4]],
    ['cart > adds 1', [5]],
    ['cart > a > b', [6]],
    ['cart > empty > shared', [10]],
    ['cart > declared by a helper', [1]],
    ['basket > opens', []],
  ])('finds %s with no file given', (name, lines) => {
    expect(linesOf(new Locator([specOf(SPEC)]).find({ name }))).toEqual(lines);
  });

  it('tells namesakes apart by their order', () => {
    const twins = [0, 1].map(() => ({ name: 'cart > twin', verdict: 'passed' as const }));
    expect([...new Locator([specOf(SPEC)]).findAll(twins).values()].map(linesOf)).toEqual([
      [7],
      [8],
    ]);
  });
});

describe('markers', () => {
  const SPEC = `import { a } from "a"\r\n\r\ndescribe("é", () => {\r\n\t// why\r\n\tit("one", () => {})\r\n\tit("two", () => {})\r\n})\r\n`;
  const mark = (spec, index, reason = 'why', sharesGlobals = false) =>
    withMarkers(spec, [{ site: spec.sites[index], form: 'zone', reason }], {
      sharesGlobals,
      testsOf: ({ kind }) => Number(kind === 'test'),
    });

  it.each([
    [0, 2],
    [1, 2],
    [2, 1],
    [3, 1],
  ])('on site %d hold %d tests, and come out without a trace', (index, count) => {
    const marked = specOf(mark(specOf(SPEC), index));
    expect(markedTestsIn(marked)).toMatchObject([{ form: 'zone', tests: count }]);
    expect(marked.file.text).not.toMatch(/[^\r]\n|;/);
    expect(withoutMarkers(marked, markersIn(marked))).toBe(SPEC);
  });

  it("keep an error's text inside the comment, in any encoding", () => {
    const spec = parseSpec('/a.spec.ts', Buffer.from(SPEC, 'latin1'));
    const text = Buffer.from(spec.encode(mark(spec, 2, 'a\nexit()\u2028→'))).toString('latin1');
    expect(text).toContain('\t// Stays on zone.js: a exit() ?\r\n\tkeepOnZone("one")\r\n\t// why');
  });

  it('go inside the blocks on Karma, where the top of a file is global', () => {
    expect(mark(specOf(SPEC), 0, 'why', true)).toMatch(
      /describe\("é", \(\) => \{\s+\/\/ Stays.*\s+keepOnZone\(\)/,
    );
  });

  it('are known as written by hand if they have no comment of ours', () => {
    const text = `import { keepOnZone } from 'zoneless-testing';\n// mine\nkeepOnZone('a');\nit('a', () => {});\n`;
    expect(markersIn(specOf(text)).map(({ comment }) => comment)).toEqual([undefined]);
  });

  it.each(['it(`case ${n++}`, () => {});', `[1].map(() => it('a', () => {}));`])(
    'cannot stand above %s',
    (text) => expect(isMarkable(specOf(text).sites[1])).toBe(false),
  );
});

describe('trials', () => {
  // After an added wait, this mark would also render what the component wrote meanwhile.
  const SPEC = `const fixture = TestBed.createComponent(A), host = fixture.componentInstance;
beforeEach(() => api.load());
it('a', async () => {
  button.click();
  host.id = 1;
  fixture.changeDetectorRef.markForCheck();
  fixture.detectChanges();
  expect(await host.name()).toBe('tea');
});`;
  function triedFor(error) {
    const [, site] = specOf(SPEC).sites;
    const trouble = { site, reason: reasonOf(error, ''), evidence: { ...EVIDENCE, error } };
    const { copies } = stepsBack(site, [trouble], {
      minimalScopes: () => [undefined],
      canCopy: () => true,
      fitting: (remedies, evidence) =>
        applyRemedies(site, { remedies, evidence }, new SpecEdits(site.spec)),
    }).next().value;
    return [...new Set(copies.flatMap(({ remedies }) => remedies))];
  }

  it('wait longer for a failed assertion', () => {
    expect(triedFor("Expected '' to be 'tea'.")).toEqual([
      'track-timers',
      'settle-first',
      'settle-after-event',
      'notify',
    ]);
  });

  it.each(['NG0100: Previous value', 'Shelf shows an old value of `items`.'])(
    'add no wait for %s',
    (error) => expect(triedFor(error)).toEqual(['notify']),
  );
});

it.each([
  ['offline\nmore', 'offline'],
  [
    `You gave no stream where one was expected. ${'More '.repeat(20)}`,
    'You gave no stream where one was expected.',
  ],
  ['word '.repeat(30), 'word '.repeat(16).trim()],
  ['\x1b[2mexpect(\x1b[22ma).toBe(b)\n\nExpected: 1\nReceived: 3', 'Expected: 1\nReceived: 3'],
  ['NG0100: Previous value', undefined],
  ['no', undefined],
])('allows %j by %j', (message, part) => expect(allowable(message)).toBe(part));

it('adds imported names in order', () => {
  const edits = new SpecEdits(specOf(`import { fakeAsync, tick } from 'zoneless-testing';\n`));
  for (const name of ['whenStable', 'settle', 'allowError']) edits.use(name);
  expect(edits.finish()).toContain('{ allowError, fakeAsync, settle, tick, whenStable }');
});

describe('remedies', () => {
  const HEAD = `import { fakeAsync, flush, whenStable } from 'zoneless-testing';\nconst fixture = TestBed.createComponent(A), host = fixture.componentInstance;\n`;
  function mended(test, remedies, evidence = {}) {
    const spec = specOf(HEAD + test);
    const edits = new SpecEdits(spec);
    applyRemedies(spec.sites[1], { remedies, evidence: { ...EVIDENCE, ...evidence } }, edits);
    return edits
      .finish()
      .slice(-test.length - 200)
      .replace(/^[^]*?componentInstance;\n/, '');
  }

  it.each([
    [
      'nested-render',
      { error: 'NG0101' },
      `it('a', () => { on(() => fixture.detectChanges()); fixture.detectChanges(); });`,
      `on(() => fixture.changeDetectorRef.detectChanges()); fixture.detectChanges();`,
    ],
    [
      'flush-limit',
      { limitsReached: ['flush'] },
      `it('a', fakeAsync(async () => { await flush(); }));`,
      'flush(1000)',
    ],
    [
      'allow-error',
      { allowed: [`it's \\ é`] },
      `it('a', () => { go(); });`,
      String.raw`allowError('it\'s \\ \u00e9'); go()`,
    ],
    [
      'notify-stale',
      { staleAt: [{ text: 'fixture.detectChanges()', occurrence: 1 }] },
      `it('a', () => {\n  fixture.detectChanges();\n  go();\n  fixture.detectChanges();\n});`,
      '{\n  fixture.detectChanges();\n  go();\n  fixture.changeDetectorRef.markForCheck();\n  fixture.detectChanges();',
    ],
    [
      'notify-stale',
      { staleAt: [{ text: 'read(loader)', occurrence: 0 }] },
      `it('a', async () => {\n  const loader = of(TestBed.createComponent(B));\n  await read(loader);\n});`,
      'const fixture = TestBed.createComponent(B);\n  const loader = of(fixture);\n  fixture.changeDetectorRef.markForCheck();\n  await read',
    ],
    [
      'notify-stale',
      { staleAt: [{ text: 'session.signIn()', occurrence: 0, isWrite: true }] },
      `it('a', () => {\n  session.signIn();\n  render();\n});`,
      'session.signIn();\n  fixture.changeDetectorRef.markForCheck();\n  render();',
    ],
    [
      'defer-first-render',
      { rendersUnasked: true },
      `it('a', () => {});`,
      `deferFirstRender('a');\nit('a'`,
    ],
    [
      'longer-wait',
      { limitsReached: ['whenStable'] },
      `it('a', async () => { await whenStable(fixture); });`,
      'whenStable(fixture, { timeout: 4000 })',
    ],
    [
      'leave-unawaited',
      { unawaited: [{ text: 'a.then(check)', occurrence: 0 }] },
      `it('a', async () => {\n  await a.then(check);\n});`,
      '{\n  a.then(check);',
    ],
    ['track-timers', {}, `it('a', async () => { await go(); });`, 'trackTimers(); await go()'],
    [
      'settle-before-checks',
      {},
      `it('a', () => { a(); b(); expect(1); });`,
      'async () => { a(); b(); await settle(); expect(1); }',
    ],
    [
      'notify',
      {},
      `it('a', () => { host.a = 1; fixture.detectChanges(); });`,
      'host.a = 1; fixture.componentRef.injector.get(ChangeDetectorRef).markForCheck(); fixture',
    ],
    [
      'wait-at-end',
      { hasLostAssertions: true },
      `it('a', () => { go(); });`,
      'go(); await whenStable(); }',
    ],
  ])('%s', (name, evidence, test, expected) => {
    expect(mended(test, [name], evidence)).toContain(expected);
  });

  it.each([
    `it('a', () => { host.a = 1; source.next(2); fixture.detectChanges(); });`,
    `it('a', () => { mock.a = 1; fixture.detectChanges(); });`,
  ])("mark no view that the component's own change could be waiting in: %s", (test) => {
    expect(mended(test, ['notify'])).toBe(test);
  });

  it('leave a test that takes done, or has a wrapper that may not await it', () => {
    for (const test of [
      `it('a', (done) => { b.click(); done(); });`,
      `it('a', marbles(() => { b.click(); expect(1); }));`,
    ]) {
      expect(mended(test, Object.keys(REMEDIES))).toBe(test);
    }
  });
});

it("zonelessByDefault's exceptions are whole folders", () => {
  vi.stubGlobal('expect', { getState: () => ({ testPath: 'C:\\repo\\libs\\older\\a.spec.ts' }) });
  onTestFinished(() => void vi.unstubAllGlobals());
  expect([isRunningIn('libs/older'), isRunningIn('libs/old')]).toEqual([true, false]);
});
