import { join } from 'node:path';
import { root } from '../../../../../scripts/lib/run.mjs';
import { build } from '../cli/build';

/** A CLI workspace on zone.js whose tests really run, with the library taken from its source. */
export function workspace(types, test, more = {}) {
  const application = {
    builder: '@angular/build:application',
    options: { tsConfig: 'tsconfig.json', polyfills: ['zone.js'] },
    configurations: { development: {} },
  };
  const app = {
    projectType: 'application',
    root: '',
    sourceRoot: 'src',
    architect: { build: application, test },
  };
  return {
    'package.json': {},
    'angular.json': {
      version: 1,
      cli: { analytics: false, cache: { enabled: false } },
      projects: { app },
    },
    'tsconfig.json': { extends: join(root, 'tsconfig.json'), compilerOptions: { rootDir: root } },
    'tsconfig.spec.json': {
      extends: './tsconfig.json',
      compilerOptions: { types: [types] },
      include: ['src/**/*.spec.ts'],
    },
    'karma.conf.js': `module.exports = require(${JSON.stringify(join(root, 'karma.conf.js'))});`,
    ...more,
  };
}

const library = join(root, 'projects/zoneless-testing');
/** What makes it a Jest workspace. */
export const JEST = {
  'package.json': {
    scripts: { test: 'jest' },
    jest: {
      preset: 'jest-preset-angular',
      setupFilesAfterEnv: ['<rootDir>/setup-jest.ts'],
      moduleNameMapper: {
        '^zoneless-testing$': `${library}/src/public-api.ts`,
        '^zoneless-testing/zone$': join(build.folder, 'zone/index.js'),
        '^zoneless-testing/(.*)$': `${library}/$1/public-api.ts`,
      },
    },
  },
  'setup-jest.ts': `import { setupZoneTestEnv } from 'jest-preset-angular/setup-env/zone';\n\nsetupZoneTestEnv();\n`,
};
