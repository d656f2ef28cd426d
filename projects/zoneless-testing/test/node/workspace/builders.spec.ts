import { describe, expect, it } from 'vitest';
import {
  cliWorkspace,
  karma,
  makeProject,
  PLAIN_SPEC,
  targetsOf,
  unitTest,
  ZONE_SPEC,
} from './project';

const SCHEMA = 'node_modules/@angular/build/src/builders/unit-test/schema.json';

async function migrated(files, ...args) {
  const project = makeProject(files);
  const result = await project.run('migrate', ...args);
  const once = project.snapshot();
  await project.run('migrate', ...args);
  expect(project.snapshot(), 'a second run').toEqual(once);
  return { project, ...result };
}

describe('taking zone.js out of a Karma target', () => {
  it('removes only its entries, keeps comments, and leaves the application alone', async () => {
    const text = (polyfills) => `\uFEFF{\r
\t"projects": { "app": { "root": "", "architect": {\r
\t\t"build": { "builder": "@angular/build:application", "options": { "polyfills": ["zone.js"] } },\r
\t\t// the tests\r
\t\t"test": { "builder": "@angular/build:karma", "options": { "polyfills": [\r
${polyfills}\t\t\t"@angular/localize/init" // i18n\r
\t\t] } }\r
\t} } }\r
}`;
    const before = text('\t\t\t"zone.js",\r\n\t\t\t"zone.js/testing",\r\n');
    const { project, stdout, code } = await migrated({
      ...cliWorkspace(karma()),
      'angular.json': before,
    });
    expect(project.read('angular.json')).toBe(text(''));
    expect(stdout).toContain(
      'app:test no longer loads zone.js. The application still does, so keep the package.',
    );
    expect(code).toBe(0);
    expect((await project.run('check')).code).toBe(0);
  });

  it.each([20, 22])(
    'gives --when-stable one zoneless main file with the entry point, without ng add, on Angular %i',
    async (version) => {
      const spec = `import { fakeAsync, tick } from '@angular/core/testing';
it('waits', fakeAsync(() => {
  tick(5);
}));
`;
      const files = { ...cliWorkspace(karma(), { version }), 'src/a.spec.ts': spec };
      const { project } = await migrated(files, '--when-stable');
      const created = Object.keys(project.snapshot()).filter((name) => !(name in files));
      expect(created).toEqual(['src/test.ts']);
      expect(targetsOf(project).test.options.main).toBe('src/test.ts');
      expect(project.read('src/test.ts')).toContain(`import 'zoneless-testing/jasmine';`);
      expect(project.read('src/test.ts')).toContain('[provideZonelessChangeDetection()]');
    },
  );

  it('cleans each configuration, and a single string', async () => {
    const test = {
      ...karma({ polyfills: 'zone.js' }),
      configurations: { ci: { polyfills: ['a', 'zone.js'] } },
    };
    const { options, configurations } = targetsOf(
      (await migrated(cliWorkspace(test))).project,
    ).test;
    expect([options.polyfills, configurations.ci.polyfills]).toEqual([[], ['a']]);
  });

  it('gives the tests a copy of a polyfills file that the application shares', async () => {
    const polyfills = ['src/polyfills.ts'];
    const shared = `import 'zone.js';\nimport 'hammerjs';\n`;
    const { project } = await migrated({
      ...cliWorkspace(karma({ polyfills }), { polyfills }),
      'src/polyfills.ts': shared,
    });
    expect(project.read('src/polyfills.ts')).toBe(shared);
    expect(project.read('src/test-polyfills.ts')).toBe(`import 'hammerjs';\n`);
    expect(targetsOf(project).test.options.polyfills).toEqual(['src/test-polyfills.ts']);
    expect(project.json('tsconfig.spec.json').include).toContain('src/test-polyfills.ts');
  });

  it('drops a shared polyfills file that holds nothing else', async () => {
    const polyfills = ['src/polyfills.ts'];
    const { project } = await migrated({
      ...cliWorkspace(karma({ polyfills }), { polyfills }),
      'src/polyfills.ts': `// zones\nimport 'zone.js';\n`,
    });
    expect(targetsOf(project).test.options.polyfills).toEqual([]);
    expect(targetsOf(project).build.options.polyfills).toEqual(polyfills);
  });

  it('changes nothing when the setup imports zone.js through a file of the application', async () => {
    const files = {
      ...cliWorkspace(karma({ main: 'src/test.ts' })),
      'src/test.ts': `import './polyfills';\nimport 'zone.js/testing';\n`,
      'src/polyfills.ts': `import 'zone.js';\n`,
    };
    const { project, stdout, code } = await migrated(files);
    expect(project.snapshot()).toEqual(makeProject(files).snapshot());
    expect(stdout).toContain('src/polyfills.ts:1:8  The setup uses zone.js.');
    expect(stdout).toContain('The application may use this file too.');
    expect(code).toBe(1);
  });

  it('on Angular 20, creates a main file that provides zoneless change detection', async () => {
    const { project } = await migrated({
      ...cliWorkspace(karma(), { version: 20 }),
      'src/test.ts': '// mine\n',
    });
    expect(project.read('src/test.ts')).toBe('// mine\n');
    expect(targetsOf(project).test.options.main).toBe('src/test-2.ts');
    expect(project.read('src/test-2.ts')).toContain(
      'providers: [provideZonelessChangeDetection()]',
    );
    expect(project.json('tsconfig.spec.json').include).toContain('src/test-2.ts');
    expect(project.json('tsconfig.app.json').exclude).toContain('src/test-2.ts');
  });

  it("adds the main file to the specs' `include`, and excludes it once for a library's two builds", async () => {
    const build = {
      builder: '@angular/build:ng-packagr',
      configurations: {
        production: { tsConfig: 'tsconfig.lib.prod.json' },
        development: { tsConfig: 'tsconfig.lib.json' },
      },
    };
    const { project } = await migrated({
      ...cliWorkspace(karma(), { version: 20 }),
      'angular.json': {
        version: 1,
        projects: { app: { root: '', sourceRoot: 'src', architect: { build, test: karma() } } },
      },
      'tsconfig.json': { files: [] },
      'tsconfig.spec.json': { extends: './tsconfig.json', include: ['src/**/*.spec.ts'] },
      'tsconfig.lib.json': { include: ['src/**/*.ts'], exclude: ['**/*.spec.ts'] },
      'tsconfig.lib.prod.json': { extends: './tsconfig.lib.json' },
    });
    expect(project.json('tsconfig.lib.json').exclude).toEqual(['**/*.spec.ts', 'src/test.ts']);
    expect(project.json('tsconfig.lib.prod.json')).toEqual({ extends: './tsconfig.lib.json' });
    expect(project.json('tsconfig.spec.json')).toEqual({
      extends: './tsconfig.json',
      include: ['src/**/*.spec.ts', 'src/test.ts'],
    });
  });

  it('finishes after an interruption that left only the new file', async () => {
    const files = cliWorkspace(karma(), { version: 20 });
    const whole = (await migrated(files)).project;
    const resumed = await migrated({ ...files, 'src/test.ts': whole.read('src/test.ts') });
    expect(resumed.project.snapshot()).toEqual(whole.snapshot());
  });

  it('on Angular 20, adds the provider to an existing main file, in its style', async () => {
    const { project } = await migrated({
      ...cliWorkspace(karma({ main: 'src/test.ts' }), { version: 20 }),
      'src/test.ts': `// Loaded first\nimport "zone.js/testing"\nimport { getTestBed } from "@angular/core/testing" // bed\n\n// Start\ngetTestBed().initTestEnvironment(BrowserTestingModule, platform())\n`,
    });
    expect(project.read('src/test.ts')).toBe(`// Loaded first
import { getTestBed } from "@angular/core/testing" // bed
import { NgModule, provideZonelessChangeDetection } from "@angular/core"

@NgModule({ providers: [provideZonelessChangeDetection()] })
class ZonelessTestModule {}

// Start
getTestBed().initTestEnvironment([BrowserTestingModule, ZonelessTestModule], platform())
`);
  });

  it('on Angular 20, adds the provider where the last import is the one that goes', async () => {
    const { project } = await migrated({
      ...cliWorkspace(karma({ main: 'src/test.ts' }), { version: 20 }),
      'src/test.ts': `import { NgModule } from '@angular/core';\nimport 'zone.js';\nbed.initTestEnvironment([A, B,], p());\n`,
    });
    expect(project.read('src/test.ts')).toContain(
      `import { provideZonelessChangeDetection } from '@angular/core';`,
    );
    expect(project.read('src/test.ts')).toContain('[A, B, ZonelessTestModule,]');
  });
});

