import { join } from 'node:path';
import { virtualFs, normalize } from '@angular-devkit/core';
import { NodeJsSyncHost } from '@angular-devkit/core/node';
import { HostTree } from '@angular-devkit/schematics';
import { SchematicTestRunner } from '@angular-devkit/schematics/testing';
import { parse } from 'jsonc-parser';
import { describe, expect, it, onTestFinished } from 'vitest';
import { build } from '../cli/build';
import { cliWorkspace, karma, makeProject, PLAIN_SPEC, unitTest } from '../workspace/project';

async function runOn(project, name, options = {}, prepare = (tree) => void tree) {
  const previous = process.cwd();
  process.chdir(project.root);
  onTestFinished(() => process.chdir(previous));
  const runner = new SchematicTestRunner(
    'zoneless-testing',
    join(build.folder, 'schematics/collection.json'),
  );
  const log = [];
  runner.logger.subscribe(({ level, message }) => log.push(`${level}: ${message}`));
  const start = new HostTree(
    new virtualFs.ScopedHost(new NodeJsSyncHost(), normalize(project.root)),
  );
  prepare(start);
  const tree = await runner.runSchematic(name, options, start);
  const written = Object.fromEntries(
    tree.actions.map(({ path }) => [path.slice(1), tree.readText(path)]),
  );
  const test = () => parse(written['angular.json']).projects.app.architect.test;
  return { written, log: log.join('\n'), test };
}

async function add(files, options = {}) {
  const project = makeProject(files);
  const result = await runOn(project, 'ng-add', options);
  project.write(result.written);
  expect((await runOn(project, 'ng-add', options)).written, 'a second run').toEqual({});
  return { ...result, project };
}

