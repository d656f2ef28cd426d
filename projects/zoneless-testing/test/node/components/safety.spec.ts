// Each component is mended and then made, with both of TypeScript's ways to define fields.
import '@angular/compiler';
import * as core from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { BrowserTestingModule, platformBrowserTesting } from '@angular/platform-browser/testing';
import { JSDOM } from 'jsdom';
import * as rxjs from 'rxjs';
import ts from 'typescript';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { planComponentFixes } from '../../../migrate/components';
import { applyPlan } from '../../../migrate/engine';
import { compileErrors, Workspace } from '../engine/support/workspace';

const HEAD = `import { ChangeDetectorRef, Component, Directive, inject } from '@angular/core';
import { BehaviorSubject } from 'rxjs';
export const names = new BehaviorSubject('guest');
`;
const FOLLOWS = `name = ''; following = names.subscribe((name) => { this.name = name; });`;
const FOLLOW = `follow() { names.subscribe((name) => { this.name = name; }); }`;
const BASE = `@Directive() export abstract class Base { constructor() { this.follow(); } abstract follow(): void; }`;

const file = (name: string, members: string, { before = '', after = '' } = {}) =>
  `${HEAD}${before}
@Component({ template: '{{ name }}' })
export class ${name}${before ? ' extends Base' : ''} {
  ${members}
}
${after}
`;

const SOURCES = {
  Later: file('Later', `${FOLLOWS} private view = inject(ChangeDetectorRef);`),
  LaterHashed: file('LaterHashed', `${FOLLOWS} #view = inject(ChangeDetectorRef);`),
  SetInHook: file(
    'SetInHook',
    `view!: ChangeDetectorRef; ${FOLLOWS} ngOnInit() { this.view = null as never; }`,
  ),
  Started: file('Started', `declare name: string; ${FOLLOW}`, { before: BASE }),
  StartedHashed: file(
    'StartedHashed',
    `#view = inject(ChangeDetectorRef); declare name: string; ${FOLLOW}`,
    {
      before: BASE,
    },
  ),
  Factored: file('Factored', FOLLOWS, {
    after: `const make = <T>(type: new () => T) => new type();\nexport const use = () => make(Factored);`,
  }),
  Listed: file('Listed', FOLLOWS, {
    after: `const KINDS = [Listed];\nexport const use = () => KINDS.map((Kind) => new Kind());`,
  }),
  Saved: file(
    'Saved',
    `name = ''; constructor() { names.subscribe((name) => { this.name = name; }); } save() { return JSON.stringify(this, (key, value) => (key === '__ngContext__' ? undefined : value)); }`,
  ),
};

const OTHERS = {
  'both.ts': file('Both', `declare name: string; ${FOLLOW} save() { return { ...this }; }`, {
    before: BASE,
  }),
  'parameter.ts': file('Parameter', `${FOLLOWS} constructor(private view: ChangeDetectorRef) {}`),
  'first.ts': file('First', `private view = inject(ChangeDetectorRef); ${FOLLOWS}`),
  'routed.ts': file('Routed', FOLLOWS, {
    after: `const PAGES = [Routed];
@Component({ template: '', imports: [...PAGES] }) export class Shell { page?: Routed; }
export const routes = [{ component: Routed }, { loadComponent: () => import('./routed').then((m) => m.Routed) }];`,
  }),
};

// Vitest's own jsdom environment would give the workspace's helpers a URL that is no file's.
const { window } = new JSDOM();
for (const name of ['document', 'Node']) vi.stubGlobal(name, window[name]);
TestBed.initTestEnvironment(BrowserTestingModule, platformBrowserTesting());
afterEach(() => void TestBed.resetTestingModule());

describe('a mended component', () => {
  const files = Object.entries(SOURCES).map(([name, text]) => [`${name}.ts`, text]);
  const workspace = new Workspace({ ...Object.fromEntries(files), ...OTHERS }, { installed: true });
  const plan = planComponentFixes({ cwd: workspace.root });
  applyPlan({ cwd: workspace.root, ...plan });

  function load(name: string, useDefineForClassFields = true) {
    const compilerOptions = {
      module: ts.ModuleKind.CommonJS,
      target: ts.ScriptTarget.ES2022,
      experimentalDecorators: true,
      useDefineForClassFields,
    };
    const { outputText } = ts.transpileModule(workspace.read(name), { compilerOptions });
    const exports = {};
    new Function('exports', 'require', outputText)(exports, (id) => (id === 'rxjs' ? rxjs : core));
    return exports as Record<string, any>; // eslint-disable-line @typescript-eslint/no-explicit-any
  }

  /** What RxJS would throw later, for a subscriber that has failed. */
  async function errorsOf(run: () => unknown) {
    const errors: unknown[] = [];
    rxjs.config.onUnhandledError = (error) => errors.push(error);
    try {
      await run();
      await new Promise((resolve) => setTimeout(resolve));
    } finally {
      rxjs.config.onUnhandledError = null;
    }
    return errors;
  }

  describe.each([true, false])('with useDefineForClassFields: %s', (defines) => {
    it.each(Object.keys(SOURCES))('%s can be made, and shows a later write', async (name) => {
      const module = load(`${name}.ts`, defines);
      const errors = await errorsOf(async () => {
        module['use']?.();
        const fixture = TestBed.createComponent(module[name]);
        await fixture.whenStable();
        module['names'].next('ada');
        await fixture.whenStable();
        expect(fixture.nativeElement.textContent).toBe('ada');
      });
      expect(errors).toEqual([]);
    });
  });

  it("can be made where a field is initialised before the constructor's parameter", async () => {
    const { Parameter } = load('parameter.ts');
    expect(workspace.read('parameter.ts')).toContain('this.view?.markForCheck()');
    expect(await errorsOf(() => new Parameter({}))).toEqual([]);
  });

  it('has the same JSON as before', () => {
    const { componentInstance } = TestBed.createComponent<{ save() }>(load('Saved.ts')['Saved']);
    expect(componentInstance.save()).toBe('{"name":"guest"}');
  });

  it('has no guard where none is needed', () => {
    expect(workspace.read('first.ts')).toContain('this.view.markForCheck()');
    expect(workspace.read('routed.ts')).toContain(
      'private readonly cdr = inject(ChangeDetectorRef)',
    );
    expect(workspace.read('routed.ts')).toContain('this.cdr.markForCheck()');
  });

  it('is left, with the reason, where no field is safe', () => {
    expect(workspace.read('both.ts')).toBe(OTHERS['both.ts']);
    expect(plan.unfixed.map(({ component, advice }) => `${component}: ${advice}`)).toEqual([
      expect.stringMatching(/^Both: No field can be added safely: the class hands out `this`/),
    ]);
  });

  it('compiles, and gets no second edit', () => {
    // All files start with the same imports, and some detectors are there only to be passed over.
    const isOfFixture = (error) =>
      /'(Directive|#view)' is declared|(both|parameter)\.ts: '\w+' is declared/.test(error);
    expect(compileErrors([workspace], []).filter((error) => !isOfFixture(error))).toEqual([]);
    expect(planComponentFixes({ cwd: workspace.root }).changes).toEqual([]);
  });
});
