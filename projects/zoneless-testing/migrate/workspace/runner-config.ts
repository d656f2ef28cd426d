import { basename, dirname, resolve } from 'node:path';
import type TypeScript from 'typescript';
import { readTextFile, type Place } from '../engine';
import { findNodes, importedParts } from './config-imports';
import { placeAt } from './draft';
import { sourceFileAt } from './paths';

/** The names of Jest's and Vitest's configuration files. */
export const RUNNER_CONFIG = /^(jest|vitest|vite)\.config\.([cm]?[jt]s|json)$/;

/** One string in a runner's list of setup files. */
export interface SetupEntry extends Place {
  text: string;
  /** The file that it names, unless it names a package. */
  file: string | undefined;
  /** Whether `expect` and the hooks exist when it runs. They do not in Jest's `setupFiles`. */
  hasHooks: boolean;
}

/** What a Jest or Vitest configuration says about setup files. */
export interface RunnerConfig {
  path: string;
  root: string;
  runner: 'jest' | 'vitest';
  setupEntries: SetupEntry[];
}

/** Reads a runner's configuration from its text, without running it. Undefined for any other file. */
export function readRunnerConfig(ts: typeof TypeScript, path: string): RunnerConfig | undefined {
  const name = basename(path);
  if (name !== 'package.json' && !RUNNER_CONFIG.test(name)) return undefined;
  const { text } = readTextFile(path);
  const source = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  const valuesOf = (key: string, within: TypeScript.Node): TypeScript.Expression[] =>
    findNodes(within, ts.isPropertyAssignment)
      .filter((property) => property.name.getText().replace(/['"]/g, '') === key)
      .map((property) => property.initializer);

  const section = name === 'package.json' ? 'jest' : name.startsWith('vite.') ? 'test' : undefined;
  const settings = section ? valuesOf(section, source).find(ts.isObjectLiteralExpression) : source;
  if (!settings) return undefined;

  const runner = name.startsWith('vite') ? 'vitest' : 'jest';
  const folder = dirname(path);
  const rootOption = valuesOf(runner === 'jest' ? 'rootDir' : 'root', source).find(
    ts.isStringLiteralLike,
  );
  const root = resolve(folder, rootOption?.text ?? '');
  // Jest adds a preset's setup files to the configuration's, with the same <rootDir>.
  const presets = valuesOf('preset', settings)
    .filter(ts.isStringLiteralLike)
    .flatMap(
      ({ text: preset }) => (preset.startsWith('.') && sourceFileAt(resolve(root, preset))) || [],
    )
    .map((file) =>
      ts.createSourceFile(file, readTextFile(file).text, ts.ScriptTarget.Latest, true),
    );
  const parts = [...presets, settings, ...importedParts(ts, source)];
  const setupEntries = ['setupFilesAfterEnv', 'setupFiles'].flatMap((key) =>
    parts
      .flatMap((part) => valuesOf(key, part))
      .flatMap((value) => findNodes(value, ts.isStringLiteralLike))
      .map((literal): SetupEntry => {
        const entry = literal.text.replace(/^<rootDir>\/?/, './');
        const holder = literal.getSourceFile();
        return {
          ...placeAt(resolve(holder.fileName), holder.text, literal.getStart()),
          text: literal.text,
          file: sourceFileAt(resolve(root, entry)) ?? sourceFileAt(resolve(folder, entry)),
          hasHooks: runner === 'vitest' || key === 'setupFilesAfterEnv',
        };
      }),
  );
  return { path, root, runner, setupEntries };
}