describe('ng add', () => {
  it('gives a Karma builder a main file, not a polyfill, and keeps zone change detection', async () => {
    const { written, test, log } = await add(cliWorkspace(karma()));
    expect(test().options).toEqual({ ...karma().options, main: 'src/test.ts' });
    expect(written['src/test.ts']).toContain(`import 'zoneless-testing/jasmine';`);
    expect(written['src/test.ts']).toContain('providers: [provideZoneChangeDetection()]');
    expect(parse(written['tsconfig.spec.json']).include).toContain('src/test.ts');
    expect(parse(written['tsconfig.app.json']).exclude).toContain('src/test.ts');
    expect(log).toContain('Next: npx zoneless-testing migrate');
  });

  it.each([20, 22])(
    'leaves a main file that the migration makes zoneless on Angular %i',
    async (version) => {
      const { project } = await add(cliWorkspace(karma(), { version }));
      await project.run('migrate');
      expect(project.read('src/test.ts')).toContain(
        'providers: [provideZonelessChangeDetection()]',
      );
      expect(project.read('src/test.ts')).not.toContain('provideZoneChangeDetection');
    },
  );

  it('gives a new file the licence header that most files have', async () => {
    const header = (year) => `// Copyright ${year} Example\n//\n// MIT License\n`;
    const files = { ...cliWorkspace(unitTest()), 'src/main.ts': `${header(2020)}start();` };
    expect((await add(files)).written['src/test-setup.ts']).toMatch(/^import/);
    const { written } = await add({ ...files, 'src/b.spec.ts': header(2024) + PLAIN_SPEC });
    expect(written['src/test-setup.ts']).toBe(`${header(2024)}import 'zoneless-testing/vitest';\n`);
  });

  it('puts a new file in the root of a project that has no src folder', async () => {
    const files = cliWorkspace(karma());
    files['angular.json'].projects.app = { root: 'src', architect: { test: karma() } };
    expect((await add(files)).test().options.main).toBe('src/test.ts');
  });

  describe('after a move from Karma to Vitest', () => {
    const moved = (main) => ({
      ...cliWorkspace(unitTest({ runner: 'vitest', setupFiles: ['src/test.ts'] }), {
        polyfills: [],
      }),
      'src/test.ts': main,
    });

    it("corrects the entry point and drops an environment that is the builder's own, as migrate does", async () => {
      const main = (await add(cliWorkspace(karma()))).written['src/test.ts'];
      const { written, log } = await add(moved(main));
      expect(written['src/test.ts']).toBe(`import 'zoneless-testing/vitest';\n`);
      expect(log).toContain(
        "src/test.ts no longer starts a second test environment beside the builder's.",
      );
      const project = makeProject(moved(main));
      await project.run('migrate');
      expect(project.read('src/test.ts')).toBe(written['src/test.ts']);
    });

    it("keeps an environment of the project's own, in place of the builder's", async () => {
      const start = 'TestBed.initTestEnvironment(Own, platform());\n';
      const { written } = await add(moved(`import 'zoneless-testing/jasmine';\n${start}`));
      expect(written['src/test.ts']).toBe(
        `import 'zoneless-testing/vitest';\nTestBed.resetTestEnvironment();\n${start}`,
      );
    });
  });

  it("gives the unit-test builder's Vitest a setup file", async () => {
    const { written, test, log } = await add(cliWorkspace(unitTest(), { polyfills: [] }));
    expect(test().options.setupFiles).toEqual(['src/test-setup.ts']);
    expect(written['src/test-setup.ts']).toBe(`import 'zoneless-testing/vitest';\n`);
    expect(log).toBe(`info: app:test: src/test-setup.ts now imports 'zoneless-testing/vitest'.`);
  });

  it("gives the unit-test builder's Karma, which has no setup files, a spec file", async () => {
    const { written } = await add(cliWorkspace(unitTest({ runner: 'karma' })));
    expect(written).toEqual({ 'src/test-setup.spec.ts': `import 'zoneless-testing/jasmine';\n` });
  });

  it.each([
    [
      'jest.config.js',
      `module.exports = { setupFilesAfterEnv: ['./setup.ts'] };`,
      'setup.ts',
      `import "a" // why\r\nrun()\r\n`,
      `import "a" // why\r\nimport "zoneless-testing/jest"\r\nrun()\r\n`,
    ],
    [
      'jest.config.js',
      `module.exports = { setupFilesAfterEnv: ['./setup.js'] };`,
      'setup.js',
      `require('a');\nrun();\n`,
      `require('a');\nrequire('zoneless-testing/jest');\nrun();\n`,
    ],
    [
      'vitest.config.ts',
      `export default { test: { setupFiles: './setup.ts' } };`,
      'setup.ts',
      `// empty`,
      `// empty\nimport 'zoneless-testing/vitest';\n`,
    ],
  ])(
    'adds the import to the setup file of %s, in its style',
    async (name, config, file, before, after) => {
      expect((await add({ [name]: config, [file]: before })).written).toEqual({ [file]: after });
    },
  );

  it.each([
    [{ 'jest.config.js': 'module.exports = {};' }, /^warn: .*List one under `setupFilesAfterEnv`/],
    [
      {
        'jest.config.js': `module.exports = { setupFilesAfterEnv: ['./setup.ts'] };`,
        'vitest.config.mjs': `export default { test: { setupFiles: ['setup.ts'] } };`,
        'setup.ts': '',
      },
      /^warn: jest\.config\.js: setup\.ts is also the setup file of vitest\.config\.mjs, whose runner cannot load 'zoneless-testing\/jest'\. Delete/,
    ],
    [{ 'a.spec.ts': PLAIN_SPEC }, /^warn: No Karma, Jest or Vitest configuration was found/],
  ])('says what to do by hand where it finds no place (%#)', async (files, warning) => {
    const { written, log } = await add(files);
    expect(written).toEqual({});
    expect(log).toMatch(warning);
  });

  it.each([
    [`import '@angular/localize/init';`, true],
    ['', false],
  ])('loads @angular/localize only where the builder did (%#)', async (builder, loads) => {
    const { written } = await add({
      ...cliWorkspace(karma()),
      'node_modules/@angular/localize/package.json': {},
      'node_modules/@angular/build/src/builders/karma/application_builder.js': builder,
    });
    expect(written['src/test.ts'].includes('@angular/localize')).toBe(loads);
  });

  it('keeps the lists that a tsconfig inherits', async () => {
    const { project } = await add({
      ...cliWorkspace(karma()),
      'config/app.json': { exclude: ['../src/**/*.spec.ts'] },
      'config/spec.json': { include: ['../src/**/*.spec.ts'] },
      'tsconfig.app.json': { extends: './config/app', include: ['src'] },
      'tsconfig.spec.json': { extends: './config/spec.json' },
    });
    expect(project.json('tsconfig.app.json').exclude).toEqual(['src/**/*.spec.ts', 'src/test.ts']);
    expect(project.json('tsconfig.spec.json').include).toEqual(['src/**/*.spec.ts', 'src/test.ts']);
  });

  it('serves a configuration that has setup files of its own', async () => {
    const test = { ...unitTest(), configurations: { ci: { setupFiles: ['src/ci.ts'] } } };
    const { written } = await add({ ...cliWorkspace(test), 'src/ci.ts': '' });
    expect(written['src/ci.ts']).toBe(`import 'zoneless-testing/vitest';\n`);
    expect(written['src/test-setup.ts']).toBe(written['src/ci.ts']);
  });

  it('leaves a workspace inside this one alone, and so does the migration', async () => {
    const spec = `import { fakeAsync } from '@angular/core/testing';\nit('a', fakeAsync(() => {}));`;
    const inner = Object.entries({ ...cliWorkspace(karma()), 'src/a.spec.ts': spec });
    const template = Object.fromEntries(inner.map(([name, file]) => [`template/${name}`, file]));
    const { project, log } = await add({ ...cliWorkspace(karma()), ...template });
    await project.run('migrate');
    expect(log).toContain('template is a workspace of its own, and was left alone.');
    expect(project.snapshot()).toMatchObject(makeProject(template).snapshot());
  });

  it('refuses an unknown project', async () => {
    await expect(add(cliWorkspace(karma()), { project: 'shop' })).rejects.toThrow(
      "There is no project 'shop'. The projects are: app.",
    );
  });
});

describe('ng generate zoneless-testing:migrate', () => {
  const files = {
    ...cliWorkspace(karma(), { version: 20 }),
    'src/b.spec.ts': `import { fakeAsync, tick } from '@angular/core/testing';\nit('b', fakeAsync(() => { tick(); }));\n`,
  };

  it('makes the edits that the command makes, through the tree alone', async () => {
    const [project, twin] = [makeProject(files), makeProject(files)];
    const before = project.snapshot();
    const { written, log } = await runOn(project, 'migrate');
    expect(project.snapshot()).toEqual(before);
    const { stdout } = await twin.run('migrate');
    expect(written['src/b.spec.ts']).toContain('await tick()');
    expect({ ...before, ...written }).toEqual(twin.snapshot());
    expect(log).toBe(`info: ${stdout.trimEnd()}`);
  });

  it("does not overwrite another schematic's unwritten change", async () => {
    const edit = (tree) => tree.overwrite('src/b.spec.ts', '// newer');
    await expect(runOn(makeProject(files), 'migrate', {}, edit)).rejects.toThrow(
      'src/b.spec.ts has changes that are not on disk yet.',
    );
  });
});
