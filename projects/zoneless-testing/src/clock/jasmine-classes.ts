/**
 * The prototype of one of Jasmine's internal classes. Jasmine 6 has them in `jasmine.private`, which
 * karma-jasmine-html-reporter also adds to earlier versions, without them.
 * https://github.com/jasmine/jasmine/blob/v6.3.0/src/core/requireCore.js
 */
export function jasminePrototype<T>(name: string): T | undefined {
  type Classes = Record<string, { prototype: T } | undefined>;
  const { jasmine } = globalThis as unknown as { jasmine?: Classes & { private?: Classes } };
  return (jasmine?.private?.[name] ?? jasmine?.[name])?.prototype;
}
