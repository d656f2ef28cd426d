import { describe, expect, it } from 'vitest';
import { makeProject, PLAIN_SPEC } from './project';

const JEST = { 'jest.config.ts': `export default { setupFilesAfterEnv: ['<rootDir>/setup.ts'] };` };
const VITEST = {
  'vite.config.mts': `export default defineConfig(() => ({ test: { setupFiles: ['setup.ts'] } }));`,
};

async function migrate(config, setup, version = 22) {
  const project = makeProject({
    ...config,
    'setup.ts': setup,
    'a.spec.ts': PLAIN_SPEC,
    'node_modules/@angular/core/package.json': { version: `${version}.0.0` },
  });
  const result = await project.run('migrate');
  return { ...result, project, text: project.read('setup.ts') };
}

describe('a Jest or Vitest setup file', () => {
  it.each([
    [
      JEST,
      `import { setupZoneTestEnv } from 'jest-preset-angular/setup-env/zone'; // env\n\nsetupZoneTestEnv({ a: 1 });\n`,
      `import { setupZonelessTestEnv } from 'jest-preset-angular/setup-env/zoneless'; // env\n\nsetupZonelessTestEnv({ a: 1 });\n`,
    ],
    [
      { 'package.json': { jest: { setupFilesAfterEnv: ['./setup'] } } },
      `import "jest-preset-angular/setup-jest"\r\n`,
      `import { setupZonelessTestEnv } from "jest-preset-angular/setup-env/zoneless"\r\nsetupZonelessTestEnv()\r\n`,
    ],
    [
      JEST,
      `/* a */ require('zone.js'); // b\nrequire('zone.js/testing');\nstart();\n`,
      `/* a */ // b\nstart();\n`,
    ],
    [
      VITEST,
      `import '@analogjs/vitest-angular/setup-zone';\nsetupTestBed({ zoneless: false });\n`,
      `setupTestBed({ zoneless: true });\n`,
    ],
    [
      { ...VITEST, 'node_modules/@analogjs/vitest-angular/setup-snapshots.js': '' },
      `import '@analogjs/vitest-angular/setup-zone';\n`,
      `import '@analogjs/vitest-angular/setup-snapshots';\n`,
    ],
    [
      VITEST,
      `import { provideZoneChangeDetection } from '@angular/core';\nuse([provideZoneChangeDetection({ eventCoalescing: true })]);\n`,
      `import { provideZonelessChangeDetection } from '@angular/core';\nuse([provideZonelessChangeDetection()]);\n`,
    ],
  ])('loses zone.js and keeps the rest (%#)', async (config, before, after) => {
    const { text, code, project } = await migrate(config, before);
    expect(text).toBe(after);
    expect(code).toBe(0);
    expect((await project.run('check')).stdout).toContain('Nothing needs zone.js');
  });

  it.each([
    [JEST, `import 'zone.js';\nZone.current.fork({});\n`, 22, 'Remove the code that uses Zone'],
    [JEST, `import 'zone.js';\nconst = ;\n`, 22, 'Mend the syntax error'],
    [JEST, `if (ci) require('zone.js');\n`, 22, 'Remove this import and the code that uses it'],
    [
      VITEST,
      `import 'zone.js';\nstartElsewhere();\n`,
      20,
      'On Angular 20, first add provideZonelessChangeDetection()',
    ],
    [
      { ...JEST, 'node_modules/jest-preset-angular/package.json': {} },
      `import 'jest-preset-angular/setup-jest';\n`,
      20,
      'Update jest-preset-angular',
    ],
    [
      {
        ...JEST,
        'node_modules/jest-preset-angular/setup-env/zoneless/index.js':
          'provideExperimentalZonelessChangeDetection();',
      },
      `import { setupZoneTestEnv } from 'jest-preset-angular/setup-env/zone';\n`,
      20,
      'Update jest-preset-angular to 14.6.2 or later',
    ],
    [
      { 'jest.config.json': { setupFilesAfterEnv: ['zone.js', './setup.ts'] } },
      `import 'zone.js/testing';\n`,
      22,
      'Move this entry into a setup file',
    ],
  ])(
    'stays whole where an edit would break the suite (%#)',
    async (config, before, version, advice) => {
      const { text, code, stdout } = await migrate(config, before, version);
      expect(text).toBe(before);
      expect(stdout).toContain(advice);
      expect(code).toBe(1);
    },
  );

  it.each([
    [`const base = require('./base');\nmodule.exports = { ...base };`, `module.exports = SETUP;`],
    [`module.exports = require('./base.js').web;`, `exports.api = OTHER;\nexports.web = SETUP;`],
    [
      `const { web } = require('./base');\nmodule.exports = web();`,
      `const web = () => (SETUP);\nconst api = OTHER;\nmodule.exports = { api, web };`,
    ],
    [`import base from './base.js';\nexport default base;`, `module.exports = SETUP;`],
    [
      `import { web } from './base';\nexport default web;`,
      `export const api = OTHER, web = SETUP;`,
    ],
  ])('is found in a shared base, by %s', async (config, base) => {
    const listing = (file) => `{ setupFilesAfterEnv: ['<rootDir>/${file}'] }`;
    const files = {
      'jest.config.js': config,
      'base.js': base.replace('SETUP', listing('setup.ts')).replace('OTHER', listing('other.ts')),
      'other.ts': `import 'zone.js';\n`,
    };
    const { text, project } = await migrate(files, `import 'zone.js';\nstart();\n`);
    expect([text, project.read('other.ts')]).toEqual(['start();\n', files['other.ts']]);
  });

  it.each([
    [`// Polyfills\nimport 'zone.js';\n`, `start();\n`],
    [
      `import 'zone.js';\nimport './touch.js';\nimport 'hammerjs';\n`,
      `import "./src/touch.js"\nimport "hammerjs"\nstart();\n`,
    ],
    [`import 'zone.js';\nwindow.global = window;\n`, `import "./src/polyfills"\nstart();\n`],
  ])(
    "takes the imports of the application's polyfills, if that is all they have (%#)",
    async (polyfills, after) => {
      const build = {
        builder: '@angular/build:application',
        options: { polyfills: ['src/polyfills.ts'] },
      };
      const { text, project } = await migrate(
        {
          ...JEST,
          'angular.json': { version: 1, projects: { app: { root: '', architect: { build } } } },
          'src/polyfills.ts': polyfills,
        },
        `import "./src/polyfills"\nstart();\n`,
      );
      expect([text, project.read('src/polyfills.ts')]).toEqual([after, polyfills]);
    },
  );

  it('is followed into the test files that it imports', async () => {
    const { project } = await migrate(
      { ...JEST, 'test-env.ts': `import 'zone.js';\nstart();\n` },
      `import './test-env';\n`,
    );
    expect(project.read('test-env.ts')).toBe('start();\n');
  });
});

