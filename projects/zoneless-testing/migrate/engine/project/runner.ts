import { dirname, join } from 'node:path';
import type TS from 'typescript';
import { readJson } from './tsconfig';

/** The runners differ in how they assert on a rejection, and in what a test's parameter is. */
export type Runner = 'jasmine' | 'jest' | 'vitest';

const SIGNS: [Runner, { code: RegExp; name: RegExp }][] = [
  ['vitest', { code: /from ['"]vitest['"]|\bvi\.\w+\(/, name: /^vitest\b/ }],
  ['jest', { code: /@jest\/globals|\bjest\.\w+\(/, name: /^(@types\/)?jest$/ }],
  ['jasmine', { code: /\bjasmine\.\w+\(|\bexpectAsync\(/, name: /^(@types\/)?jasmine(-core)?$/ }],
];

/** The runner of a file, where its tsconfig, its code or its package.json leaves no doubt. */
export function runnerOf(source: TS.SourceFile, options: TS.CompilerOptions): Runner | undefined {
  const named = (names: string[]): Runner | undefined =>
    only(({ name }) => names.some((text) => name.test(text)));
  let runner = only(({ code }) => code.test(source.text)) ?? named(options.types ?? []);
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
