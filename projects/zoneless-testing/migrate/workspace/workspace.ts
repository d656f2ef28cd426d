import { basename, dirname, join, resolve } from 'node:path';
import type { JSONPath } from 'jsonc-parser';
import type TypeScript from 'typescript';
import { loadTypeScript, readTextFile } from '../engine';
import { checkOptions } from './check-options';
import { parseJson } from './json';
import { findFiles, installedJson, isWithin, sourceFileAt } from './paths';
import { readRunnerConfig, RUNNER_CONFIG, type RunnerConfig } from './runner-config';

/** The options of a builder that matter here. */
export interface TargetOptions {
  polyfills?: string | string[];
  main?: string;
  tsConfig?: string;
  buildTarget?: string;
  runner?: string;
  setupFiles?: string[];
  providersFile?: string;
  include?: string[];
  zoneless?: boolean;
}

/** A target in angular.json or project.json. */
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

interface Suite {
  name: string;
  /** The folder that holds its specs. */
  root: string;
  runner: 'jasmine' | 'jest' | 'vitest';
}

/** Specs that a builder runs, by its options. */
export interface BuilderSuite extends Suite {
  kind: 'karma' | 'unit-test' | 'jest-builder';
  target: Target;
}

/** Specs that Jest or Vitest runs, by its own configuration file. */
export interface ConfigSuite extends Suite {
  kind: 'config';
  config: RunnerConfig;
}

/** A set of specs with the configuration that runs them. */
export type TestSuite = BuilderSuite | ConfigSuite;

/** The test configuration found in a folder and below it. */
export interface Workspace {
  root: string;
  ts: typeof TypeScript;
  targets: Target[];
  suites: TestSuite[];
  specs: string[];
}

interface ProjectJson {
  name?: string;
  root?: string;
  sourceRoot?: string;
  architect?: Record<string, Partial<Target> & { executor?: string }>;
  targets?: ProjectJson['architect'];
}

const SPEC = /\.(spec|test)\.[cm]?[jt]sx?$/;
const MANIFEST = /^(angular|project|package)\.json$/;

function targetsOf(
  json: ProjectJson,
  where: Pick<Target, 'project' | 'file' | 'at' | 'base' | 'root'>,
): Target[] {
  const key = json.architect ? 'architect' : 'targets';
  return Object.entries(json[key] ?? {}).map(([name, target]) => ({
    ...where,
    name,
    at: [...where.at, key, name],
    builder: target?.builder ?? target?.executor ?? '',
    sourceRoot: json.sourceRoot ? resolve(where.base, json.sourceRoot) : join(where.root, 'src'),
    options: target?.options ?? {},
    configurations: target?.configurations ?? {},
    defaultConfiguration: target?.defaultConfiguration,
  }));
}

function readTargets(file: string, workspaceRoot: string): Target[] {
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

function suiteOf(target: Target): BuilderSuite[] {
  const suite = { name: `${target.project}:${target.name}`, root: target.root, target };
  if (target.builder.endsWith(':karma')) return [{ ...suite, kind: 'karma', runner: 'jasmine' }];
  if (target.builder.endsWith(':unit-test')) {
    const runner = target.options.runner === 'karma' ? 'jasmine' : 'vitest';
    return [{ ...suite, kind: 'unit-test', runner }];
  }
  const isJest = /^(@angular-builders\/jest:run|@angular-devkit\/build-angular:jest)$/;
  return isJest.test(target.builder) ? [{ ...suite, kind: 'jest-builder', runner: 'jest' }] : [];
}

/** Finds the suites in a folder. It looks at nothing above the folder, so nothing there is edited. */
export function readWorkspace(root: string): Workspace {
  const ts = loadTypeScript(root);
  const files = findFiles(
    root,
    new RegExp([SPEC, MANIFEST, RUNNER_CONFIG].map((each) => each.source).join('|')),
  );
  const targets = files.flatMap((file) => readTargets(file, root));
  const builderSuites = targets.flatMap(suiteOf);
  for (const { name, target } of builderSuites) {
    for (const { options, at } of optionSets(target)) checkOptions(name, target.file, options, at);
  }
  const configs = files.flatMap((file) => readRunnerConfig(ts, file) ?? []);
  // A configuration with no setup file mostly lists other projects, or only tunes a builder.
  const isOwnSuite = (config: RunnerConfig): boolean =>
    config.setupEntries.length > 0 ||
    ![...builderSuites, ...configs].some(
      (other) => other !== config && isWithin(config.root, other.root),
    );
  const configSuites = configs.filter(isOwnSuite).map((config): ConfigSuite => ({
    kind: 'config',
    name: basename(config.root),
    root: config.root,
    runner: config.runner,
    config,
  }));
  const specs = files.filter((file) => SPEC.test(file));
  return { root, ts, targets, suites: [...builderSuites, ...configSuites], specs };
}

/** A suite's specs: those in its folder that no suite further down has. */
export function specsOf({ suites, specs }: Workspace, { root }: TestSuite): string[] {
  const inner = suites.filter((other) => other.root !== root && isWithin(root, other.root));
  const all = specs.filter((spec) => isWithin(root, spec));
  const own = all.filter((spec) => !inner.some((other) => isWithin(other.root, spec)));
  return own.length ? own : all;
}

/** A target's options and each of its configurations, with where they stand in the file. */
export function optionSets(target: Target): { options: TargetOptions; at: JSONPath }[] {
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

/** The files that a suite's configuration names as its setup. */
export function setupFilesOf(suite: TestSuite): string[] {
  if (suite.kind === 'config') return suite.config.setupEntries.flatMap(({ file }) => file ?? []);
  const named = optionSets(suite.target)
    .flatMap(({ options }) => [options.main, options.setupFiles, options.providersFile].flat())
    .flatMap((path) => (path && sourceFileAt(optionPath(suite.target, path))) || []);
  return [...new Set(named)];
}

/** The major version of the Angular that is installed for a folder. */
export function angularVersion(folder: string): number | undefined {
  const manifest = installedJson<{ version: string }>(folder, '@angular/core/package.json');
  return manifest && parseInt(manifest.version);
}
