import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const SRC = 'projects/zoneless-testing/src';

/** The folders of src, from the bottom up. Each imports from the rows before its own. */
const LAYERS = [
  ['clock'],
  ['angular'],
  ['scope'],
  ['waiting'],
  ['mock-clock', 'interaction'],
  ['inputs', 'fake-async', 'stale-views', 'markers'],
  ['matchers', 'setup'],
];

const importsPointDown = LAYERS.flatMap((layer, row) =>
  layer.map((folder) => {
    const barred = LAYERS.slice(row)
      .flat()
      .filter((other) => other !== folder);
    const regex = `^(\\.\\./)+(${barred.join('|')}|public-api|private-api)(/|$)|^zoneless-testing`;
    const message = 'Imports point one way: see LAYERS in eslint.config.mjs.';
    return {
      files: [`${SRC}/${folder}/**/*.ts`],
      rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
    };
  }),
);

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
