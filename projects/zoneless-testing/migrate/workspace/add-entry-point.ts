import { createSetupFile, testEnvironmentCode, type Provider } from './builder-setup';
import { correctEntryPoint, startEnvironmentOnce } from './change-of-runner';
import type { Draft } from './draft';
import { relativePath } from './paths';
import { findSetupTies } from './remove-zone';
import { closureOf, setupListsOf } from './setup-files';
import { SetupSource } from './setup-source';
import { addMatcherTypes } from './tsconfig';
import {
  angularVersion,
  setupFilesOf,
  type BuilderSuite,
  type TestSuite,
  type Workspace,
} from './workspace';

/** What became of one suite. */
export interface Wiring {
  done: boolean;
  message: string;
}

/** The provider that keeps the change detection that a Karma builder chose by itself. */
function currentProvider(workspace: Workspace, suite: BuilderSuite): Provider | undefined {
  if (!findSetupTies(workspace, suite).length) return 'provideZonelessChangeDetection';
  // Zones are Angular 20's default. Naming them there would clash with specs that are zoneless.
  return (angularVersion(suite.root) ?? 20) < 21 ? undefined : 'provideZoneChangeDetection';
}

function importerOf(
  draft: Draft,
  workspace: Workspace,
  files: string[],
  module: string,
): string | undefined {
  return closureOf(draft, workspace, files).find((file) =>
    new SetupSource(workspace.ts, file, draft.read(file))
      .modules()
      .some(({ specifier }) => specifier.text === module),
  );
}

/** Whether each configuration of a suite imports the entry point for its runner. */
export function importsEntryPoint(draft: Draft, workspace: Workspace, suite: TestSuite): boolean {
  const module = `zoneless-testing/${suite.runner}`;
  return setupListsOf(draft, suite).every((files) => importerOf(draft, workspace, files, module));
}

/**
 * Makes a suite import the library's entry point for its runner before its specs, in each configuration.
 * @param losesZone Whether the draft takes zone.js out of the suite.
 */
export function addEntryPoint(
  draft: Draft,
  workspace: Workspace,
  suite: TestSuite,
  losesZone = false,
): Wiring[] {
  const module = `zoneless-testing/${suite.runner}`;
  const open = (file: string): SetupSource => new SetupSource(workspace.ts, file, draft.read(file));
  const report = (file: string, verb: string): Wiring => ({
    done: true,
    message: `${suite.name}: ${relativePath(workspace.root, file)} ${verb} '${module}'.`,
  });
  const corrected = correctEntryPoint(draft, workspace, suite);
  const wire = (files: string[]): Wiring => {
    const wired = importerOf(draft, workspace, files, module);
    if (wired) return report(wired, corrected.includes(wired) ? 'now imports' : 'already imports');

    let file = files.at(-1);
    if (!file && suite.kind === 'unit-test') {
      return report(
        createSetupFile(draft, workspace, suite, `import '${module}';\n`),
        'now imports',
      );
    }
    if (!file && suite.kind === 'karma') {
      const provider = losesZone
        ? 'provideZonelessChangeDetection'
        : currentProvider(workspace, suite);
      const code = testEnvironmentCode(workspace, suite, provider);
      file = createSetupFile(draft, workspace, suite, code);
    }
    if (!file) {
      const option = suite.runner === 'jest' ? 'setupFilesAfterEnv' : 'test.setupFiles';
      const message = `${suite.name}: no setup file was found. List one under \`${option}\` in the runner's configuration, and put \`import '${module}';\` in it.`;
      return { done: false, message };
    }
    const rival = workspace.suites.find(
      (other) => other.runner !== suite.runner && setupFilesOf(other).includes(file),
    );
    if (rival) {
      const message = `${suite.name}: ${relativePath(workspace.root, file)} is also the setup file of ${rival.name}, whose runner cannot load '${module}'. Delete the configuration that is out of use, or give each its own file, and run this again.`;
      return { done: false, message };
    }
    const source = open(file);
    source.assertValid();
    source.addImport(module);
    draft.write(file, source.edits.toString());
    addMatcherTypes(draft, suite, file, module);
    return report(file, 'now imports');
  };
  const restarted = startEnvironmentOnce(draft, workspace, suite).map((file) => ({
    done: true,
    message: `${suite.name}: ${relativePath(workspace.root, file)} no longer starts a second test environment beside the builder's.`,
  }));
  return [...setupListsOf(draft, suite).map(wire), ...restarted];
}
