import { join } from 'node:path';
import type { Draft } from './draft';
import { addItem, setValue } from './json';
import { installedFile, relativePath } from './paths';
import { compileWithSpecs, excludeFromProduct, matchesGlob } from './tsconfig';
import { optionSets, type BuilderSuite, type Workspace } from './workspace';

/** The change detection that a test environment provides. */
export type Provider = 'provideZoneChangeDetection' | 'provideZonelessChangeDetection';

/** What a Karma builder does by itself until it is given a `main` file. */
export function testEnvironmentCode(
  folder: string,
  provider: Provider | undefined,
  replaces = false,
): string {
  const modules = provider ? '[BrowserTestingModule, TestModule]' : 'BrowserTestingModule';
  return [
    installedFile(folder, '@angular/localize') && `import '@angular/localize/init';`,
    provider && `import { NgModule, ${provider} } from '@angular/core';`,
    `import { getTestBed } from '@angular/core/testing';`,
    `import { BrowserTestingModule, platformBrowserTesting } from '@angular/platform-browser/testing';`,
    '',
    provider && `@NgModule({ providers: [${provider}()] })\nclass TestModule {}\n`,
    replaces ? 'getTestBed().resetTestEnvironment();' : undefined,
    `getTestBed().initTestEnvironment(${modules}, platformBrowserTesting(), {`,
    '  errorOnUnknownElements: true,',
    '  errorOnUnknownProperties: true,',
    '});',
    '',
  ]
    .filter((line) => line !== undefined)
    .join('\n');
}

/** The unit-test builder ignores `setupFiles` under Karma, so there the setup is a spec file. */
export function setupSpecOf({ target }: BuilderSuite): string {
  return join(target.sourceRoot, 'test-setup.spec.ts');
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
  const stem = join(target.sourceRoot, suite.kind === 'karma' ? 'test' : 'test-setup');
  const file = draft.create(stem, isSpec ? '.spec.ts' : '.ts', code);
  compileWithSpecs(draft, suite, file);
  excludeFromProduct(draft, workspace, suite, file);

  const path = relativePath(target.base, file);
  const edit = (change: (text: string) => string): void => draft.update(target.file, change);
  if (suite.kind === 'karma')
    edit((text) => setValue(text, [...target.at, 'options', 'main'], path));
  else if (!isSpec) edit((text) => addItem(text, [...target.at, 'options', 'setupFiles'], path));
  for (const { options, at } of isSpec ? optionSets(target) : []) {
    if (options.include && !options.include.some((glob) => matchesGlob(glob, path))) {
      edit((text) => addItem(text, [...at, 'include'], path));
    }
  }
  return file;
}
