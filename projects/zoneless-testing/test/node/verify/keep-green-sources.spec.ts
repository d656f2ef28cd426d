// What --keep-green reads from a spec and writes into it, without a run.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { useTypeScriptOf } from '../../../migrate/engine/project/compiler';
import { Decisions } from '../../../migrate/keep-green/decisions';
import { parseSpec } from '../../../migrate/keep-green/inventory';
import { Journal } from '../../../migrate/keep-green/journal';
import { Locator } from '../../../migrate/keep-green/locate';
import {
  heldTestsIn,
  isMarkable,
  withMarkers,
  withoutMarkers,
} from '../../../migrate/keep-green/markers';
import { applyMend, REMEDIES } from '../../../migrate/keep-green/remedies';
import { SpecEdits } from '../../../migrate/keep-green/spec-edits';
import { lineOf } from '../../../migrate/keep-green/spec-file';
import { Trials } from '../../../migrate/keep-green/trials';
import { isRunningIn } from '../../../src/held/running-test';
import { makeProject } from '../workspace/project';

beforeAll(() => useTypeScriptOf(process.cwd()));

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
    withMarkers(spec, new Map([[spec.sites[index], { reason, provideZone: true }]]), sharesGlobals);

  it.each([
    [0, 2],
    [1, 2],
    [2, 1],
    [3, 1],
  ])('on site %d hold %d tests, and come out without a trace', (index, count) => {
    const marked = specOf(mark(specOf(SPEC), index));
    expect(heldTestsIn(marked)).toHaveLength(count);
    expect(marked.file.text).not.toMatch(/[^\r]\n|;/);
    expect(withoutMarkers(marked)).toBe(SPEC);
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

  it('stay if they were written by hand', () => {
    const text = `import { keepOnZone } from 'zoneless-testing';\nkeepOnZone('a');\nit('a', () => {});\n`;
    expect(withoutMarkers(specOf(text))).toBe(text);
  });

  it.each([
    `it.each([1])('%d', () => {});`,
    'it(`case ${n++}`, () => {});',
    `[1].map(() => it('a', () => {}));`,
  ])('cannot stand above %s', (text) => expect(isMarkable(specOf(text).sites[1])).toBe(false));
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
    const [spec, trials] = [specOf(SPEC), new Trials()];
    trials.addTo(spec, new Map([[spec.sites[1], { error, hasLostAssertions: false }]]));
    return [...new Set(trials.all.flatMap(({ mend }) => mend.remedies))];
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

describe('remedies', () => {
  const HEAD = `import { fakeAsync, flush } from 'zoneless-testing';\nconst fixture = TestBed.createComponent(A), host = fixture.componentInstance;\n`;
  function mended(test, remedies, evidence = {}) {
    const spec = specOf(HEAD + test);
    const edits = new SpecEdits(spec);
    const full = { error: '', hasLostAssertions: false, ...evidence };
    applyMend(spec.sites[1], { remedies, evidence: full }, edits);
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
      { error: 'flush failed after reaching the limit' },
      `it('a', fakeAsync(async () => { await flush(); }));`,
      'flush(1000)',
    ],
    [
      'allow-error',
      { loggedBefore: `it's \\ é` },
      `it('a', () => { go(); });`,
      String.raw`allowError('it\'s \\ \u00e9'); go()`,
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

describe('the journal', () => {
  it("never overwrites someone else's edit, and keeps the original for them", () => {
    const project = makeProject({ 'a.ts': 'a', 'b.ts': 'b' });
    new Journal(project.root).show(
      new Map(
        ['a.ts', 'b.ts', 'c.ts'].map((name) => [join(project.root, name), Buffer.from('ours')]),
      ),
    );
    project.write({ 'a.ts': 'theirs' });
    expect(() => new Journal(project.root)).toThrow(/Something else changed a\.ts/);
    expect(project.read('.zoneless-testing/originals/a.ts.txt')).toBe('a');
    rmSync(join(project.root, '.zoneless-testing/originals'), { recursive: true });
    new Journal(project.root).close();
    expect(project.snapshot()).toEqual({ 'a.ts': 'theirs', 'b.ts': 'b' });
  });

  it('says what to do when it is damaged', () => {
    const { root } = makeProject({ '.zoneless-testing/journal.json': '{"pid":' });
    expect(() => new Journal(root)).toThrow(/is damaged.*version control/);
  });
});

it("zonelessByDefault's exceptions are whole folders", () => {
  vi.stubGlobal('expect', { getState: () => ({ testPath: 'C:\\repo\\libs\\older\\a.spec.ts' }) });
  onTestFinished(() => void vi.unstubAllGlobals());
  expect([isRunningIn('libs/older'), isRunningIn('libs/old')]).toEqual([true, false]);
});

it('drops the allowError of a suite whose entry point is taken back', () => {
  const [decisions, suite] = [new Decisions(), { specs: ['/a.spec.ts'] }];
  const site = specOf(`it('a', () => {});`).sites[1];
  decisions.mends.set(site.id, { site, remedies: ['allow-error'] });
  const sizes = [0, 1].map(() => decisions.takeBack(suite, 'why', false) && decisions.mends.size);
  expect(sizes).toEqual([1, 0]);
});
