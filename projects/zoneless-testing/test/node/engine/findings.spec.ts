import { describe, expect, it } from 'vitest';
import { Workspace } from './support/workspace';

const IMPORT = `import { fakeAsync, TestBed, tick } from '@angular/core/testing';\n`;
const inTest = (code) => `it('a', fakeAsync(() => {\n${code}\n}));`;
const ON_JASMINE = { 'package.json': '{ "devDependencies": { "jasmine-core": "*" } }' };
const CONVERTIBLE = `\nit('b', fakeAsync(() => tick(1)));`;

describe.each([false, true])(
  'code that cannot be converted safely (whenStable: %s)',
  (whenStable) => {
    it.each([
      ['unawaited-callback', inTest('setTimeout(() => tick(5));'), /callback of `setTimeout`/],
      ['unawaited-callback', inTest('events.subscribe(() => tick());'), /`subscribe` would not/],
      ['unawaited-callback', inTest('[2, 1].sort(() => (tick(), 0));'), /would not wait/],
      [
        'cannot-be-async',
        inTest('class A { constructor() { tick(); } } new A();'),
        /^A constructor/,
      ],
      ['cannot-be-async', inTest('const a = { get b() { return tick(); } }; a.b;'), /accessor `b`/],
      ['cannot-be-async', inTest('function* a() { tick(); } [...a()];'), /^A generator/],
      ['cannot-be-async', inTest('const a = (b = tick()) => b; a();'), /default value/],
      ['untraceable-function', inTest('const all = [() => tick()]; all[0]();'), /callers cannot/],
      [
        'unawaited-promise',
        inTest('const a = Promise.resolve().then(() => tick()); use(a);'),
        /not awaited/,
      ],
      [
        'runner-clock',
        inTest('jasmine.clock().tick(5); tick();'),
        /runner's clock inside fakeAsync/,
      ],
      [
        'runner-clock',
        inTest('jest.advanceTimersByTime(5); tick();'),
        /`jest.advanceTimersByTime`/,
      ],
      [
        'fixed-signature',
        `type Step = () => number;\n${inTest('const a: Step = () => (tick(), 1); a();').replace('\n', ' ')}`,
        /does not allow a promise/,
      ],
      [
        'done-callback',
        `// A runner refuses an async function that takes done.\nit('a', (done) => { fakeAsync(() => tick())(); done(); });`,
        /done callback/,
      ],
      [
        'done-callback',
        `// Jest's types refuse it behind a wrapper too.\nit('a', fakeAsync((done) => { jest.fn(done)(); tick(); }));`,
        /done callback/,
      ],
      [
        'returns-function',
        `// It fails on Jest, and would pass with no assertion run.\nit('a', fakeAsync(() => async () => { jest.fn(); tick(); }));`,
        /returns a function that nothing calls\. Jest fails it for that, and would pass it once it is migrated\./,
      ],
    ])(
      'stays as it is and is reported, beside a test that is converted: %s %#',
      (kind, code, reason) => {
        const workspace = new Workspace({ 'a.spec.ts': IMPORT + code + CONVERTIBLE });
        const plan = workspace.migrate({ whenStable });
        const text = workspace.read('a.spec.ts');
        expect(text).toContain(IMPORT);
        expect(text).toContain(code);
        expect(text).toContain(
          whenStable
            ? `it('b', async () => {\n  mockClock();\n  await tickAsync(1);\n});`
            : `it('b', zonelessFakeAsync(async () => await zonelessTick(1)));`,
        );
        // The new import has moved the code down by a line.
        expect(plan.findings.filter((finding) => finding.kind !== 'shares-code')).toEqual([
          expect.objectContaining({
            path: workspace.path('a.spec.ts'),
            line: 4,
            lineBefore: 3,
            kind,
            severity: 'manual',
            reason: expect.stringMatching(reason),
            advice: expect.stringMatching(/run the migration again/),
          }),
        ]);
        expect(plan.remainingTies.map(({ name }) => name)).toContain('fakeAsync');
        expect(workspace.plan({ whenStable }).changes).toEqual([]);
      },
    );

    it('holds back the tests that share its helper, and says where the cause is', () => {
      const workspace = new Workspace({
        'wait.ts': `${IMPORT}export const wait = () => tick();`,
        'a.spec.ts': `${IMPORT}import { wait } from './wait';\n${inTest('setTimeout(wait); tick();')}`,
        'b.spec.ts': `${IMPORT}import { wait } from './wait';\n${inTest('wait(); tick();')}`,
      });
      const plan = workspace.plan({ whenStable });
      expect(plan.counts.awaitsAdded).toBe(0);
      expect(workspace.findings(plan)).toEqual([
        'a.spec.ts:4 unawaited-callback',
        'b.spec.ts:3 shares-code',
      ]);
      expect(plan.findings[1].reason).toMatch(/the code at a\.spec\.ts:4\.$/);
    });

    it('includes a test whose helper was skipped', () => {
      const workspace = new Workspace({
        'wait.ts': `${IMPORT}export const wait = () => tick(;`,
        'a.spec.ts': `${IMPORT}import { wait } from './wait';\n${inTest('wait(); tick();')}`,
      });
      const plan = workspace.plan({ whenStable });
      expect(plan.changes).toEqual([]);
      expect(workspace.findings(plan)).toEqual(['a.spec.ts:3 skipped-helper']);
    });
  },
);

