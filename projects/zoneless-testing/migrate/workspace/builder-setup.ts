import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { exists } from '../engine/files/file-system';
import type { Draft } from './draft';
import { setValue } from './json';
import { headerFor } from './licence-header';
import { installedFile, matchesGlob, relativePath } from './paths';
import { addToOption, optionSets } from './targets';
import { compileWithSpecs, excludeFromProduct } from './tsconfig';
import { specsOf, type BuilderSuite, type Workspace } from './workspace';

/** The change detection that a test environment provides. */
export type Provider = 'provideZoneChangeDetection' | 'provideZonelessChangeDetection';

/** Whether the installed Karma builder loads `@angular/localize` by itself. Only later releases do. */
function loadsLocalize({ targets }: Workspace, { kind, root, target }: BuilderSuite): boolean {
  if (kind !== 'karma' || !installedFile(root, '@angular/localize')) return false;
  const { builderMode = 'browser' } = target.options;
  const build = targets.find(({ project, name }) => project === target.project && name === 'build');
  const usesEsbuild =
    target.builder.startsWith('@angular/build:') ||
    builderMode === 'application' ||
    (builderMode === 'detect' && /:(application|browser-esbuild)$/.test(build?.builder ?? ''));
  const builder = installedFile(
    root,
    usesEsbuild
      ? '@angular/build/src/builders/karma/application_builder.js'
      : '@angular-devkit/build-angular/src/builders/karma/browser_builder.js',
  );
  return !!builder && readFileSync(builder, 'utf8').includes(`import '@angular/localize/init'`);
}

/** What a Karma builder does by itself until it is given a `main` file. */
export function testEnvironmentCode(
  workspace: Workspace,
  suite: BuilderSuite,
  provider: Provider | undefined,
): string {
  const modules = provider ? '[BrowserTestingModule, TestModule]' : 'BrowserTestingModule';
  return [
    loadsLocalize(workspace, suite) ? `import '@angular/localize/init';` : undefined,
    provider && `import { NgModule, ${provider} } from '@angular/core';`,
    `import { getTestBed } from '@angular/core/testing';`,
    `import { BrowserTestingModule, platformBrowserTesting } from '@angular/platform-browser/testing';`,
    '',
    provider && `@NgModule({ providers: [${provider}()] })\nclass TestModule {}\n`,
    // This builder has no `main`, and so has started an environment already.
    suite.kind === 'unit-test' ? 'getTestBed().resetTestEnvironment();' : undefined,
    `getTestBed().initTestEnvironment(${modules}, platformBrowserTesting(), {`,
    '  errorOnUnknownElements: true,',
    '  errorOnUnknownProperties: true,',
    '});',
    '',
  ]
    .filter((line) => line !== undefined)
    .join('\n');
}

/** A project with no `src` folder keeps its sources in its root. */
function setupFolderOf({ target }: BuilderSuite): string {
  return exists(target.sourceRoot) ? target.sourceRoot : target.root;
}

/** The unit-test builder ignores `setupFiles` under Karma, so there the setup is a spec file. */
export function setupSpecOf(suite: BuilderSuite): string {
  return join(setupFolderOf(suite), 'test-setup.spec.ts');
}

/**
 * Creates a setup file that a builder bundles with the specs. As a polyfill it would be bundled
 * apart, with a copy of Angular and a TestBed of its own.
 */
export function createSetupFile(
  draft: Draft,
  workspace: Workspace,
  suite: BuilderSuite,
  code: string,
): string {
  const { target } = suite;
  const isSpec = suite.kind === 'unit-test' && suite.runner === 'jasmine';
  const folder = setupFolderOf(suite);
  const stem = join(folder, suite.kind === 'karma' ? 'test' : 'test-setup');
  const header = headerFor(folder, specsOf(workspace, suite));
  const file = draft.create(stem, isSpec ? '.spec.ts' : '.ts', header + code);
  compileWithSpecs(draft, suite, file);
  excludeFromProduct(draft, workspace, suite, file);

  const path = relativePath(target.base, file);
  const sets = optionSets(target);
  if (suite.kind === 'karma') {
    draft.update(target.file, (text) => setValue(text, [...target.at, 'options', 'main'], path));
  } else if (!isSpec) {
    addToOption(draft, target, sets[0]!, 'setupFiles', path);
  }
  for (const set of isSpec ? sets : []) {
    if (set.options.include?.every((glob) => !matchesGlob(glob, path))) {
      addToOption(draft, target, set, 'include', path);
    }
  }
  return file;
}
