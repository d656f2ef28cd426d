import { basename, dirname, resolve } from 'node:path';
import { setupSpecOf } from './builder-setup';
import type { Draft } from './draft';
import { nodeAt } from './json';
import { isWithin, sourceFileAt } from './paths';
import { isProductPolyfill } from './polyfills';
import { SetupSource } from './setup-source';
import { optionPath, optionSets, type OptionSet } from './targets';
import { setupFilesOf, type TestSuite, type Workspace } from './workspace';

/** Some files, and those that they import by a relative path. */
export function closureOf(draft: Draft, { ts }: Workspace, starts: string[]): string[] {
  const files = new Set(starts);
  for (const file of files) {
    for (const { specifier } of new SetupSource(ts, file, draft.read(file)).modules()) {
      const imported =
        specifier.text.startsWith('.') && sourceFileAt(resolve(dirname(file), specifier.text));
      if (imported) files.add(imported);
    }
  }
  return [...files];
}

/** A suite's setup files, and the files that they import by a relative path. */
export function setupClosure(draft: Draft, workspace: Workspace, suite: TestSuite): string[] {
  const spec = suite.kind === 'unit-test' ? [setupSpecOf(suite)] : [];
  const files = [...setupFilesOf(suite), ...spec.filter((file) => draft.exists(file))];
  return closureOf(draft, workspace, files);
}

/**
 * The setup files that run with the runner's hooks at hand: first those of a plain run, then those
 * of each configuration that has a list of its own.
 */
export function setupListsOf(draft: Draft, suite: TestSuite): string[][] {
  if (suite.kind === 'config' || suite.kind === 'jest-builder') {
    const entries = suite.config?.setupEntries ?? [];
    return [entries.flatMap(({ file, hasHooks }) => (file && hasHooks ? file : []))];
  }
  if (suite.kind === 'unit-test' && suite.runner === 'jasmine') {
    return [[setupSpecOf(suite)].filter((file) => draft.exists(file))];
  }
  // The suite's options were read before the draft, which may have given it a main file.
  const mainOf = ({ options, at }: OptionSet): string | undefined =>
    options.main ?? (nodeAt(draft.read(suite.target.file), [...at, 'main'])?.value as string);
  return optionSets(suite.target)
    .map((set) => (suite.kind === 'karma' ? mainOf(set) : set.options.setupFiles) ?? [])
    .map((named) => [named].flat().map((path) => optionPath(suite.target, path)))
    .map((files) => files.filter((file) => draft.exists(file)))
    .filter((files, index) => !index || files.length);
}

/** What to do by hand about a file that the setup loads, if the migration may not edit it. */
export function adviceOnForeignFile(
  workspace: Workspace,
  suite: TestSuite,
  source: SetupSource,
): string | undefined {
  const { path } = source;
  if (!isWithin(workspace.root, path)) return 'Run this from a folder that holds this file.';
  const isForTests =
    setupFilesOf(suite).includes(path) ||
    /test|spec|jest/i.test(basename(path)) ||
    source.modules().some(({ specifier }) => /\/testing$|jest|vitest/.test(specifier.text));
  return isForTests && !isProductPolyfill(workspace, path)
    ? undefined
    : 'The application may use this file too. Stop importing it in the test setup.';
}
