import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const LIBRARY = 'projects/zoneless-testing';

/** The parts of each folder, from the bottom up. Each imports only from the rows before its own. */
const LAYERS = {
  src: [
    ['clock'],
    ['angular'],
    ['scope'],
    ['waiting'],
    ['mock-clock', 'interaction'],
    ['inputs', 'fake-async', 'stale-views', 'markers'],
    ['matchers', 'setup'],
    ['public-api', 'private-api'],
  ],
  migrate: [
    ['engine'],
    ['workspace'],
    ['components', 'format', 'verify'],
    ['migration'],
    ['keep-green'],
    ['cli'],
  ],
  'migrate/engine': [
    ['files'],
    ['project'],
    ['analysis'],
    ['rewrites'],
    ['notify', 'spread'],
    ['steps'],
    ['modern'],
  ],
  'migrate/keep-green': [['specs'], ['plan'], ['search', 'run']],
};

/** The plan and the search of --keep-green are pure: they start no process and write no file. */
const PURE = /^migrate\/keep-green\/(specs|plan|search)$/;

/** What a folder may not import, for its own row and for those of the folders around it. */
function barredFrom(path) {
  return Object.entries(LAYERS).flatMap(([parent, rows]) => {
    const own = path.startsWith(`${parent}/`) && path.slice(parent.length + 1).split('/')[0];
    const row = rows.findIndex((parts) => parts.includes(own));
    return row < 0
      ? []
      : rows
          .slice(row)
          .flat()
          .filter((part) => part !== own);
  });
}

// A later entry replaces an earlier one, so inner folders come last.
const importsPointDown = Object.entries(LAYERS)
  .flatMap(([parent, rows]) => rows.flat().map((part) => `${parent}/${part}`))
  .map((path) => {
    const barred = [
      `^(\\.\\./)+(${barredFrom(path).join('|')})(/|$)`,
      '^zoneless-testing',
      ...(PURE.test(path) ? ['^node:(fs|child_process|os)'] : []),
    ];
    const message = 'Imports point one way: see LAYERS in eslint.config.mjs.';
    return {
      files: [`${LIBRARY}/${path}/**/*.ts`],
      rules: {
        'no-restricted-imports': ['error', { patterns: [{ regex: barred.join('|'), message }] }],
      },
    };
  });

export default defineConfig(
  { ignores: ['dist', 'tmp', '.angular', 'out-tsc'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { files: ['**/*.{js,mjs,cjs}'], languageOptions: { globals: globals.node } },
  { files: ['**/*.{js,cjs}'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['projects/zoneless-testing/**/*.ts'],
    ignores: ['projects/zoneless-testing/test/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  importsPointDown,
);
