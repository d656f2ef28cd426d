import { dirname, join } from 'node:path';
import type { Draft } from './draft';
import { addItem, parseJson } from './json';
import { relativePath } from './paths';
import { optionPath, optionSets, type TestSuite, type Workspace } from './workspace';

interface FileLists {
  files?: string[];
  include?: string[];
  exclude?: string[];
}

/** Matches as tsconfig.json does: `*`, `?`, `**`, and a folder for all that is in it. */
export function matchesGlob(glob: string, path: string): boolean {
  const wildcards: Record<string, string> = {
    '**/': '(.*/)?',
    '**': '.*',
    '*': '[^/]*',
    '?': '[^/]',
  };
  const pattern = glob
    .replace(/^\.(\/|$)|\/$/g, '')
    .replace(/\*\*\/?|[^\w/]/g, (token) => wildcards[token] ?? `\\${token}`);
  return !pattern || new RegExp(`^${pattern}($|/)`).test(path);
}

function isCompiled({ files = [], include = [], exclude = [] }: FileLists, path: string): boolean {
  const isIn = (globs: string[]): boolean => globs.some((glob) => matchesGlob(glob, path));
  return isIn(files) || (isIn(include) && !isIn(exclude));
}

function specTsconfigOf(suite: TestSuite): string {
  return suite.kind !== 'config' && suite.target.options.tsConfig
    ? optionPath(suite.target, suite.target.options.tsConfig)
    : join(suite.root, 'tsconfig.spec.json');
}

/** Makes a setup file part of the specs' compilation, which is what gives them the matchers' types. */
export function compileWithSpecs(draft: Draft, suite: TestSuite, file: string): void {
  const tsconfig = specTsconfigOf(suite);
  if (!draft.exists(tsconfig) || !/\.[cm]?ts$/.test(file)) return;
  const lists = parseJson<FileLists>(tsconfig, draft.read(tsconfig));
  const path = relativePath(dirname(tsconfig), file);
  if ((!lists.files && !lists.include) || isCompiled(lists, path)) return;
  const isExcluded = lists.exclude?.some((glob) => matchesGlob(glob, path));
  draft.update(tsconfig, (text) =>
    addItem(text, [lists.files || isExcluded ? 'files' : 'include'], path),
  );
}

/** Keeps a new setup file out of the product's compilation. */
export function excludeFromProduct(
  draft: Draft,
  workspace: Workspace,
  suite: TestSuite,
  file: string,
): void {
  const tsconfigs = workspace.targets
    .filter(({ root }) => root === suite.root)
    .filter(
      (target) => !workspace.suites.some((each) => 'target' in each && each.target === target),
    )
    .flatMap((target) =>
      optionSets(target).flatMap(({ options: { tsConfig } }) =>
        typeof tsConfig === 'string' ? [optionPath(target, tsConfig)] : [],
      ),
    );
  for (const tsconfig of tsconfigs) {
    if (tsconfig === specTsconfigOf(suite) || !draft.exists(tsconfig)) continue;
    const path = relativePath(dirname(tsconfig), file);
    if (isCompiled(parseJson(tsconfig, draft.read(tsconfig)), path)) {
      draft.update(tsconfig, (text) => addItem(text, ['exclude'], path));
    }
  }
}