describe("the matchers' types", () => {
  const include = ['*.spec.ts'];
  const withTypes = (...types) => ({ compilerOptions: { types }, include });
  const withSetup = (tsconfig) => ({ ...tsconfig, include: [...include, 'setup.ts'] });
  const inheriting = { extends: './tsconfig.json', include };

  async function specTsconfigAfter(config, tsconfig, base = {}) {
    const project = makeProject({
      ...config,
      'tsconfig.json': base,
      'tsconfig.spec.json': tsconfig,
      'setup.ts': `import 'zone.js';\n`,
      'a.spec.ts': `import { fakeAsync, tick } from '@angular/core/testing';\nit('waits', fakeAsync(() => {\n  tick(1);\n  expect(1).toBe(1);\n}));\n`,
      'node_modules/@angular/core/package.json': { version: '22.0.0' },
      'node_modules/zoneless-testing/package.json': {},
    });
    await project.run('migrate', '--when-stable');
    expect(project.read('setup.ts')).toContain(`import 'zoneless-testing/`);
    return project.json('tsconfig.spec.json');
  }

  it('come from `types` under Jest, so that ts-jest has no more to parse as it starts', async () => {
    expect(await specTsconfigAfter(JEST, withTypes('jest'))).toEqual(
      withTypes('jest', 'zoneless-testing/jest'),
    );
  });

  it('need no edit where the setup file is compiled already', async () => {
    const tsconfig = withSetup(withTypes('jest'));
    expect(await specTsconfigAfter(JEST, tsconfig)).toEqual(tsconfig);
  });

  it.each([
    ['under Vitest', VITEST, withTypes('vitest/globals'), {}],
    ['where a first `types` would hide all others', JEST, { include }, {}],
    ['where `types` is inherited', JEST, inheriting, withTypes('jest')],
    [
      'where `typeRoots` keeps TypeScript out of node_modules',
      JEST,
      { ...inheriting, ...withTypes('jest') },
      { compilerOptions: { typeRoots: ['node_modules/@types'] } },
    ],
  ])('come from the setup file %s', async (_, config, tsconfig, base) => {
    expect(await specTsconfigAfter(config, tsconfig, base)).toEqual(withSetup(tsconfig));
  });
});
