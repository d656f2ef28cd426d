import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { addItem, parseJson, removeItem, setValue } from '../../../migrate/workspace/json';

describe('JSON edits', () => {
  it.each([
    ['["a", "b"]', 0, '["b"]'],
    ['["a", "b"]', 1, '["a"]'],
    ['["a"]', 0, '[]'],
    ['[\r\n  "a"\r\n]', 0, '[]'],
    ['[\n  "a" // keep\n]', 0, '[\n  // keep\n]'],
    ['[\r\n\t"a",\r\n\t"b"\r\n]', 0, '[\r\n\t"b"\r\n]'],
    ['[\n  "a", // keep\n  "b"\n]', 1, '[\n  "a" // keep\n]'],
    ['[\n  "a", // keep\n  "b"\n]', 0, '[\n  // keep\n  "b"\n]'],
  ])('removes from %j the item %i', (text, index, expected) => {
    expect(removeItem(text, [], index)).toBe(expected);
  });

  it('adds a property below the comment on the last one, in the same indentation', () => {
    expect(setValue('{\r\n\t"a": 1 // one\r\n}', ['b', 'c'], [2])).toBe(
      '{\r\n\t"a": 1, // one\r\n\t"b": { "c": [2] }\r\n}',
    );
  });

  it('keeps the other items and every comment, in any layout', () => {
    const gap = fc.constantFrom('', ' ', '\n  ', '\r\n\t', ' /* c, */ ', ' // c]\n');
    const comments = (text) => text.match(/\/\* c, \*\/|\/\/ c\]/g) ?? [];
    const layouts = fc.array(fc.tuple(gap, gap), { minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(layouts, fc.nat(), fc.boolean(), (gaps, pick, trailing) => {
        const items = gaps.map((_, index) => `i${index}`);
        const text = `[${gaps.map(([a, b], index) => `${a}"i${index}"${b}`).join(',')}${trailing ? ',' : ''}]`;
        const index = pick % items.length;
        const [removed, added] = [removeItem(text, [], index), addItem(text, [], 'new')];
        expect(parseJson('a', removed)).toEqual(items.toSpliced(index, 1));
        expect(parseJson('a', added)).toEqual([...items, 'new']);
        expect([comments(removed), comments(added)]).toEqual([comments(text), comments(text)]);
      }),
      { seed: 1, numRuns: 2000 },
    );
  });
});
