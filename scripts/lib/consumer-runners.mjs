// How a user's project is set up for each runner. Each function writes the configuration for the specs
// under src/, with the runner's entry point from the package `from`, if any, and returns the command
// that runs them. With `zone`, the project loads zone.js.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ensureFirefox } from './chromium.mjs';

const WEBPACK = '@angular-devkit/build-angular';
const ZONE_POLYFILLS = ['zone.js', 'zone.js/testing'];

const entryPoint = (from, runner) => (from ? `import '${from}/${runner}';` : 'export {};');

function tsconfig(types, compilerOptions = {}) {
  return {
    compilerOptions: {
      strict: true,
      noImplicitAny: false,
      noImplicitThis: false,
      skipLibCheck: true,
      isolatedModules: true,
      experimentalDecorators: true,
      importHelpers: true,
      sourceMap: true,
      target: 'ES2022',
      module: 'preserve',
      rootDir: '.',
      types,
      ...compilerOptions,
    },
    angularCompilerOptions: { strictTemplates: true },
    include: ['src/**/*.ts'],
  };
}

function workspace(builder, options, polyfills) {
  const shared = { tsConfig: 'tsconfig.json', watch: false, progress: false };
  const build = { tsConfig: 'tsconfig.json', optimization: false, sourceMap: true, polyfills };
  const architect = {
    build: { builder: '@angular/build:application', options: build },
    test: { builder: `@angular/build:${builder}`, options: { ...shared, ...options } },
  };
  const app = { projectType: 'application', root: '', sourceRoot: 'src', architect };
  return { version: 1, cli: { cache: { enabled: false } }, projects: { app } };
}

export function karma(consumer, from, { zone } = {}) {
  consumer.copy('karma.conf.js', 'karma.conf.js');
  consumer.write({
    'angular.json': workspace('karma', {
      karmaConfig: 'karma.conf.js',
      polyfills: zone ? ZONE_POLYFILLS : [],
    }),
    'tsconfig.json': tsconfig(['jasmine']),
    'src/setup.spec.ts': `${entryPoint(from, 'jasmine')}\n`,
  });
  return ['ng', ['test']];
}

/** The Angular CLI's default reporter. It adds to the `jasmine` global. */
export function karmaWithHtmlReporter(consumer, from, options) {
  const command = karma(consumer, from, options);
  consumer.write({
    'karma.conf.js': readFileSync(join(consumer.folder, 'karma.conf.js'), 'utf8')
      .replace('reporters: [', "reporters: ['kjhtml', ")
      .replace('plugins: [', "plugins: [require('karma-jasmine-html-reporter'), "),
  });
  return command;
}

export function karmaOnFirefox(consumer, from, options) {
  const env = { ZT_BROWSER: 'firefox', FIREFOX_BIN: ensureFirefox() };
  Object.assign(consumer.moreEnv, env);
  return karma(consumer, from, options);
}

export function karmaThroughWebpack(consumer, from, options) {
  const command = karma(consumer, from, options);
  const read = (file) => readFileSync(join(consumer.folder, file), 'utf8');
  consumer.write({
    'angular.json': read('angular.json').replaceAll('@angular/build:', `${WEBPACK}:`),
    'karma.conf.js': read('karma.conf.js')
      .replace('frameworks: [', `frameworks: ['${WEBPACK}', `)
      .replace('plugins: [', `plugins: [require('${WEBPACK}/plugins/karma'), `),
  });
  return command;
}

export function vitestThroughCli(consumer, from, { zone } = {}) {
  consumer.copy('vitest.config.mts', 'vitest.config.mts');
  consumer.write({
    'angular.json': workspace(
      'unit-test',
      {
        buildTarget: 'app:build',
        runnerConfig: 'vitest.config.mts',
        setupFiles: ['src/setup.ts'],
      },
      zone ? ZONE_POLYFILLS : undefined,
    ),
    'tsconfig.json': tsconfig(['vitest/globals']),
    'src/setup.ts': `${zone ? "import 'zone.js/plugins/vitest-patch';" : ''}${entryPoint(from, 'vitest')}\n`,
  });
  return ['ng', ['test']];
}

export function vitestInBrowser(consumer, from, options) {
  const [command, args] = vitestThroughCli(consumer, from, options);
  return [command, [...args, '--browsers=ChromiumHeadless']];
}

export function vitestThroughAnalog(consumer, from) {
  consumer.write({
    'vitest.config.mts': `import angular from '@analogjs/vite-plugin-angular';
export default {
  plugins: [angular({ tsconfig: 'tsconfig.json' })],
  test: {
    globals: true,
    environment: 'happy-dom',
    server: { deps: { inline: [/fesm2022.*harness/, '@example/testing'] } },
    setupFiles: ['src/setup.ts'],
    sequence: { shuffle: true },
    testTimeout: 30_000,
  },
};
`,
    'tsconfig.json': tsconfig(['vitest/globals']),
    'src/setup.ts': `import '@angular/compiler';
import { setupTestBed } from '@analogjs/vitest-angular/setup-testbed';
${entryPoint(from, 'vitest')}
setupTestBed();
`,
  });
  return ['vitest', ['run']];
}

function jest(consumer, from, { preset, environment, compilerOptions, setup = '' }) {
  const setUpTestEnv = environment === 'zone' ? 'setupZoneTestEnv' : 'setupZonelessTestEnv';
  consumer.write({
    'jest.config.cjs': `module.exports = {
  ...require('jest-preset-angular/presets').${preset}({ tsconfig: '<rootDir>/tsconfig.json' }),
  setupFilesAfterEnv: ['<rootDir>/src/setup.ts'],
  randomize: true,
  testTimeout: 30_000,
};
`,
    'tsconfig.json': tsconfig(['jest'], { esModuleInterop: true, ...compilerOptions }),
    'src/setup.ts': `import { ${setUpTestEnv} } from 'jest-preset-angular/setup-env/${environment}';
${entryPoint(from, 'jest')}
${setUpTestEnv}();
${setup}
`,
  });
}

export function jestCommonJs(consumer, from, { zone } = {}) {
  jest(consumer, from, {
    preset: 'createCjsPreset',
    environment: zone ? 'zone' : 'zoneless',
    // zone.js cannot follow a native `await`, so TypeScript has to rewrite it.
    compilerOptions: {
      module: 'commonjs',
      ...(zone && { target: 'ES2016', lib: ['ES2022', 'DOM'] }),
    },
  });
  return ['jest', []];
}

export function jestEsm(consumer, from) {
  jest(consumer, from, {
    preset: 'createEsmPreset',
    environment: 'zoneless/index.mjs',
    compilerOptions: { module: 'ES2022', moduleResolution: 'bundler' },
    // A module has no `jest` of its own, and specs that run on every runner cannot import it.
    setup:
      "import { jest } from '@jest/globals'; Object.assign(globalThis, { importedJest: jest });",
  });
  return ['node', ['--experimental-vm-modules', 'node_modules/jest/bin/jest.js']];
}
