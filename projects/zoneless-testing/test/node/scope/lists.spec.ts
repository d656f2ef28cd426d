import { expect, it } from 'vitest';
import { removeItem } from '../../../src/scope/lists';

it.each([
  ['abc', 'a', 'bc'],
  ['abc', 'b', 'ac'],
  ['abc', 'c', 'ab'],
  ['abc', 'd', 'abc'],
  ['aba', 'a', 'ab'],
  ['', 'a', ''],
])('leaves of %j, without %j, %j', (before, item, after) => {
  const list = [...before];
  removeItem(list, item);
  expect(list.join('')).toBe(after);
});
