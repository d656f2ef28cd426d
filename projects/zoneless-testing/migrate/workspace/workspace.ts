import { basename } from 'node:path';
import type TypeScript from 'typescript';
import { loadTypeScript } from '../engine';
import { checkOptions } from './check-options';
import { findFiles, installedJson, isWithin, relativePath, sourceFileAt } from './paths';
import { readRunnerConfig, RUNNER_CONFIG, type RunnerConfig } from './runner-config';
import { optionPath, optionSets, readTargets, type Target } from './targets';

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
  /** The Jest configuration that the builder merges into its own. */
  config?: RunnerConfig;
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
  /** Workspaces inside this one, which are left alone. */
  inner: string[];
}

const SPEC = /\.(spec|test)\.[cm]?[jt]sx?$/;
const MANIFEST = /^(angular|project|package)\.json$/;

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
  const { files, inner } = findFiles(
    root,
    new RegExp([SPEC, MANIFEST, RUNNER_CONFIG].map((each) => each.source).join('|')),
  );
  const targets = files.flatMap((file) => readTargets(file, root));
  const builderSuites = targets.flatMap(suiteOf);
  for (const { name, target } of builderSuites) {
    for (const { options, at } of optionSets(target)) checkOptions(name, target.file, options, at);
  }
  const configs = files.flatMap((file) => readRunnerConfig(ts, file) ?? []);
  for (const suite of builderSuites) {
    if (!suite.target.builder.startsWith('@angular-builders/')) continue;
    suite.config = configs.find(({ runner, root }) => runner === 'jest' && root === suite.root);
  }
  // A configuration with no setup file mostly lists other projects, or only tunes a builder.
  const isOwnSuite = (config: RunnerConfig): boolean =>
    config.setupEntries.length > 0 ||
    ![...builderSuites, ...configs].some(
      (other) => other !== config && isWithin(config.root, other.root),
    );
  const own = configs
    .filter((config) => !builderSuites.some((suite) => suite.config === config))
    .filter(isOwnSuite);
  const nameOf = (config: RunnerConfig): string =>
    own.some((other) => other !== config && basename(other.root) === basename(config.root))
      ? relativePath(root, config.path)
      : basename(config.root);
  const configSuites = own.map((config): ConfigSuite => ({
    kind: 'config',
    name: nameOf(config),
    root: config.root,
    runner: config.runner,
    config,
  }));
  const specs = files.filter((file) => SPEC.test(file));
  return { root, ts, targets, suites: [...builderSuites, ...configSuites], specs, inner };
}

/** Without `include`, Angular's builders look for specs in the source root alone. */
function searchedFolder(suite: TestSuite): string {
  if (suite.kind !== 'karma' && suite.kind !== 'unit-test') return suite.root;
  const hasInclude = optionSets(suite.target).some(({ options }) => 'include' in options);
  return hasInclude ? suite.root : suite.target.sourceRoot;
}

/** A suite's specs: those in its folder that no suite further down has, or else those that it collects. */
export function specsOf({ suites, specs }: Workspace, suite: TestSuite): string[] {
  const { root } = suite;
  const inner = suites.filter((other) => other.root !== root && isWithin(root, other.root));
  const all = specs.filter((spec) => isWithin(root, spec));
  const own = all.filter((spec) => !inner.some((other) => isWithin(other.root, spec)));
  return own.length ? own : all.filter((spec) => isWithin(searchedFolder(suite), spec));
}

/** The files that a suite's configuration names as its setup. */
export function setupFilesOf(suite: TestSuite): string[] {
  const listed = suite.config?.setupEntries.flatMap(({ file }) => file ?? []) ?? [];
  if (suite.kind === 'config') return listed;
  const named = optionSets(suite.target)
    .flatMap(({ options }) => [options.main, options.setupFiles, options.providersFile].flat())
    .flatMap((path) => (path && sourceFileAt(optionPath(suite.target, path))) || []);
  return [...new Set([...named, ...listed])];
}

/** The major version of the Angular that is installed for a folder. */
export function angularVersion(folder: string): number | undefined {
  const manifest = installedJson<{ version: string }>(folder, '@angular/core/package.json');
  return manifest && parseInt(manifest.version);
}
