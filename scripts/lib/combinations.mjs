import * as runners from './consumer-runners.mjs';

const FRAMEWORK = 'common compiler compiler-cli core forms platform-browser router'.split(' ');

function angular(version, parts = FRAMEWORK) {
  return Object.fromEntries(parts.map((part) => [`@angular/${part}`, version]));
}

const cli = (version) => angular(version, ['build', 'cli']);
const material = (version) => angular(version, ['cdk', 'material']);

const KARMA = { karma: '^6.4.4', 'karma-chrome-launcher': '^3.2.0', 'karma-jasmine': '^5.1.0' };
const LATEST_PEERS = {
  '@testing-library/angular': '^19.6.0',
  '@testing-library/dom': '^10.4.0',
  '@testing-library/user-event': '^14.6.0',
  rxjs: '^7.8.2',
};

/** Specs that force a garbage collection, which only Node and Karma's Chromium allow. */
export const NEED_A_COLLECTOR = ['release.spec.ts'];

const ANGULAR_20 = { ...LATEST_PEERS, '@testing-library/angular': '^18.1.1', node: '20.19.0' };
const angular21 = (version) => ({
  ...LATEST_PEERS,
  ...angular(version),
  ...material(version),
  typescript: '~5.9.3',
  node: '^22.12.0',
});
const angular22 = (version) => ({
  ...LATEST_PEERS,
  ...angular(version),
  ...material(version),
  ...cli(version),
  typescript: '~6.0.0',
  node: '^24.15.0',
});

/**
 * A small set of projects that between them have each supported version, and the first and the latest
 * release of each Angular. The first is the oldest.
 * `zone` is the version of zone.js for a second run beside it. `suite` needs that project's packages.
 * `failing` names the files of test/failing that apply, where a browser cannot tell a timed-out test.
 */
export const COMBINATIONS = {
  // The lower end of each peer range.
  'angular20-karma-jasmine4': {
    runner: 'karma',
    setUp: runners.karmaWithHtmlReporter,
    // Beside that reporter, Chromium 156 crashes in any view transition, with or without this library.
    leftOut: ['view-transition.spec.ts'],
    zone: '0.15.0',
    packages: {
      ...ANGULAR_20,
      ...angular('20.0.0'),
      ...material('20.0.0'),
      ...cli('~20.0.0'),
      ...KARMA,
      '@testing-library/dom': '10.0.0',
      '@testing-library/user-event': '14.6.0',
      '@types/jasmine': '~5.1.0',
      eslint: '9.0.0',
      'jasmine-core': '~4.6.1',
      'karma-jasmine-html-reporter': '~2.2.0',
      rxjs: '7.4.0',
      typescript: '~5.8.2',
    },
  },
  'angular20-jest29-commonjs': {
    runner: 'jest',
    setUp: runners.jestCommonJs,
    suite: 'older-ng-mocks',
    zone: '~0.15.1',
    packages: {
      ...ANGULAR_20,
      ...angular('^20.3.0', [...FRAMEWORK, 'platform-browser-dynamic']),
      ...material('^20.2.0'),
      '@types/jest': '^29.5.0',
      jest: '^29.7.0',
      'jest-preset-angular': '^14.6.2',
      'ng-mocks': '14.15.1',
      typescript: '~5.9.3',
    },
  },
  'angular20-karma-webpack': {
    runner: 'karma',
    setUp: runners.karmaThroughWebpack,
    zone: '~0.15.1',
    packages: {
      ...ANGULAR_20,
      ...angular('^20.3.0', [...FRAMEWORK, 'cli', 'platform-browser-dynamic']),
      ...material('^20.2.0'),
      ...KARMA,
      '@angular-devkit/build-angular': '^20.3.0',
      '@types/jasmine': '~5.1.0',
      'jasmine-core': '~4.6.1',
      typescript: '~5.9.3',
    },
  },
  'angular21-jest30-esm': {
    runner: 'jest',
    setUp: runners.jestEsm,
    packages: {
      ...angular21('21.0.0'),
      '@types/jest': '^30.0.0',
      jest: '^30.2.0',
      'jest-environment-jsdom': '^30.2.0',
      'jest-preset-angular': '^17.0.0',
    },
  },
  'angular21-analog-happy-dom': {
    runner: 'vitest',
    setUp: runners.vitestThroughAnalog,
    packages: {
      ...angular21('^21.2.0'),
      '@analogjs/vite-plugin-angular': '^2.9.0',
      '@analogjs/vitest-angular': '^2.9.0',
      '@angular/build': '^21.2.0',
      'happy-dom': '^21.0.0',
      vitest: '^4.0.8',
    },
  },
  'angular22-karma-jasmine6': {
    runner: 'karma',
    setUp: runners.karma,
    zone: '^0.16.3',
    packages: {
      ...angular22('22.0.0'),
      ...KARMA,
      '@types/jasmine': '^6.0.0',
      'jasmine-core': '~6.3.0',
    },
    // karma-jasmine would load its own jasmine-core 4.
    manifest: { overrides: { 'jasmine-core': '$jasmine-core' } },
  },
  'angular22-vitest-jsdom': {
    runner: 'vitest',
    setUp: runners.vitestThroughCli,
    zone: '^0.16.3',
    packages: { ...angular22('^22.3.0'), jsdom: '^29.0.0', vitest: '^5.1.0' },
  },
  'angular22-vitest-browser': {
    runner: 'vitest',
    setUp: runners.vitestInBrowser,
    suite: 'vitest-browser',
    failing: [],
    leftOut: NEED_A_COLLECTOR,
    packages: {
      ...angular22('^22.3.0'),
      '@vitest/browser-playwright': '^5.1.0',
      playwright: '^1.64.0',
      vitest: '^5.1.0',
    },
  },
  'angular22-karma-firefox': {
    runner: 'karma',
    setUp: runners.karmaOnFirefox,
    failing: ['hooks'],
    leftOut: NEED_A_COLLECTOR,
    packages: {
      ...angular22('^22.3.0'),
      ...KARMA,
      '@types/jasmine': '^6.0.0',
      'jasmine-core': '~6.3.0',
      'karma-firefox-launcher': '^2.1.3',
    },
  },
};

/** The combinations that a command line names, or all. An unknown name ends the process. */
export function chooseCombinations(names) {
  const all = Object.keys(COMBINATIONS);
  if (names.every((name) => all.includes(name))) return names.length ? names : all;
  console.error(`The combinations are: ${all.join(', ')}.`);
  process.exit(2);
}
