import { describe, expect, it } from 'vitest';
import { Workspace } from './support/workspace';

/** The code as the migration leaves it, without its imports. A second run must change nothing. */
function migrated(code, { files = {}, installed = false, ...options } = {}) {
  const imports = `import { fakeAsync, flush, TestBed, tick, waitForAsync } from '@angular/core/testing';\n`;
  const workspace = new Workspace({ 'a.spec.ts': imports + code, ...files }, { installed });
  expect(workspace.migrate(options).remainingTies).toEqual([]);
  expect(workspace.plan(options).changes).toEqual([]);
  return workspace.read('a.spec.ts').replace(/^import .*\n/gm, '');
}

describe('an application that a spec starts by itself', () => {
  const angular = (version) => ({
    'node_modules/@angular/core/package.json': JSON.stringify({ name: '@angular/core', version }),
    'node_modules/@angular/core/index.d.ts': 'export {};',
  });
  const IMPORTS = `import { NgModule, provideZoneChangeDetection } from '@angular/core';
import { bootstrapApplication, createApplication } from '@angular/platform-browser';\n`;
  const module = (metadata) =>
    `@NgModule({ ${metadata} }) class M {}\nplatform.bootstrapModule(M);`;

  it.each([
    ['bootstrapApplication(A);', 'bootstrapApplication(A, { providers: [§] });'],
    ['createApplication();', 'createApplication({ providers: [§] });'],
    ['createApplication({ providers });', 'createApplication({ providers: [§, providers] });'],
    ['createApplication({ providers: [a] });', 'createApplication({ providers: [§, a] });'],
    [
      'createApplication({ providers: [provideZoneChangeDetection()] });',
      'createApplication({ providers: [§] });',
    ],
    [
      'createApplication(own);',
      'createApplication(mergeApplicationConfig(own, { providers: [§] }));',
    ],
    [module('bootstrap: [A]'), module('providers: [§], bootstrap: [A]')],
    [
      'TestBed.initTestEnvironment(M, p);',
      'TestBed.initTestEnvironment([M, NgModule({ providers: [§] })(class {})], p);',
    ],
  ])('is made zoneless on Angular 20: %s', (code, expected) => {
    expect(migrated(IMPORTS + code, { files: angular('20.3.0') })).toBe(
      expected.replace('§', 'provideZonelessChangeDetection()'),
    );
  });

  it('gets the import that it needs, and on Angular 21 needs nothing', () => {
    const spec = { 'a.spec.ts': `${IMPORTS}bootstrapApplication(A);` };
    expect(new Workspace({ ...spec, ...angular('20.0.0') }).plan().changes[0].after.text).toMatch(
      /^import \{ NgModule, .*, provideZonelessChangeDetection \} from '@angular\/core';/,
    );
    expect(new Workspace({ ...spec, ...angular('21.0.0') }).plan().changes).toEqual([]);
  });
});

