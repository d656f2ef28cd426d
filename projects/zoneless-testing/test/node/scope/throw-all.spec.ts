import { expect, it } from 'vitest';
import { noteLeftBy, throwAll } from '../../../src/scope/throw-all';

const late = (test, text = 'boom') =>
  noteLeftBy(test, new Error(`Unhandled error after the test "${test}" had ended: ${text}`));
const ten = [...'abcdefghij'].map((test) => late(test));

it('shows ten errors, and counts the rest', () => {
  expect(() => throwAll([...ten, new Error('k'), new Error('l')])).toThrow(
    /"j" had ended: boom\n\nAnd 2 more\.$/,
  );
});

it('names each test that left one of the rest, once', () => {
  const rest = [late('k'), late('k', 'bang'), late('says "hi"\ntwice')];
  expect(() => throwAll([...ten, ...rest])).toThrow(
    /\n\nAnd 3 more\. These tests left some:\n {2}"k"\n {2}"says "hi"\ntwice"$/,
  );
});
