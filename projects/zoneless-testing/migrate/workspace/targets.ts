import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { JSONPath } from 'jsonc-parser';
import { readTextFile } from '../engine';
import type { Draft } from './draft';
import { addItem, nodeAt, parseJson, setValue } from './json';
import { matchesGlob } from './paths';

/** The options of a builder that matter here. */
export interface TargetOptions {
  polyfills?: string | string[];
  main?: string;
  tsConfig?: string;
  buildTarget?: string;
  builderMode?: string;
  runner?: string;
  setupFiles?: string[];
  providersFile?: string;
  include?: string[];
  zoneless?: boolean;
}

/** A target in angular.json or project.json, with what it inherits from nx.json. */
export interface Target {
  project: string;
  name: string;
  builder: string;
  file: string;
  at: JSONPath;
  /** The folder that the paths in its options start from. */
  base: string;
  root: string;
  sourceRoot: string;
  options: TargetOptions;
  configurations: Record<string, TargetOptions>;
  defaultConfiguration: string | undefined;
}

type TargetJson = Partial<Target> & { executor?: string };
type Targets = Record<string, TargetJson | null>;

interface ProjectJson {
  name?: string;
  root?: string;
  sourceRoot?: string;
  architect?: Targets;
  targets?: Targets;
}

/** Nx takes the defaults for a target's executor, else for its name, and merges options one by one. */
function withDefaults(name: string, own: TargetJson, all: Targets): TargetJson {
  const executor = own.builder ?? own.executor;
  const pattern = Object.keys(all).find((key) => key.includes('*') && matchesGlob(key, name));
  const defaults = all[executor ?? ''] ?? all[name] ?? all[pattern ?? ''];
  if (!defaults || (executor && (defaults.executor ?? executor) !== executor)) return own;
  const names = Object.keys({ ...defaults.configurations, ...own.configurations });
  return {
    ...defaults,
    ...own,
    options: { ...defaults.options, ...own.options },
    configurations: Object.fromEntries(
      names.map((key) => [
        key,
        { ...defaults.configurations?.[key], ...own.configurations?.[key] },
      ]),
    ),
  };
}

function targetsOf(
  json: ProjectJson,
  where: Pick<Target, 'project' | 'file' | 'at' | 'base' | 'root'>,
): Target[] {
  const key = json.architect ? 'architect' : 'targets';
  const nx = join(where.base, 'nx.json');
  const { targetDefaults = {} } = existsSync(nx)
    ? parseJson<{ targetDefaults?: Targets }>(nx, readTextFile(nx).text)
    : {};
  return Object.entries(json[key] ?? {}).map(([name, own]) => {
    const target = withDefaults(name, own ?? {}, targetDefaults);
    return {
      ...where,
      name,
      at: [...where.at, key, name],
      builder: target.builder ?? target.executor ?? '',
      sourceRoot: json.sourceRoot ? resolve(where.base, json.sourceRoot) : join(where.root, 'src'),
      options: target.options ?? {},
      configurations: target.configurations ?? {},
      defaultConfiguration: target.defaultConfiguration,
    };
  });
}

/** The targets in an angular.json or a project.json. Any other file has none. */
export function readTargets(file: string, workspaceRoot: string): Target[] {
  if (!/^(angular|project)\.json$/.test(basename(file))) return [];
  const folder = dirname(file);
  const { text } = readTextFile(file);
  if (basename(file) === 'project.json') {
    // Other tools, and test fixtures, use this name too.
    if (!text.includes('"targets"')) return [];
    const json = parseJson<ProjectJson>(file, text);
    const project = json.name ?? basename(folder);
    return targetsOf(json, { project, file, at: [], base: workspaceRoot, root: folder });
  }
  const { projects = {} } = parseJson<{ projects?: Record<string, ProjectJson> }>(file, text);
  return Object.entries(projects).flatMap(([project, json]) => {
    const root = resolve(folder, json.root ?? '');
    return targetsOf(json, { project, file, at: ['projects', project], base: folder, root });
  });
}

/** A target's options, or those of one of its configurations, with where they stand in the file. */
export interface OptionSet {
  options: TargetOptions;
  at: JSONPath;
}

/** A target's options and each of its configurations. */
export function optionSets(target: Target): OptionSet[] {
  return [
    { options: target.options, at: [...target.at, 'options'] },
    ...Object.entries(target.configurations).map(([name, options]) => ({
      options,
      at: [...target.at, 'configurations', name],
    })),
  ];
}

/** The absolute form of a path in a target's options. */
export function optionPath(target: Target, path: string): string {
  const expanded = path
    .replace('{workspaceRoot}', target.base)
    .replace('{projectRoot}', target.root);
  return resolve(target.base, expanded);
}

/** Adds a path to a list option. One that is inherited is written out, since the new list replaces it. */
export function addToOption(
  draft: Draft,
  target: Target,
  { options, at }: OptionSet,
  name: 'setupFiles' | 'include',
  path: string,
): void {
  draft.update(target.file, (text) =>
    nodeAt(text, [...at, name])
      ? addItem(text, [...at, name], path)
      : setValue(text, [...at, name], [...(options[name] ?? []), path]),
  );
}
