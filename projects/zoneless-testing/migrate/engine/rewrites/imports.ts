import type TS from 'typescript';
import { ANGULAR_TESTING, LIBRARY, REPLACED_HELPERS, type ExportUse } from '../analysis/apis';
import { importedName, moduleOf } from '../analysis/symbols';
import { findAll, hasModifier, isAssignment, isPlainPath, rootOf } from '../analysis/syntax';
import { append, memo } from '../memo';
import { ts } from '../project/compiler';
import type { Project } from '../analysis/project';
import type { FileRewrite } from './rewrite';

/**
 * Points uses of Angular's helpers at this library's. An import moves as a whole where it can;
 * where some of its uses stay on zone.js, the converted ones get a name of their own.
 */
export function switchToLibrary(project: Project, file: FileRewrite, uses: ExportUse[]): void {
  const { symbols } = project;
  const byImport = new Map<TS.Declaration | undefined, ExportUse[]>();
  for (const use of uses) append(byImport, symbols.localDeclarationOf(rootOf(use.node)), use);
  const renamed: ExportUse[] = [];
  for (const [declaration, own] of byImport) {
    const nodes = new Set(own.map(({ node }) => node));
    if (
      declaration &&
      ts.isImportSpecifier(declaration) &&
      symbols.localUsesOf(declaration).every((use) => nodes.has(use) || file.released.has(use))
    ) {
      file.imports.set(declaration.name.text, own[0]!.name);
    } else {
      renamed.push(...own);
    }
    for (const node of nodes) file.released.add(rootOf(node));
  }
  for (const { node, name } of renamed) {
    const key = ts.isShorthandPropertyAssignment(node.parent) ? `${node.getText()}: ` : '';
    file.replaceNode(node, key + file.libraryName(name));
  }
  for (const edit of file.afterImports) edit();
}

/** Removes the imports of Angular's helpers that nothing uses: they only invite a new use. */
export function removeUnusedHelpers({ symbols }: Project, file: FileRewrite): void {
  const specifiers = file.source.statements.filter(ts.isImportDeclaration).flatMap(namedImportsOf);
  for (const specifier of specifiers) {
    const isHelper =
      moduleOf(specifier) === ANGULAR_TESTING && REPLACED_HELPERS.includes(importedName(specifier));
    if (isHelper && !symbols.localUsesOf(specifier).length) file.remove(specifier);
  }
}

/** Removes some code, and notes that the names in it are no longer used there. */
export function removeCode(file: FileRewrite, node: TS.Node): void {
  file.remove(node);
  for (const name of findAll(node, ts.isIdentifier)) file.released.add(name);
}

/** Removes what the edits have left unused, which `noUnusedLocals` refuses, and adds the imports. */
export function finishImports(project: Project, file: FileRewrite): void {
  const { symbols } = project;
  const usesOf = memo((declaration: TS.Declaration) => symbols.localUsesOf(declaration));
  // The set grows while it is walked; a declaration is looked at again with each use that goes.
  for (const name of file.released) {
    const declaration = symbols.localDeclarationOf(name);
    if (!declaration || declaration.getSourceFile() !== file.source) continue;
    const removable = removablePart(declaration);
    if (!removable || file.isRemoved(removable)) continue;
    const left = usesOf(declaration).filter((use) => !file.released.has(use));
    // A variable that is only written to counts as unused too.
    const writes = left.map(plainAssignmentTo).filter((write) => write !== undefined);
    if (writes.length === left.length) {
      for (const node of [removable, ...writes]) removeCode(file, node);
    }
  }
  writeAngularImports(file);
  writeImports(file);
}

function writeAngularImports(file: FileRewrite): void {
  const names = [...file.angularImports].sort(byName);
  if (!names.length) return;
  const existing = keptImportsOf(file, '@angular/core');
  const code = `import { ${names.join(', ')} } from ${file.quote}@angular/core${file.quote}`;
  if (existing) addSpecifiers(file, existing, names);
  else file.insert(file.source.statements[0]!.getStart(), code + file.semicolon + file.newline);
}

function plainAssignmentTo(use: TS.Node): TS.Node | undefined {
  const { parent } = use;
  return isAssignment(parent) &&
    parent.left === use &&
    isPlainPath(parent.right) &&
    ts.isExpressionStatement(parent.parent)
    ? parent.parent
    : undefined;
}

