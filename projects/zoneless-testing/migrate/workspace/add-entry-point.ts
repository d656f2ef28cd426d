import { createSetupFile, setupSpecOf, testEnvironmentCode, type Provider } from './builder-setup';
import type { Draft } from './draft';
import { relativePath } from './paths';
import { findSetupTies, setupClosure } from './remove-zone';
import { SetupSource } from './setup-source';
import { compileWithSpecs } from './tsconfig';
import {
  angularVersion,
  optionPath,
  type BuilderSuite,
  type TestSuite,
  type Workspace,
} from './workspace';

/** What became of one suite. */
export interface Wiring {
  done: boolean;
  message: string;
}

function existingSetupFile(draft: Draft, suite: TestSuite): string | undefined {
  if (suite.kind === 'config') {
    return suite.config.setupEntries.findLast(({ file, hasHooks }) => file && hasHooks)?.file;
  }
  const { main, setupFiles } = suite.target.options;
  const named = suite.kind === 'karma' ? main : setupFiles?.at(-1);
  const file =
    suite.kind === 'unit-test' && suite.runner === 'jasmine'
      ? setupSpecOf(suite)
      : named && optionPath(suite.target, named);
  return file && draft.exists(file) ? file : undefined;
}

/** The provider that keeps the change detection that a Karma builder chose by itself. */
function currentProvider(workspace: Workspace, suite: BuilderSuite): Provider | undefined {
  if (!findSetupTies(workspace, suite).length) return 'provideZonelessChangeDetection';
  // Zones are Angular 20's default. Naming them there would clash with specs that are zoneless.
  return (angularVersion(suite.root) ?? 20) < 21 ? undefined : 'provideZoneChangeDetection';
}

/** Makes a suite import the library's entry point for its runner before its specs. */
export function addEntryPoint(draft: Draft, workspace: Workspace, suite: TestSuite): Wiring {
  const module = `zoneless-testing/${suite.runner}`;
  const open = (file: string): SetupSource => new SetupSource(workspace.ts, file, draft.read(file));
  const report = (file: string, verb: string): Wiring => ({
    done: true,
    message: `${suite.name}: ${relativePath(workspace.root, file)} ${verb} '${module}'.`,
  });

  const wired = setupClosure(draft, workspace, suite).find((file) =>
    open(file)
      .modules()
      .some(({ specifier }) => specifier.text === module),
  );
  if (wired) return report(wired, 'already imports');

  let file = existingSetupFile(draft, suite);
  if (!file && (suite.kind === 'karma' || suite.kind === 'unit-test')) {
    const code =
      suite.kind === 'karma'
        ? testEnvironmentCode(suite.root, currentProvider(workspace, suite))
        : `import '${module}';\n`;
    file = createSetupFile(draft, workspace, suite, code);
    if (suite.kind === 'unit-test') return report(file, 'now imports');
  }
  if (!file) {
    const option = suite.runner === 'jest' ? 'setupFilesAfterEnv' : 'test.setupFiles';
    const message = `${suite.name}: no setup file was found. List one under \`${option}\` in the runner's configuration, and put \`import '${module}';\` in it.`;
    return { done: false, message };
  }
  const source = open(file);
  source.assertValid();
  source.addImport(module);
  draft.write(file, source.edits.toString());
  compileWithSpecs(draft, suite, file);
  return report(file, 'now imports');
}