describe('taking zone.js out of a unit-test target', () => {
  it("overrides the build target's polyfills with the builder's own option", async () => {
    const { project } = await migrated({
      ...cliWorkspace(unitTest(), { polyfills: ['zone.js', 'other'] }),
      [SCHEMA]: { properties: { polyfills: {} } },
    });
    expect(targetsOf(project).test.options).toEqual({ polyfills: ['other'] });
    expect(targetsOf(project).build.options.polyfills).toEqual(['zone.js', 'other']);
  });

  it('adds a build configuration where the builder has no such option', async () => {
    const { project } = await migrated({
      ...cliWorkspace(unitTest(), { version: 21 }),
      [SCHEMA]: { properties: {} },
    });
    const { build, test } = targetsOf(project);
    expect(test.options.buildTarget).toBe('app:build:development,zoneless-test');
    expect(build.configurations['zoneless-test']).toEqual({ polyfills: [] });
    expect(build.options.polyfills).toEqual(['zone.js']);
  });

  it('on Angular 20 with Karma, provides zoneless change detection from a spec file', async () => {
    const test = unitTest({ runner: 'karma', include: ['src/app/**/*.spec.ts'] });
    const { project } = await migrated(cliWorkspace(test, { version: 20 }));
    expect(project.read('src/test-setup.spec.ts')).toMatch(
      /provideZonelessChangeDetection\(\)[^]*resetTestEnvironment/,
    );
    expect(targetsOf(project).test.options.include).toContain('src/test-setup.spec.ts');
  });
});

