// scripts/lib/specs.mjs describes the suite: run Jest with `npm run specs -- jest <suite>`.
const suite = JSON.parse(process.env['ZT_JEST_SUITE'] ?? 'null');
if (!suite) throw new Error('Run Jest through `npm run specs -- jest <suite>`.');

const fromRoot = (path: string): string => `<rootDir>/${path}`;

module.exports = {
  preset: 'jest-preset-angular',
  testMatch: suite.specs.map(fromRoot),
  setupFilesAfterEnv: suite.setup.map(fromRoot),
  modulePathIgnorePatterns: ['<rootDir>/.+/package.json'],
  moduleNameMapper: {
    '^zoneless-testing$': fromRoot('projects/zoneless-testing/src/public-api.ts'),
    '^zoneless-testing/(.*)$': fromRoot('projects/zoneless-testing/$1/public-api.ts'),
  },
  transform: {
    '^.+\\.(ts|js|mjs|html|svg)$': [
      'jest-preset-angular',
      {
        tsconfig: fromRoot(
          `projects/zoneless-testing/test/setup/tsconfig.jest${suite.zone ? '-zone' : ''}.json`,
        ),
        stringifyContentPathRegex: '\\.(html|svg)$',
      },
    ],
  },
  randomize: true,
  testTimeout: 30_000,
};
