import type { JSONPath } from 'jsonc-parser';
import { MigrationError, readTextFile } from '../engine';
import { placeAt } from './draft';
import { nodeAt } from './json';

type Kind = [description: string, matches: (value: unknown) => boolean];

const isString = (value: unknown): boolean => typeof value === 'string';
const isList = (value: unknown): boolean => Array.isArray(value) && value.every(isString);

const STRING: Kind = ['a string', isString];
const LIST: Kind = ['a list of paths', isList];
const KINDS: Record<string, Kind> = {
  polyfills: ['a path or a list of paths', (value) => isString(value) || isList(value)],
  main: STRING,
  tsConfig: STRING,
  buildTarget: STRING,
  providersFile: STRING,
  setupFiles: LIST,
  include: LIST,
};

/** Throws if an option of a test target that the migration reads or edits has the wrong type. */
export function checkOptions(suite: string, file: string, options: object, at: JSONPath): void {
  for (const [name, [description, matches]] of Object.entries(KINDS)) {
    const value: unknown = Reflect.get(Object(options), name);
    if (value === undefined || value === null || matches(value)) continue;
    const { text } = readTextFile(file);
    const { line, column } = placeAt(file, text, nodeAt(text, [...at, name])?.offset ?? 0);
    throw new MigrationError(
      `${file}:${line}:${column}: the option ${name} of ${suite} must be ${description}. Mend it first.`,
    );
  }
}