function removablePart(declaration: TS.Declaration): TS.Node | undefined {
  if (ts.isImportSpecifier(declaration)) return declaration;
  if (ts.isNamespaceImport(declaration)) {
    return declaration.parent.name ? undefined : declaration.parent.parent;
  }
  const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  const isWhole = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations.length === 1
    : ts.isClassDeclaration(statement) || ts.isFunctionDeclaration(statement);
  return isWhole && !hasModifier(statement, ts.SyntaxKind.ExportKeyword) ? statement : undefined;
}

function namedImportsOf(declaration: TS.ImportDeclaration): readonly TS.ImportSpecifier[] {
  const bindings = declaration.importClause?.namedBindings;
  return bindings && ts.isNamedImports(bindings) ? bindings.elements : [];
}

/** Adds names to an import that keeps some of its own. Each goes where a sorted list has it. */
function addSpecifiers(file: FileRewrite, kept: TS.ImportSpecifier[], names: string[]): void {
  const last = kept.at(-1)!;
  const { text } = file.source;
  const isOnOwnLine = text.slice(last.pos, last.getStart()).includes('\n');
  const gap = isOnOwnLine ? file.newline + file.indentAt(last.getStart()) : ' ';
  for (const name of names) {
    const next = kept.find((specifier) => byName(name, specifier.getText()) < 0);
    if (next) file.insert(next.getStart(), `${name},${gap}`);
    else file.insert(last.end, `,${gap}${name}`);
  }
}

function byName(a: string, b: string): number {
  const [one, other] = [a.toLowerCase(), b.toLowerCase()];
  return Number(one > other) - Number(one < other);
}

/** The import that a new one of a package follows: the last of a package, or else the last of all. */
export function importAnchor(imports: TS.ImportDeclaration[]): TS.ImportDeclaration | undefined {
  return imports.findLast((each) => !moduleOf(each).startsWith('.')) ?? imports.at(-1);
}

function writeImports(file: FileRewrite): void {
  const declarations = file.source.statements.filter(ts.isImportDeclaration);
  const emptied = declarations.filter((declaration) => {
    const specifiers = namedImportsOf(declaration);
    return (
      specifiers.length &&
      !declaration.importClause?.name &&
      specifiers.every((specifier) => file.isRemoved(specifier))
    );
  });
  const names = [...file.imports]
    .map(([local, name]) => (local === name ? name : `${name} as ${local}`))
    .sort(byName);
  const existing = keptImportsOf(file, LIBRARY);
  const code = `import { ${names.join(', ')} } from ${file.quote}${LIBRARY}${file.quote}`;
  if (names.length && existing) {
    addSpecifiers(file, existing, names);
  } else if (names.length) {
    const kept = declarations.filter((d) => !file.isRemoved(d) && !emptied.includes(d));
    const own = emptied.findIndex((d) => moduleOf(d) === LIBRARY);
    const [replaced] = emptied.splice(Math.max(own, 0), 1);
    const anchor = importAnchor(kept);
    if (replaced) file.replaceWhole(replaced, code + file.semicolon);
    else if (anchor) file.appendStatement(anchor, code);
    else file.insert(file.source.statements[0]!.getStart(), code + file.semicolon + file.newline);
  }
  for (const declaration of emptied) file.remove(declaration);
}

/** The names that stay in a file's first import of a module's values. */
function keptImportsOf(file: FileRewrite, module: string): TS.ImportSpecifier[] | undefined {
  return file.source.statements
    .filter(ts.isImportDeclaration)
    .filter((d) => moduleOf(d) === module && !d.importClause?.isTypeOnly)
    .map((d) => namedImportsOf(d).filter((specifier) => !file.isRemoved(specifier)))
    .find((specifiers) => specifiers.length);
}

/** Imports `beforeEach` beside `describe`, where that is no global. */
export function importHook(
  { symbols }: Project,
  file: FileRewrite,
  suite: TS.CallExpression,
): void {
  const [name] = findAll(suite.expression, ts.isIdentifier);
  const specifier = symbols.localDeclarationOf(name!);
  const isImported = symbols
    .namesIn(file.source, 'beforeEach')
    .some(({ parent }) => ts.isImportSpecifier(parent));
  if (
    specifier &&
    ts.isImportSpecifier(specifier) &&
    !isImported &&
    file.isFirst(file.source, 'hook')
  ) {
    file.insert(specifier.getStart(), 'beforeEach, ');
  }
}
