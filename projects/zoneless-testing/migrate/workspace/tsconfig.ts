import { dirname, join, resolve } from 'node:path';
import type { Draft } from './draft';
import { addItem, nodeAt, parseJson, setValue } from './json';
import { installedFile, matchesGlob, relativePath } from './paths';
import { optionPath, optionSets } from './targets';
import type { TestSuite, Workspace } from './workspace';

const LISTS = ['files', 'include', 'exclude'] as const;
type List = (typeof LISTS)[number];
/** Absolute paths and patterns. */
type FileLists = Partial<Record<List, string[]>>;

/** The files that a tsconfig extends, and itself. A later one overrides an earlier one. */
function chainOf(draft: Draft, tsconfig: string, children: string[] = []): string[] {
  const json = parseJson<{ extends?: string | string[] }>(tsconfig, draft.read(tsconfig));
  const folder = dirname(tsconfig);
  const bases = [json.extends ?? []].flat().flatMap((name) => {
    const file = name.endsWith('.json') ? name : `${name}.json`;
    const base = name.startsWith('.') ? resolve(folder, file) : installedFile(folder, file);
    return base && draft.exists(base) && !children.includes(base)
      ? chainOf(draft, base, [...children, tsconfig])
      : [];
  });
  return [...bases, tsconfig];
}

/** The lists that hold for a tsconfig: each its own, or else that of the last base that has it. */
function listsOf(draft: Draft, tsconfig: string): FileLists {
  const lists: FileLists = {};
  for (const path of chainOf(draft, tsconfig)) {
    const json = parseJson<FileLists>(path, draft.read(path));
    const absolute = (glob: string): string =>
      resolve(dirname(path), glob.replace('${configDir}', dirname(tsconfig)));
    for (const list of LISTS) if (json[list]) lists[list] = json[list].map(absolute);
  }
  return lists;
}

function isIn(globs: string[] | undefined, file: string): boolean {
  const slashed = (path: string): string => path.replaceAll('\\', '/');
  return !!globs?.some((glob) => matchesGlob(slashed(glob), slashed(file)));
}

function isCompiled(draft: Draft, tsconfig: string, file: string): boolean {
  const { files, include = files ? [] : [dirname(tsconfig)], exclude } = listsOf(draft, tsconfig);
  return isIn(files, file) || (isIn(include, file) && !isIn(exclude, file));
}

/** Adds a file to a list. One that is inherited is written out, since the new list replaces it. */
function addToList(draft: Draft, tsconfig: string, list: List, file: string): void {
  const spell = (path: string): string => relativePath(dirname(tsconfig), path);
  const all = [...(listsOf(draft, tsconfig)[list] ?? []), file].map(spell);
  draft.update(tsconfig, (text) =>
    nodeAt(text, [list]) ? addItem(text, [list], spell(file)) : setValue(text, [list], all),
  );
}

function specTsconfigOf(suite: TestSuite): string {
  return suite.kind !== 'config' && suite.target.options.tsConfig
    ? optionPath(suite.target, suite.target.options.tsConfig)
    : join(suite.root, 'tsconfig.spec.json');
}

/** Makes a setup file part of the specs' compilation. */
export function compileWithSpecs(draft: Draft, suite: TestSuite, file: string): void {
  const tsconfig = specTsconfigOf(suite);
  if (!draft.exists(tsconfig) || !/\.[cm]?ts$/.test(file)) return;
  if (isCompiled(draft, tsconfig, file)) return;
  const { files, include, exclude } = listsOf(draft, tsconfig);
  // A first `files` or `include` would take the place of the default, which is the whole folder.
  if (!files && !include) addToList(draft, tsconfig, 'include', dirname(tsconfig));
  const usesFiles = include ? !!files?.length : !!files;
  addToList(draft, tsconfig, usesFiles || isIn(exclude, file) ? 'files' : 'include', file);
}

/** Whether the tsconfig has its own list of `types`, and TypeScript looks for those in node_modules. */
function takesTypesOfPackages(draft: Draft, tsconfig: string): boolean {
  const has = (path: string, option: string): boolean =>
    nodeAt(draft.read(path), ['compilerOptions', option])?.type === 'array';
  return has(tsconfig, 'types') && !chainOf(draft, tsconfig).some((path) => has(path, 'typeRoots'));
}

/**
 * Gives the specs the matchers' types, which come with `entryPoint` in a setup file. Under Jest that goes
 * into `types` if it can: as ts-jest starts, it parses each included file that is no spec, with all that
 * it imports, even if its cache is warm.
 */
export function addMatcherTypes(
  draft: Draft,
  suite: TestSuite,
  file: string,
  entryPoint: string,
): void {
  const tsconfig = specTsconfigOf(suite);
  if (
    suite.runner !== 'jest' ||
    !draft.exists(tsconfig) ||
    !takesTypesOfPackages(draft, tsconfig)
  ) {
    return compileWithSpecs(draft, suite, file);
  }
  if (isCompiled(draft, tsconfig, file)) return;
  draft.update(tsconfig, (text) => addItem(text, ['compilerOptions', 'types'], entryPoint));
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
    )
    .filter((tsconfig) => tsconfig !== specTsconfigOf(suite) && draft.exists(tsconfig))
    // A base comes first, since a tsconfig that inherits its `exclude` needs none of its own.
    .sort((a, b) => chainOf(draft, a).length - chainOf(draft, b).length);
  for (const tsconfig of tsconfigs) {
    if (isCompiled(draft, tsconfig, file)) addToList(draft, tsconfig, 'exclude', file);
  }
  // The specs may inherit that `exclude`.
  compileWithSpecs(draft, suite, file);
}
