import { LIBRARY } from '../analysis/apis';
import { importedName, moduleOf } from '../analysis/symbols';
import { expressionOf, findAll } from '../analysis/syntax';
import { ts } from '../project/compiler';
import { finishImports } from '../rewrites/imports';
import { aliasOf, type Rewrite } from '../rewrites/rewrite';

/** Text that may be an import under the name that `aliasOf` gives. */
export const ALIAS = / as zoneless[A-Z]/;

/** Gives `zonelessTick` and its kin their plain names back, once nothing else in the file has those. */
export function restorePlainNames(rewrite: Rewrite): void {
  const { project } = rewrite;
  const { symbols } = project;
  for (const source of project.files.filter(({ text }) => ALIAS.test(text))) {
    const file = rewrite.at(source);
    const specifiers = source.statements
      .filter((statement) => moduleOf(statement) === LIBRARY)
      .flatMap((statement) => findAll(statement, ts.isImportSpecifier));
    for (const specifier of specifiers) {
      const name = importedName(specifier);
      if (specifier.name.text !== aliasOf(name)) continue;
      const twin = specifiers.find((other) => other.name.text === name);
      const isTaken = symbols
        .namesIn(source, name)
        .filter((use) => use !== specifier.propertyName && expressionOf(use) === use)
        .some((use) => !twin || symbols.localDeclarationOf(use) !== twin);
      const uses = symbols.localUsesOf(specifier);
      const isKey = uses.some(
        ({ parent }) => ts.isShorthandPropertyAssignment(parent) || ts.isExportSpecifier(parent),
      );
      if (isTaken || isKey) continue;
      for (const use of uses) file.replaceNode(use, name);
      if (twin) file.remove(specifier);
      else file.replaceNode(specifier, name);
    }
    finishImports(project, file);
  }
}
