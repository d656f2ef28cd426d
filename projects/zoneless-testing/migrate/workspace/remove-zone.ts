import type { FileChange } from '../engine';
import { createSetupFile, testEnvironmentCode } from './builder-setup';
import { Draft, placeAt } from './draft';
import { inlinePolyfills } from './imported-polyfills';
import { nodeAt, setValue } from './json';
import { installedJson } from './paths';
import { PolyfillRemoval } from './polyfills';
import { adviceOnForeignFile, setupClosure } from './setup-files';
import { SetupSource } from './setup-source';
import { angularVersion, type BuilderSuite, type TestSuite, type Workspace } from './workspace';
import {
  addZonelessProvider,
  loadsZone,
  makeZoneless,
  providesZoneless,
  resetAfterEachTest,
  type SetupTie,
} from './zoneless-setup';

function cleanSetupFile(
  draft: Draft,
  workspace: Workspace,
  suite: TestSuite,
  file: string,
): SetupTie[] {
  const source = new SetupSource(workspace.ts, file, draft.read(file));
  const ties = makeZoneless(source);
  const advice = adviceOnForeignFile(workspace, suite, source);
  if (advice) return ties.map((tie) => ({ ...tie, advice }));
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
    const advice =
      (angularVersion(target.root) ?? 20) < 21
        ? 'This builder always loads zone.js, and has no release for Angular 20 that does not. Remove this target and run Jest directly, or update both to 21.'
        : 'Update this builder to 21 or later, which has the `zoneless` option.';
    return [{ ...tie, advice }];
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
  const code = testEnvironmentCode(workspace, suite, 'provideZonelessChangeDetection');
  createSetupFile(draft, workspace, suite, code);
  return true;
}

/** Keeps a zoneless fixture from rendering between two tests of a Karma run. */
export function endFixturesWithTests(draft: Draft, workspace: Workspace, suite: TestSuite): void {
  for (const file of suite.runner === 'jasmine' ? setupClosure(draft, workspace, suite) : []) {
    const source = new SetupSource(workspace.ts, file, draft.read(file));
    if (resetAfterEachTest(source)) draft.write(file, source.edits.toString());
  }
}

/**
 * Takes zone.js out of a suite's configuration and setup files, and lists what it found.
 * If any tie has `advice`, the suite would not run with these edits: discard the draft.
 */
export function removeZone(draft: Draft, workspace: Workspace, suite: TestSuite): SetupTie[] {
  const ties = inlinePolyfills(draft, workspace, suite);
  for (const file of setupClosure(draft, workspace, suite))
    ties.push(...cleanSetupFile(draft, workspace, suite, file));
  for (const { path, line, column, text } of suite.config?.setupEntries ?? []) {
    const advice = 'Move this entry into a setup file of your own, as an import.';
    if (loadsZone(text)) ties.push({ path, line, column, name: text, advice });
  }
  if (suite.kind !== 'config') {
    ties.push(...new PolyfillRemoval(draft, workspace, suite).run().ties);
    if (suite.kind === 'jest-builder') ties.push(...cleanJestBuilder(draft, suite));
  }
  const [first] = ties;
  if (first) endFixturesWithTests(draft, workspace, suite);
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
export function findSetupTies(
  workspace: Workspace,
  suite: TestSuite,
  planned?: readonly FileChange[],
): SetupTie[] {
  return removeZone(new Draft(planned), workspace, suite);
}