describe('when zone.js stays', () => {
  it.each([
    [
      'some specs or helpers may still need it. See src/b.spec.ts',
      { 'src/b.spec.ts': ZONE_SPEC },
      [],
    ],
    ['the given paths do not cover it', { 'src/b/b.spec.ts': PLAIN_SPEC }, ['src/b']],
    ['as asked', {}, ['--keep-zone']],
  ])('says: %s', async (reason, files, args) => {
    const { project, stdout } = await migrated({ ...cliWorkspace(karma()), ...files }, ...args);
    expect(targetsOf(project).test).toEqual(karma());
    expect(stdout).toContain(`app:test still loads zone.js: ${reason}.`);
  });

  it('leaves a project with no specs alone, unless the paths hold it', async () => {
    const target = { executor: '@angular/build:karma', options: { polyfills: ['zone.js'] } };
    const files = { ...cliWorkspace(karma()), 'bare/project.json': { targets: { test: target } } };
    const polyfillsAfter = async (...paths) =>
      (await migrated(files, ...paths)).project.json('bare/project.json').targets.test.options
        .polyfills;
    expect(await polyfillsAfter('src')).toEqual(['zone.js']);
    expect(await polyfillsAfter('.')).toEqual([]);
  });

  it.each([
    [undefined, ['zone.js']],
    [['../libs/**/*.spec.ts'], []],
  ])("gives a root project a library's specs only by `include`: %j", async (include, left) => {
    const files = cliWorkspace(karma({ polyfills: ['zone.js'], include }));
    delete files['src/a.spec.ts'];
    files['libs/a/project.json'] = { targets: { test: { executor: '@angular/build:karma' } } };
    files['libs/a/a.spec.ts'] = PLAIN_SPEC;
    const { project } = await migrated(files, 'libs');
    expect(project.json('angular.json').projects.app.architect.test.options.polyfills).toEqual(
      left,
    );
  });

  it('frees each Nx project by itself, unless they share a setup file', async () => {
    const nx = (name, spec, main) => ({
      [`libs/${name}/project.json`]: {
        name,
        targets: {
          test: { executor: '@angular/build:karma', options: { polyfills: ['zone.js'], main } },
        },
      },
      [`libs/${name}/a.spec.ts`]: spec,
    });
    const { project, stdout } = await migrated({
      'node_modules/@angular/core/package.json': { version: '21.0.0' },
      'test.ts': `import 'zone.js/testing';\n`,
      ...nx('free', PLAIN_SPEC, undefined),
      ...nx('stuck', ZONE_SPEC, 'test.ts'),
      ...nx('sharing', PLAIN_SPEC, 'test.ts'),
    });
    const polyfills = (name) =>
      project.json(`libs/${name}/project.json`).targets.test.options.polyfills;
    expect(['free', 'stuck', 'sharing'].map(polyfills)).toEqual([[], ['zone.js'], ['zone.js']]);
    expect(project.read('test.ts')).toContain('zone.js/testing');
    expect(stdout).toContain('sharing:test still loads zone.js: it shares a setup file');
  });
});

