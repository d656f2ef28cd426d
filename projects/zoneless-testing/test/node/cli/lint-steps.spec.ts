import { describe, expect, it } from 'vitest';
import { withoutLintSteps } from '../../../migrate/cli/lint-steps';

describe('the test script without its lint steps', () => {
  it.each([
    [{ pretest: 'npm run lint', test: 'ng test -w=2', lint: 'eslint .' }, 'ng test -w=2'],
    [{ test: 'ng lint && ng test a && ng test b' }, 'ng test a && ng test b'],
    [{ test: 'jest', posttest: 'prettier --check "src/**/*.{ts,html}"' }, 'jest'],
    [
      { pretest: 'node generate.js && yarn lint', test: 'jest', lint: 'ng lint' },
      'node generate.js && jest',
    ],
    [
      { test: 'pnpm check && vitest', check: 'pnpm run lint && npx stylelint a', lint: 'oxlint' },
      'vitest',
    ],
  ])('of %j is %j', (scripts, command) => {
    expect(withoutLintSteps(scripts)).toBe(command);
  });

  it.each([
    ['has none', { pretest: 'npm run build', test: 'jest', build: 'tsc' }],
    [
      'has a script named lint that does more',
      { test: 'npm run lint && jest', lint: 'tsc && eslint .' },
    ],
    ['has a program whose name only starts alike', { test: 'eslint-rules-test && jest' }],
    ['has nothing else', { test: 'eslint .' }],
    ['has && in quotes', { test: `eslint . && sh -c 'a && b'` }],
    ['has another operator', { test: 'eslint . && jest || true' }],
    ['has a script that calls itself', { test: 'npm run a && jest', a: 'npm run a' }],
  ])('is not used where it %s', (_, scripts) => {
    expect(withoutLintSteps(scripts)).toBeUndefined();
  });
});
