import { dirname, join } from 'node:path';
import type TS from 'typescript';
import { readJson } from './tsconfig';

/** The runners differ in how they assert on a rejection, and in what a test's parameter is. */
export type Runner = 'jasmine' | 'jest' | 'vitest';

const SIGNS: [Runner, { imports?: RegExp; code: RegExp; name: RegExp }][] = [
  ['vitest', { imports: /from ['"]vitest['"]/, code: /\bvi\.\w+\(/, name: /^vitest\b/ }],
  ['jest', { imports: /@jest\/globals/, code: /\bjest\.\w+\(/, name: /^(@types\/)?jest$/ }],
  // A call on `jasmine` says nothing: Jest's jasmine2 runner has that global too.
  ['jasmine', { code: /\bexpectAsync\(/, name: /^(@types\/)?jasmine(-core)?$/ }],
];

/** The runner of a file, where its imports, its tsconfig, its code or its package.json leaves no doubt. */
export function runnerOf(source: TS.SourceFile, options: TS.CompilerOptions): Runner | undefined {
  const named = (names: string[]): Runner | undefined =>
    only(({ name }) => names.some((text) => name.test(text)));
  let runner =
    only(({ imports }) => !!imports?.test(source.text)) ??
    named(options.types ?? []) ??
    only(({ code }) => code.test(source.text));
  for (let path = source.fileName; !runner && path !== dirname(path); path = dirname(path)) {
    const manifest = readJson<Record<string, object>>(join(dirname(path), 'package.json'));
    runner = named(
      Object.keys({ ...manifest?.['dependencies'], ...manifest?.['devDependencies'] }),
    );
  }
  return runner;
}

function only(matches: (signs: (typeof SIGNS)[number][1]) => boolean): Runner | undefined {
  const found = SIGNS.filter(([, signs]) => matches(signs));
  return found.length === 1 ? found[0]?.[0] : undefined;
}