describe('an Nx workspace', () => {
  const ANGULAR = { 'node_modules/@angular/core/package.json': { version: '21.0.0' } };
  const options = { polyfills: ['zone.js', 'other'] };
  const library = (name, spec, test: object = karma()) => ({
    [`libs/${name}/project.json`]: { name, targets: { test } },
    [`libs/${name}/a.spec.ts`]: spec,
  });

  it.each([
    [{ '@angular/build:karma': { options } }, { executor: '@angular/build:karma' }],
    [{ test: { executor: '@angular/build:karma', options } }, {}],
  ])(
    'has its targetDefaults read, and overridden in the project (%#)',
    async (targetDefaults, test) => {
      const files = {
        ...ANGULAR,
        'nx.json': { targetDefaults },
        ...library('a', PLAIN_SPEC, test),
      };
      const before = await makeProject(files).run('check');
      expect([before.code, before.stdout]).toEqual([
        1,
        expect.stringContaining('zone.js, from nx.json'),
      ]);
      const { project } = await migrated(files);
      expect(project.json('libs/a/project.json').targets.test.options).toEqual({
        polyfills: ['other'],
      });
      expect(project.json('nx.json')).toEqual({ targetDefaults });
      expect((await project.run('check')).code).toBe(0);
    },
  );

  it('keeps zone.js only where a spec imports the skipped file, and names that file', async () => {
    const { stdout } = await migrated(
      {
        ...ANGULAR,
        'nx.json': {},
        'tools/tsconfig.json': { extends: './gone.json' },
        'tools/plain.ts': 'export {};',
        'tools/aliased.ts': `import '@acme/unknown';`,
        ...library('free', `import '../../tools/plain';\n${PLAIN_SPEC}`),
        ...library('stuck', `import '../../tools/aliased';\n${PLAIN_SPEC}`),
      },
      '--json',
    );
    expect(JSON.parse(stdout).suites).toMatchObject([
      { name: 'free:test', zone: 'removed', blockers: [] },
      { name: 'stuck:test', zone: 'kept', blockers: [{ path: 'tools/aliased.ts' }] },
    ]);
  });
});

describe('@angular-builders/jest', () => {
  const SETUP = `import { setupZoneTestEnv } from 'jest-preset-angular/setup-env/zone';\n`;
  const workspace = (version, properties) => ({
    ...cliWorkspace({ builder: '@angular-builders/jest:run' }, { version }),
    'node_modules/@angular-builders/jest/dist/schema.json': { properties },
    'jest.config.js': `module.exports = { setupFilesAfterEnv: ['./setup.ts'] };`,
    'setup.ts': SETUP,
  });

  it('on Angular 20, is left alone with its setup file, and no update is promised', async () => {
    const { project, stdout, code } = await migrated(workspace(20, {}));
    expect(project.read('setup.ts')).toBe(SETUP);
    expect(stdout).toContain('has no release for Angular 20 that does not');
    expect(stdout).not.toContain('no longer loads');
    expect(code).toBe(1);
  });

  it('loses zone.js in its option and its setup file together', async () => {
    const { project } = await migrated(workspace(21, { zoneless: { default: false } }));
    expect(targetsOf(project).test.options).toEqual({ zoneless: true });
    expect(project.read('setup.ts')).toContain('setupZonelessTestEnv');
  });
});

describe('an option of the wrong type', () => {
  it.each([
    ['polyfills', 'a path or a list of paths', karma, false],
    ['polyfills', 'a path or a list of paths', karma, ['zone.js', 1]],
    ['main', 'a string', karma, true],
    ['tsConfig', 'a string', karma, ['tsconfig.spec.json']],
    ['include', 'a list of paths', karma, 'src/*.spec.ts'],
    ['buildTarget', 'a string', unitTest, {}],
    ['providersFile', 'a string', unitTest, 1],
    ['setupFiles', 'a list of paths', unitTest, 'src/setup.ts'],
  ])('is refused in a test target: %s must be %s', async (name, type, target, value) => {
    const project = makeProject(cliWorkspace(target({ [name]: value })));
    const before = project.snapshot();
    const lines = project.read('angular.json').split('\n');
    const line = 1 + lines.findLastIndex((text) => text.includes(`"${name}"`));

    const { code, stderr } = await project.run('migrate');
    expect(stderr).toMatch(new RegExp(`angular\\.json:${line}:\\d+: `));
    expect(stderr).toContain(`the option ${name} of app:test must be ${type}. Mend it first.`);
    expect(code).toBe(2);
    expect(project.snapshot()).toEqual(before);
  });

  it("is passed over in the application's polyfills, which any builder may define", async () => {
    const project = makeProject({
      ...cliWorkspace(karma({ polyfills: ['src/polyfills.ts'] }), { polyfills: false as never }),
      'src/polyfills.ts': "import 'zone.js';\n",
    });
    expect((await project.run('migrate')).code).toBe(0);
    expect(project.read('src/polyfills.ts')).not.toContain('zone.js');
    expect(targetsOf(project).build.options.polyfills).toBe(false);
  });
});
