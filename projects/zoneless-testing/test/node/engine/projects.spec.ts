import { describe, expect, it } from 'vitest';
import { applyPlan } from '../../../migrate/engine';
import { prepareMigration } from '../../../migrate/migration';
import { Workspace } from './support/workspace';

const HELPER = `import { tick } from '@angular/core/testing';
export function wait() { tick(); }`;
const specUsing = (module) => `import { fakeAsync } from '@angular/core/testing';
import { wait as pause } from '${module}';
it('a', fakeAsync(() => { pause(); }));`;
const aliases = (paths) => `// A comment.\n${JSON.stringify({ compilerOptions: { paths } })}`;
const changed = (workspace, plan) => plan.changes.map(({ path }) => workspace.name(path));

describe('finding the helpers of a spec', () => {
  // The alias leads to one of two helpers of that name, and only the tsconfig says which.
  const helpers = { 'lib/wait.ts': HELPER, 'other/wait.ts': 'export function wait() {}' };
  const spec = { 'apps/shop/src/a.spec.ts': specUsing('@acme/testing') };
  const right = aliases({ '@acme/testing': ['./lib/wait.ts'] });
  const wrong = aliases({ '@acme/testing': ['./other/wait.ts'] });
  const target = { test: { options: { tsConfig: 'tsconfig.unit.json' } } };

  it.each([
    [
      'the test target in angular.json',
      {
        'angular.json': JSON.stringify({
          projects: { shop: { root: 'apps/shop', architect: target } },
        }),
        'tsconfig.unit.json': right,
        'tsconfig.json': wrong,
      },
      [],
    ],
    [
      'the test target in an Nx project.json',
      {
        'nx.json': '{}',
        'apps/shop/project.json': JSON.stringify({ targets: target }),
        'tsconfig.unit.json': right,
        'tsconfig.base.json': wrong,
      },
      ['apps/shop'],
    ],
    [
      "an Nx project's tsconfig.spec.json, which extends the base",
      {
        'nx.json': '{}',
        'apps/shop/tsconfig.spec.json': '{ "extends": "../../tsconfig.base.json" }',
        'tsconfig.base.json': right,
        'tsconfig.json': wrong,
      },
      ['apps/shop/src/a.spec.ts'],
    ],
    [
      'a tsconfig that is named',
      { 'tsconfig.x.json': right, 'tsconfig.json': wrong },
      ['tsconfig.x.json'],
    ],
  ])('uses %s', (_, configuration, paths) => {
    const workspace = new Workspace({ ...helpers, ...spec, ...configuration });
    expect(changed(workspace, workspace.migrate({ paths }))).toEqual([
      'lib/wait.ts',
      'apps/shop/src/a.spec.ts',
    ]);
    expect(workspace.read('apps/shop/src/a.spec.ts')).toContain('await pause()');
  });

  it('needs no tsconfig on plain paths', () => {
    const workspace = new Workspace({ 'wait.ts': HELPER, 'src/a.spec.ts': specUsing('../wait') });
    workspace.migrate({ paths: ['src'] });
    expect(workspace.read('src/a.spec.ts')).toContain('await pause()');
    expect(workspace.read('wait.ts')).toContain('export async function wait() { await tick(); }');
  });

  it('skips the specs under a tsconfig that cannot be read, since their aliases are unknown', () => {
    const workspace = new Workspace({ ...spec, 'tsconfig.json': '{ "extends": "./gone.json" }' });
    expect(workspace.plan().skipped[0].reason).toMatch(
      /tsconfig\.json cannot be used: .*gone\.json/,
    );
  });

  it('leaves a helper that a spec outside the paths uses, until both are migrated', () => {
    const files = { 'a/a.spec.ts': specUsing('../wait'), 'b/b.spec.ts': specUsing('../wait') };
    const workspace = new Workspace({ 'wait.ts': HELPER, ...files });
    const plan = workspace.migrate({ paths: ['a'] });
    expect(plan.changes).toEqual([]);
    expect(plan.findings.at(-1).reason).toMatch(/^`wait` is also used by b\/b\.spec\.ts/);
    expect(workspace.migrate({ paths: ['a', 'b'] }).changes).toHaveLength(3);
  });
});

describe('product code', () => {
  const CARD = `import { Component, provideZoneChangeDetection } from '@angular/core';
import 'zone.js';
export const providers = [provideZoneChangeDetection()];
@Component({ template: '' })
export class Card { run(step: () => void) { step(); } }`;

  it.each(['card', 'test/card'])('is never edited, even at %s.ts and when named', (name) => {
    const workspace = new Workspace({
      [`${name}.ts`]: CARD,
      'a.spec.ts': `import { fakeAsync, tick } from '@angular/core/testing';
import { Card } from './${name}';
it('a', fakeAsync(() => new Card().run(() => tick())));
it('b', fakeAsync(() => tick()));`,
    });
    const plan = workspace.migrate({
      paths: ['.', `${name}.ts`],
      whenStable: true,
      dropZone: true,
    });
    expect(changed(workspace, plan)).toEqual(['a.spec.ts']);
    expect(workspace.findings(plan)).toEqual(['a.spec.ts:4 unawaited-callback']);
  });
});

describe("a suite's setup", () => {
  const files = {
    'tools/project.ts': `const shared = { setupFiles: ['../tools/setup.ts'] };
export const angularProject = () => ({ test: shared });
export const nodeProject = () => ({ test: {} });`,
    'tools/setup.ts': `import 'zone.js';\nsetupTestBed();\n`,
    'ui/vitest.config.ts': `import { angularProject } from '../tools/project';\nexport default angularProject();`,
    'ui/a.spec.ts': `it('a', () => {});`,
    'api/vitest.config.ts': `import { nodeProject } from '../tools/project';\nexport default nodeProject();`,
    'api/a.spec.ts': `it('a', () => {});`,
  };
  const aboutZones = { 'ui/b.spec.ts': `it('b', () => expect(Zone.current).toBeDefined());` };
  const outcome = (more, options = {}) =>
    prepareMigration({ cwd: new Workspace({ ...files, ...more }).root, ...options }).suites.map(
      ({ name, zone }) => `${name} ${zone}`,
    );

  it('is found through the function that builds the configuration', () => {
    expect(outcome({})).toEqual(['api absent', 'ui removed']);
  });

  it('ends the fixtures of a Karma suite with their test, even if it keeps its modules', () => {
    const options = { main: 'test.ts', polyfills: ['zone.js'] };
    const test = { builder: '@angular/build:karma', options };
    const workspace = new Workspace({
      'angular.json': JSON.stringify({ projects: { app: { root: '', architect: { test } } } }),
      'test.ts': `getTestBed().initTestEnvironment(a, b, { teardown: { destroyAfterEach: false } });`,
      'a.spec.ts': `it('a', () => {});`,
    });
    applyPlan(prepareMigration({ cwd: workspace.root }));
    expect(workspace.read('test.ts')).toMatch(
      /\nafterEach\(\(\) => void getTestBed\(\)\.resetTestingModule\(\)\);\n$/,
    );
    expect(prepareMigration({ cwd: workspace.root }).changes).toEqual([]);
  });

  it('keeps zone.js for a test that needs it, unless told to drop it', () => {
    expect(outcome(aboutZones)).toEqual(['api absent', 'ui kept']);
    expect(outcome(aboutZones, { dropZone: true })).toEqual(['api absent', 'ui removed']);
    expect(() => outcome({}, { dropZone: true, keepZone: true })).toThrow(/Choose one of/);
  });
});
