// What a move to another runner, as by Angular's `migrate-karma-to-vitest`, leaves behind in a setup file.
import type TypeScript from 'typescript';
import type { Draft } from './draft';
import { findNodes } from './config-imports';
import { setupClosure } from './setup-files';
import { SetupSource } from './setup-source';
import type { TestSuite, Workspace } from './workspace';

const ENTRY_POINT = /^zoneless-testing\/(jasmine|jest|vitest)$/;
/** The environment that the unit-test builder starts by itself. */
const BUILDERS_OWN =
  /^getTestBed\(\)\.initTestEnvironment\((Browser\w*TestingModule|\[Browser\w*TestingModule,(\w+),?\]),platformBrowser\w*Testing\(\),\{errorOnUnknownElements:true,errorOnUnknownProperties:true,?\},?\)$/;

/** Points a suite's setup at the entry point of its own runner. Gives the files that had another's. */
export function correctEntryPoint(draft: Draft, workspace: Workspace, suite: TestSuite): string[] {
  const module = `zoneless-testing/${suite.runner}`;
  const isShared = (file: string): boolean =>
    workspace.suites.some(
      (other) =>
        other.runner !== suite.runner && setupClosure(draft, workspace, other).includes(file),
    );
  const sources = setupClosure(draft, workspace, suite).map(
    (file) => new SetupSource(workspace.ts, file, draft.read(file)),
  );
  return sources.flatMap((source) => {
    const uses = source.modules().filter(({ specifier }) => ENTRY_POINT.test(specifier.text));
    const wrong = uses.filter(({ specifier }) => specifier.text !== module);
    if (!wrong.length || !source.isValid() || isShared(source.path)) return [];
    for (const { specifier, bareStatement } of wrong) {
      if (bareStatement && wrong.length < uses.length) source.remove(bareStatement);
      else source.redirect(specifier, module);
    }
    draft.write(source.path, source.edits.toString());
    return [source.path];
  });
}

/**
 * Angular's schematic makes Karma's `main` a setup file of a builder that starts the test environment
 * itself, where a second start throws. One that adds nothing goes; any other first resets the builder's.
 */
export function startEnvironmentOnce(
  draft: Draft,
  workspace: Workspace,
  suite: TestSuite,
): string[] {
  if (suite.kind !== 'unit-test' || suite.runner !== 'vitest') return [];
  return setupClosure(draft, workspace, suite).filter((file) => {
    const source = new SetupSource(workspace.ts, file, draft.read(file));
    const { ts } = source;
    const [call] = source.calls('initTestEnvironment');
    if (!call || !ts.isPropertyAccessExpression(call.expression) || !source.isValid()) return false;
    const statement = call.parent;
    if (!ts.isSourceFile(statement.parent) || source.calls('resetTestEnvironment').length)
      return false;
    const needless = needlessParts(source, call);
    if (needless) {
      removeWithImports(source, needless);
    } else {
      const reset = `${call.expression.expression.getText()}.resetTestEnvironment();\n`;
      source.edits.appendRight(statement.getStart(), source.styled(reset));
    }
    const text = source.edits.toString();
    draft.write(
      file,
      needless ? text.replace(/(\r?\n){3,}/g, '$1$1').replace(/(\r?\n)+$/, '$1') : text,
    );
    return true;
  });
}

function needlessParts(
  source: SetupSource,
  call: TypeScript.CallExpression,
): TypeScript.Node[] | undefined {
  const bare = (node: TypeScript.Node): string => node.getText().replace(/\s/g, '');
  const match = BUILDERS_OWN.exec(bare(call));
  if (!match) return undefined;
  if (!match[2]) return [call.parent];
  // The builder provides either kind of change detection, by whether zone.js is loaded.
  const declaration = new RegExp(
    `^@NgModule\\(\\{providers:\\[provideZone(less)?ChangeDetection\\(\\),?\\],?\\}\\)class${match[2]}\\{\\}$`,
  );
  const module = source.tree.statements.find((statement) => declaration.test(bare(statement)));
  return module && [module, call.parent];
}

function removeWithImports(source: SetupSource, nodes: TypeScript.Node[]): void {
  const { ts, tree } = source;
  const isInside = (use: TypeScript.Node, parts: TypeScript.Node[]): boolean =>
    parts.some(({ pos, end }) => pos <= use.pos && use.end <= end);
  for (const node of nodes) source.remove(node);
  for (const declaration of tree.statements.filter(ts.isImportDeclaration)) {
    const specifiers = findNodes(declaration, ts.isImportSpecifier);
    const kept = specifiers.filter(({ name }) =>
      source.identifiers(name.text).some((use) => !isInside(use, [declaration, ...nodes])),
    );
    if (kept.length === specifiers.length) continue;
    if (kept.length)
      source.replace(kept[0]!.parent, `{ ${kept.map((each) => each.getText()).join(', ')} }`);
    else source.remove(declaration);
  }
}