describe('a note', () => {
  it.each([
    ['never-invoked', `it('a', () => {\nfakeAsync(() => expect(tick()).toBe(1));\n});`],
    ['never-invoked', `it('a', () =>\nfakeAsync(() => expect(tick()).toBe(1)));`],
    ['never-invoked', `it('a', fakeAsync(() =>\nasync () => { tick(); expect(1).toBe(2); }));`],
    ['never-invoked', `it('a', fakeAsync(() => {\nreturn () => expect(tick()).toBe(1);\n}));`],
    ['assertion-now-runs', `it('a', () => {\nload().then((a) => expect(a).toBe(1));\n});`],
    ['unawaited-assertion', `function check() {\nload().then((a) => expect(a).toBe(1));\n}`],
    [
      'detect-changes-kept',
      `it('a', () => {\nevents.subscribe(() => fixture.detectChanges());\n});`,
    ],
  ])('points at what deserves a look: %s', (kind, code) => {
    const plan = new Workspace({ ...ON_JASMINE, 'a.spec.ts': IMPORT + code }).plan({
      whenStable: true,
    });
    expect(plan.findings).toEqual([
      expect.objectContaining({ kind, severity: 'note', lineBefore: 3 }),
    ]);
    expect(plan.remainingTies).toEqual([]);
  });
});

it('keeps the wrapper of a test that only returns its body, so that one deletion makes it run', () => {
  const spec = `it('a', fakeAsync(() => async () => { tick(5); expect(1).toBe(2); }));`;
  const workspace = new Workspace({ ...ON_JASMINE, 'a.spec.ts': IMPORT + spec });
  const { findings } = workspace.migrate({ whenStable: true });
  expect(workspace.read('a.spec.ts')).toContain(spec.replace('tick', 'await tick'));
  expect(findings).toMatchObject([
    {
      reason:
        'The test returns this function and nothing calls it, so its assertions have never run.',
      advice: "Make its statements the test's own, and see whether it passes.",
    },
  ]);
});

it('puts what a harness needs into the body that a test only returns', () => {
  const workspace = new Workspace(
    {
      ...ON_JASMINE,
      'a.spec.ts': `${IMPORT}import { ComponentHarness } from '@angular/cdk/testing';
declare const box: ComponentHarness;
it('a', fakeAsync(() => async () => {
  await box.host();
}));`,
    },
    { installed: true },
  );
  workspace.migrate();
  expect(workspace.read('a.spec.ts')).toContain(
    `fakeAsync(() => async () => {\n  trackTimers({ flush: true });\n  await box.host();\n}));`,
  );
});

describe('a test that is about zones', () => {
  const configure =
    'TestBed.configureTestingModule({ providers: [provideZoneChangeDetection()] });';
  const SPEC = `import { NgZone, provideZoneChangeDetection } from '@angular/core';
import { TestBed } from '@angular/core/testing';
describe('zones', () => {
  beforeEach(() => { ${configure} });
  it('a', () => expect(NgZone.isInAngularZone()).toBe(true));
});
it('b', () => { ${configure} });`;
  const providers = (workspace) => workspace.read('a.spec.ts').match(/providers: \[.*\]/g);

  it('is reported and keeps its provider, which other tests lose', () => {
    const workspace = new Workspace({ 'a.spec.ts': SPEC });
    expect(workspace.findings(workspace.migrate())).toEqual(['a.spec.ts:5 about-zones']);
    expect(providers(workspace)).toEqual([
      'providers: [provideZoneChangeDetection()]',
      'providers: []',
    ]);
  });

  it('is reported and loses its provider with dropZone', () => {
    const workspace = new Workspace({ 'a.spec.ts': SPEC });
    expect(workspace.findings(workspace.migrate({ dropZone: true }))).toEqual([
      'a.spec.ts:5 about-zones',
    ]);
    expect(providers(workspace)).toEqual(['providers: []', 'providers: []']);
  });
});

describe('a provider of NgZone', () => {
  const spec = (code) =>
    new Workspace({
      'a.spec.ts': `import { NgZone, provideZoneChangeDetection } from '@angular/core';\n${code}`,
    });

  it('is never removed without a note', () => {
    const workspace = spec(`use([{ provide: NgZone, useValue: { run: (fn) => fn() } }]);`);
    expect(workspace.findings(workspace.migrate())).toEqual(['a.spec.ts:2 mock-zone-removed']);
    expect(workspace.read('a.spec.ts')).toContain('use([]);');
  });

  it.each([false, true])(
    'stays where the tests vary it, and holds no other (dropZone: %s)',
    (dropZone) => {
      const varied = `describe('a', () => { const make = (zone) => use([{ provide: NgZone, useValue: zone }]); });`;
      const workspace = spec(`${varied}\nit('b', () => use([provideZoneChangeDetection()]));`);
      expect(workspace.findings(workspace.migrate({ dropZone }))).toEqual([
        'a.spec.ts:2 zone-setup',
      ]);
      expect(workspace.read('a.spec.ts')).toContain(`${varied}\nit('b', () => use([]));`);
    },
  );
});
