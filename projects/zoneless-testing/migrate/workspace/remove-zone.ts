import { basename, dirname, resolve } from 'node:path';
import { createSetupFile, setupSpecOf, testEnvironmentCode } from './builder-setup';
import { Draft, placeAt } from './draft';
import { nodeAt, setValue } from './json';
import { installedJson, isWithin, sourceFileAt } from './paths';
import { isProductPolyfill, PolyfillRemoval } from './polyfills';
import { SetupSource } from './setup-source';
import {
  angularVersion,
  setupFilesOf,
  type BuilderSuite,
  type TestSuite,
  type Workspace,
} from './workspace';
import {
  addZonelessProvider,
  loadsZone,
  makeZoneless,
  providesZoneless,
  resetAfterEachTest,
  type SetupTie,
} from './zoneless-setup';

/** A suite's setup files, and the files that they import by a relative path. */
export function setupClosure(draft: Draft, { ts }: Workspace, suite: TestSuite): string[] {
  const files = new Set(setupFilesOf(suite));
  if (suite.kind === 'unit-test' && draft.exists(setupSpecOf(suite))) files.add(setupSpecOf(suite));
  for (const file of files) {
    for (const { specifier } of new SetupSource(ts, file, draft.read(file)).modules()) {
      const imported =
        specifier.text.startsWith('.') && sourceFileAt(resolve(dirname(file), specifier.text));
      if (imported) files.add(imported);
    }
  }
  return [...files];
}

function cleanSetupFile(
  draft: Draft,
  workspace: Workspace,
  suite: TestSuite,
  file: string,
): SetupTie[] {
  const source = new SetupSource(workspace.ts, file, draft.read(file));
  const ties = makeZoneless(source);
  const refuse = (advice: string): SetupTie[] => ties.map((tie) => ({ ...tie, advice }));
  if (!isWithin(workspace.root, file))
    return refuse('Run this from a folder that holds this file.');
  const isForTests =
    setupFilesOf(suite).includes(file) ||
    /test|spec|jest/i.test(basename(file)) ||
    source.modules().some(({ specifier }) => /\/testing$|jest|vitest/.test(specifier.text));
  if (!isForTests || isProductPolyfill(workspace, file)) {
    return refuse('The application may use this file too. Stop importing it in the test setup.');
  }
  if (ties.length) draft.write(file, source.edits.toString());
  return ties;
}

/** @angular-builders/jest brings its own setup file, which its `zoneless` option chooses. */
function cleanJestBuilder(draft: Draft, { target }: BuilderSuite): SetupTie[] {
  if (!target.builder.startsWith('@angular-builders/')) return [];
  type Schema = { properties: { zoneless?: { default?: boolean } } };
  const option = installedJson<Schema>(target.root, '@angular-builders/jest/dist/schema.json')
    ?.properties.zoneless;
  if (target.options.zoneless ?? option?.default) return [];
  const text = draft.original(target.file);
  const tie = {
    ...placeAt(target.file, text, nodeAt(text, target.at)!.offset),
    name: target.builder,
  };
  if (!option && target.options.zoneless === undefined) {
    return [{ ...tie, advice: 'Update this builder to a version that has the `zoneless` option.' }];
  }
  draft.update(target.file, (json) => setValue(json, [...target.at, 'options', 'zoneless'], true));
  return [tie];
}

/** Without zone.js, Angular 20's TestBed fails with NG0908 unless it is given the zoneless provider. */
function provideZoneless(draft: Draft, workspace: Workspace, suite: TestSuite): boolean {
  // These builders add the provider themselves.
  if (suite.kind === 'jest-builder' || (suite.kind === 'unit-test' && suite.runner === 'vitest'))
    return true;
  const sources = setupClosure(draft, workspace, suite).map(
    (file) => new SetupSource(workspace.ts, file, draft.read(file)),
  );
  if (sources.some(providesZoneless)) return true;
  const edited = sources.find(addZonelessProvider);
  if (edited) draft.write(edited.path, edited.edits.toString());
  if (edited) return true;
  if (suite.kind === 'config' || suite.target.options.main) return false;
  const code = testEnvironmentCode(
    suite.root,
    'provideZonelessChangeDetection',
    suite.kind === 'unit-test',
  );
  createSetupFile(draft, workspace, suite, code);
  return true;
}

/**
 * Takes zone.js out of a suite's configuration and setup files, and lists what it found.
 * If any tie has `advice`, the suite would not run with these edits: discard the draft.
 */
export function removeZone(draft: Draft, workspace: Workspace, suite: TestSuite): SetupTie[] {
  const ties = setupClosure(draft, workspace, suite).flatMap((file) =>
    cleanSetupFile(draft, workspace, suite, file),
  );
  if (suite.kind === 'config') {
    for (const { path, line, column, text } of suite.config.setupEntries) {
      const advice = 'Move this entry into a setup file of your own, as an import.';
      if (loadsZone(text)) ties.push({ path, line, column, name: text, advice });
    }
  } else {
    ties.push(...new PolyfillRemoval(draft, workspace, suite).run().ties);
    if (suite.kind === 'jest-builder') ties.push(...cleanJestBuilder(draft, suite));
  }
  const [first] = ties;
  for (const file of first && suite.runner === 'jasmine'
    ? setupClosure(draft, workspace, suite)
    : []) {
    const source = new SetupSource(workspace.ts, file, draft.read(file));
    if (resetAfterEachTest(source)) draft.write(file, source.edits.toString());
  }
  if (
    first &&
    (angularVersion(suite.root) ?? 20) < 21 &&
    !provideZoneless(draft, workspace, suite)
  ) {
    first.advice ??=
      'On Angular 20, first add provideZonelessChangeDetection() to the test environment in a setup file.';
  }
  return ties;
}

/** What loads or needs zone.js in a suite's configuration and setup files. */
export function findSetupTies(workspace: Workspace, suite: TestSuite): SetupTie[] {
  return removeZone(new Draft(), workspace, suite);
}
