// A test setup that imports the application's polyfills gets zone.js from a file that it may not edit.
import { dirname, resolve } from 'node:path';
import { placeAt, type Draft } from './draft';
import { relativePath, sourceFileAt } from './paths';
import { isProductPolyfill } from './polyfills';
import { adviceOnForeignFile, setupClosure } from './setup-files';
import { SetupSource } from './setup-source';
import type { TestSuite, Workspace } from './workspace';
import { ZONE_PACKAGE, type SetupTie } from './zoneless-setup';

/** The modules that a file loads, if it does nothing else. */
function onlyModulesOf(source: SetupSource): string[] | undefined {
  const modules = source.modules().filter(({ bareStatement }) => bareStatement);
  return modules.length === source.tree.statements.length
    ? modules.map(({ specifier }) => specifier.text)
    : undefined;
}

/** A specifier of the file `from`, as the file `to` has to write it. */
function rebase(module: string, from: string, to: string): string {
  if (!module.startsWith('.')) return module;
  const path = relativePath(dirname(to), resolve(dirname(from), module));
  return path.startsWith('../') ? path : `./${path}`;
}

/** Replaces each such import with those in the file, but for zone.js, and lists what it replaced. */
export function inlinePolyfills(draft: Draft, workspace: Workspace, suite: TestSuite): SetupTie[] {
  const open = (file: string): SetupSource => new SetupSource(workspace.ts, file, draft.read(file));
  const ties: SetupTie[] = [];
  for (const setup of setupClosure(draft, workspace, suite).map(open)) {
    if (adviceOnForeignFile(workspace, suite, setup) || !setup.isValid()) continue;
    for (const { specifier, bareStatement } of setup.modules()) {
      const file =
        specifier.text.startsWith('.') &&
        sourceFileAt(resolve(dirname(setup.path), specifier.text));
      const modules = file && isProductPolyfill(workspace, file) && onlyModulesOf(open(file));
      if (!bareStatement || !modules || !modules.some((each) => ZONE_PACKAGE.test(each))) continue;
      const statements = modules
        .filter((each) => !ZONE_PACKAGE.test(each))
        .map((each) =>
          bareStatement.getText().replace(specifier.text, () => rebase(each, file, setup.path)),
        );
      if (statements.length) setup.replace(bareStatement, statements.join(setup.styled('\n')));
      else setup.remove(bareStatement);
      ties.push({ ...placeAt(setup.path, setup.text, specifier.getStart()), name: specifier.text });
      draft.write(setup.path, setup.edits.toString());
    }
  }
  return ties;
}