describe('the text of a rewrite', () => {
  it('makes a waitForAsync that only compiles plain async', () => {
    expect(migrated(`beforeEach(waitForAsync(() => { TestBed.compileComponents(); }));`)).toBe(
      `beforeEach(async () => { await TestBed.compileComponents(); });`,
    );
  });

  it('makes return types promises, and parenthesises a result that is used', () => {
    expect(
      migrated(
        `function a(): number { return flush(); }\nit('a', fakeAsync(() => { a().toFixed(); }));`,
      ),
    ).toBe(
      `async function a(): Promise<number> { return await flush(); }\nit('a', fakeAsync(async () => { (await a()).toFixed(); }));`,
    );
  });

  it("leaves a request's flush, the application's tick and a wrapper with no tick alone", () => {
    const code = `it('a', fakeAsync(() => { http.expectOne('/').flush(1); appRef.tick(); }));`;
    expect(migrated(code)).toBe(code);
  });

  it("writes out Spectator's tick", () => {
    const files = {
      'node_modules/@ngneat/spectator/index.d.ts':
        'export class Spectator { tick(ms?: number): void }',
    };
    const code = `import { Spectator } from '@ngneat/spectator';\nlet spectator: Spectator;\nit('a', fakeAsync(() => {\n  spectator.tick(5);\n}));`;
    expect(migrated(code, { files })).toContain('  await tick(5);\n  spectator.detectChanges();\n');
  });

  it('awaits inside an async callback that a constructor expects to be async', () => {
    const code = `declare class Driver { constructor(stabilize: () => Promise<void>); }
it('a', fakeAsync(async () => { new Driver(async () => { flush(); }); }));`;
    expect(migrated(code)).toBe(code.replace('flush', 'await flush'));
  });

  it('keeps a tick whose error is caught, in the modern form too', () => {
    const code = `it('a', fakeAsync(() => { try { tick(1); } catch {} expect(() => tick(2)).toThrow(); tick(3); }));`;
    expect(migrated(code, { whenStable: true, verified: true }).match(/tick\w*\(\d/g)).toEqual([
      'tick(1',
      'tick(2',
      'tickAsync(3',
    ]);
  });

  it('leaves a tick on zone.js where the injection context is needed after it', () => {
    const workspace = new Workspace({
      'a.spec.ts': `import { inject } from '@angular/core';
import { fakeAsync, TestBed, tick } from '@angular/core/testing';
const guard = () => inject(Router);
it('a', fakeAsync(() => TestBed.runInInjectionContext(() => {
  tick();
  guard();
})));`,
    });
    const plan = workspace.plan();
    expect([plan.changes, workspace.findings(plan)]).toEqual([
      [],
      ['a.spec.ts:6 injects-after-wait'],
    ]);
  });

  it('awaits a chain of harness calls ahead of the next tick, which used to finish it', () => {
    const test = (code) => `import { ComponentHarness, HarnessLoader } from '@angular/cdk/testing';
declare const loader: HarnessLoader;
it.each([1, 2])('a', fakeAsync(() => { loader.getHarness(ComponentHarness).then((box) => { box.host(); }); ${code} }));`;
    const chain = 'loader.getHarness(ComponentHarness).then(async (box) => { await box.host(); });';
    expect(migrated(test('tick(5); a();'), { installed: true })).toContain(
      `await ${chain} await tick(5); a();`,
    );
    expect(migrated(test('a(); tick(5);'), { installed: true })).toContain(
      `const pending = ${chain} a(); await pending; await tick(5);`,
    );
  });

  it("asks for the flush of harness calls on a test's first line", () => {
    const code = `import { HarnessLoader } from '@angular/cdk/testing';
declare const loader: HarnessLoader;
it('a', fakeAsync(() => {
  const title = 'b';
  loader.getAllChildLoaders(title);
}));`;
    expect(migrated(code, { installed: true })).toContain(
      `fakeAsync(async () => {\n  trackTimers({ flush: true });\n  const title = 'b';`,
    );
  });

  it('converts a whenStable that is awaited, unless its value is used or the spec is zoneless', () => {
    const test = (code) => `it('a', async () => { ${code} });`;
    const tracked = (code) => test(`trackTimers(); ${code}`);
    expect(migrated(test('await fixture.whenStable();'))).toBe(
      tracked('await whenStable(fixture);'),
    );
    expect(migrated(test('await fixture.whenStable().then(() => a());'))).toBe(
      tracked('await whenStable(fixture).then(() => a());'),
    );
    for (const code of ['a(await fixture.whenStable());', 'const stable = fixture.whenStable();']) {
      expect(migrated(test(code))).toBe(tracked(code));
    }
    const zoneless = test('provideZonelessChangeDetection(); await fixture.whenStable();');
    expect(migrated(zoneless)).toBe(zoneless);
  });

  it('tracks timers ahead of the hooks of each outermost describe that waits, and imports the hook', () => {
    const workspace = new Workspace({
      'a.spec.ts': `import { TestBed } from '@angular/core/testing';
import { describe, it } from 'vitest';
describe('a', () => {
  describe('b', () => { it('c', () => fixture.whenStable()); });
});
describe('d', () => { it('e', () => fixture.detectChanges()); });`,
    });
    expect(workspace.migrate().counts.timersTracked).toBe(1);
    expect(workspace.read('a.spec.ts'))
      .toContain(`import { beforeEach, describe, it } from 'vitest';
import { trackTimers } from 'zoneless-testing';
describe('a', () => {
  beforeEach(() => trackTimers());
  describe('b',`);
  });

  it('tracks timers after the declarations that open a describe', () => {
    const code = `describe('a', () => {
function wait() { tick(); }
it('b', () => fixture.whenStable());
});`;
    expect(migrated(code)).toContain(
      'async function wait() { await tick(); }\nbeforeEach(() => trackTimers());\nit(',
    );
  });

  it('tracks timers after mock data, and ahead of a function that may add hooks', () => {
    const data = `const mock = { get: jest.fn() };\nfor (const id of [1]) rows.push(id);\n`;
    const code = `describe('a', () => {\n${data}const create = factory();\nit('b', () => fixture.whenStable());\n});`;
    expect(migrated(code)).toContain(`${data}beforeEach(() => trackTimers());\nconst create`);
  });

  it('sets that hook apart with an empty line where the code around it is', () => {
    const code = `describe('a', () => {\nlet b;\n\n// c\nit('c', () => fixture.whenStable());\n});`;
    expect(migrated(code)).toContain('let b;\n\nbeforeEach(() => trackTimers());\n\n// c\nit(');
  });

  it('awaits the callers of a helper whose whenStable it converts, in the same run', () => {
    const helper = `async function paint(fixture) { await fixture.whenStable(); }\n`;
    expect(migrated(`${helper}it('a', () => { paint(fixture); });`)).toContain(
      'await paint(fixture);',
    );
    expect(
      migrated(`${helper}it('a', () => { setTimeout(() => { paint(fixture); }); });`),
    ).toContain(helper);
  });

  it.each(['(done: any)', 'done'])('drops a parameter that nothing passes or uses: %s', (done) => {
    expect(migrated(`it('a', fakeAsync(${done} => tick()));`)).toBe(
      `it('a', fakeAsync(async () => await tick()));`,
    );
  });

  it("takes the runner from the tsconfig, not from a call on Jest's jasmine global", () => {
    const files = { 'tsconfig.json': '{ "compilerOptions": { "types": ["jest"] } }' };
    const code = `it('a', fakeAsync(() => { jasmine.createSpy(); expect(() => flush()).toThrow(); }));`;
    expect(migrated(code, { files })).toContain('.rejects.toThrow()');
  });

  it('notifies after a helper that changes state and waits, in a second run too', () => {
    const code = `function load() { store.items = []; tick(); }
function show(fixture) { load(); fixture.detectChanges(); }`;
    expect(migrated(code)).toContain(
      '{ await load(); fixture.changeDetectorRef.markForCheck(); fixture.detectChanges(); }',
    );
  });

  it('adds no notification to a test that was written for this library', () => {
    const code = `it('a', async () => { fixture.componentInstance.note = 'b'; await settle(fixture); });`;
    expect(migrated(`import { settle } from 'zoneless-testing';\n${code}`)).toBe(code);
  });
});

describe('a call on a class from a compiled package', () => {
  const calling = (type, from, call) => `import { ${type} } from '${from}';
declare const subject: ${type};
class Host {}
it('a', () => {
  const fixture = TestBed.createComponent(Host);
  fixture.detectChanges();
  subject.${call};
  fixture.detectChanges();
});`;

  it.each([
    ['MatSlideToggle', '@angular/material/slide-toggle', 'toggle()', true],
    ['NgClass', '@angular/common', 'ngDoCheck()', true],
    ['Router', '@angular/router', 'initialNavigation()', false],
  ])('notifies only for a component or directive: %s', (type, from, call, notifies) => {
    const code = calling(type, from, call);
    expect(migrated(code, { installed: true }).includes('markForCheck()')).toBe(notifies);
  });

  it.each([
    ['ɵcmp', 'ɵrenamed', 'ɵdir'],
    ['ɵdir', 'ɵcmp', 'ɵrenamed'],
  ])(
    'is an error if Angular has no %s, and nothing is written',
    (missing, component, directive) => {
      const code = `import '@angular/core';\n${calling('Toggle', 'toggles', 'toggle()')}`;
      const workspace = new Workspace({
        'a.spec.ts': code,
        'node_modules/toggles/index.d.ts': `export declare class Toggle { static ɵrenamed: unknown; toggle(): void }`,
        'node_modules/@angular/core/index.d.ts': `export declare const VERSION: unknown;
export interface ComponentType { ${component}: unknown }
export interface DirectiveType { ${directive}: unknown }`,
      });
      expect(() => workspace.migrate()).toThrow(
        `The migration cannot tell whether Toggle, from node_modules/toggles/index.d.ts, is a component: it needs ${missing}, ` +
          'which the installed Angular does not have. Update zoneless-testing, or use a version of Angular that it supports.',
      );
      expect(workspace.read('a.spec.ts')).toBe(code);
    },
  );
});

describe('a write through another library', () => {
  it.each([
    [
      `import { SpectatorHost } from '@ngneat/spectator';\ndeclare const spectator: SpectatorHost<object>;`,
      `spectator.setHostInput({ a: 1 });`,
      `spectator.fixture.changeDetectorRef.markForCheck(); spectator.setHostInput({ a: 1 });`,
    ],
    [
      `import { MockRender } from 'ng-mocks';\nconst params = { a: 0 };\nconst view = MockRender('', params);`,
      `params.a = 1; view.detectChanges(); view.componentInstance.a = 2; view.detectChanges();`,
      `params.a = 1; § view.detectChanges(); view.componentInstance.a = 2; § view.detectChanges();`,
    ],
  ])('is announced: %s', (head, before, after) => {
    expect(migrated(`${head}\nit('a', () => { ${before} });`, { installed: true })).toContain(
      after.replaceAll('§', 'view.changeDetectorRef.markForCheck();'),
    );
  });
});
