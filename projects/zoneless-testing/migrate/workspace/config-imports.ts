// Follows a configuration into the workspace's other files, by reading and never by running it.
import { dirname, resolve } from 'node:path';
import type TypeScript from 'typescript';
import { readTextFile } from '../engine';
import { memo, reach } from '../engine/memo';
import { sourceFileAt } from './paths';

type Compiler = typeof TypeScript;
type Node = TypeScript.Node;

/** Each node of a kind, at any depth. */
export function findNodes<T extends TypeScript.Node>(
  node: TypeScript.Node,
  matches: (node: TypeScript.Node) => node is T,
): T[] {
  const found: T[] = [];
  const visit = (each: TypeScript.Node): void => {
    if (matches(each)) found.push(each);
    each.forEachChild(visit);
  };
  visit(node);
  return found;
}

/** The values that a CommonJS file exports under a name, or all of them. */
function commonJsExports(ts: Compiler, source: TypeScript.SourceFile, name?: string): Node[] {
  return findNodes(source, ts.isBinaryExpression).flatMap(
    ({ left, operatorToken, right }): Node[] => {
      const target = /^(?:module\.exports|(?:module\.)?exports\.(\w+))$/.exec(left.getText());
      if (!target || operatorToken.kind !== ts.SyntaxKind.EqualsToken) return [];
      if (target[1]) return !name || name === target[1] ? [right] : [];
      if (!name || !ts.isObjectLiteralExpression(right)) return [right];
      return right.properties.filter((each) => (each.name?.getText() ?? name) === name);
    },
  );
}

/** The exports that the code around a `require()` picks. Undefined stands for the whole module. */
function pickedBy(ts: Compiler, { parent }: TypeScript.CallExpression): (string | undefined)[] {
  if (ts.isPropertyAccessExpression(parent)) return [parent.name.text];
  if (!ts.isVariableDeclaration(parent) || !ts.isObjectBindingPattern(parent.name))
    return [undefined];
  return parent.name.elements.map(({ propertyName, name, dotDotDotToken }) =>
    dotDotDotToken ? undefined : (propertyName ?? name).getText(),
  );
}

/** What declares a name at the top of a file. */
function declared(ts: Compiler, source: TypeScript.SourceFile, name: string): Node[] {
  return source.statements.flatMap((statement): Node[] => {
    if (ts.isExportAssignment(statement)) return name === 'default' ? [statement] : [];
    if (ts.isVariableStatement(statement)) {
      return statement.declarationList.declarations.filter((each) =>
        findNodes(each.name, ts.isIdentifier).some(({ text }) => text === name),
      );
    }
    const candidates: TypeScript.NamedDeclaration[] = ts.isImportDeclaration(statement)
      ? [...findNodes(statement, ts.isImportClause), ...findNodes(statement, ts.isImportSpecifier)]
      : [statement].filter(ts.isFunctionDeclaration);
    return candidates.filter((candidate) => candidate.name?.getText() === name);
  });
}

/**
 * The declarations that a configuration imports or requires, at any distance: a shared base, or a
 * function that builds each project's settings.
 */
export function importedParts(ts: Compiler, config: TypeScript.SourceFile): Node[] {
  const parse = memo((path: string) =>
    ts.createSourceFile(path, readTextFile(path).text, ts.ScriptTarget.Latest, true),
  );
  const exportedBy = (specifier: Node | undefined, name: string | undefined): Node[] => {
    if (!specifier || !ts.isStringLiteralLike(specifier) || !specifier.text.startsWith('.'))
      return [];
    const file = sourceFileAt(resolve(dirname(specifier.getSourceFile().fileName), specifier.text));
    if (!file) return [];
    return [
      ...declared(ts, parse(file), name ?? 'default'),
      ...commonJsExports(ts, parse(file), name === 'default' ? undefined : name),
    ];
  };
  const usedBy = (node: Node): Node[] => {
    if (ts.isImportClause(node) || ts.isImportSpecifier(node)) {
      const name = ts.isImportClause(node) ? 'default' : (node.propertyName ?? node.name).text;
      return exportedBy(ts.findAncestor(node, ts.isImportDeclaration)!.moduleSpecifier, name);
    }
    const required = findNodes(node, ts.isCallExpression)
      .filter(({ expression }) => expression.getText() === 'require')
      .flatMap((call) => pickedBy(ts, call).flatMap((name) => exportedBy(call.arguments[0], name)));
    const named = findNodes(node, ts.isIdentifier).flatMap(({ text }) =>
      declared(ts, node.getSourceFile(), text),
    );
    return [...named, ...required];
  };
  return [...reach<Node>([config], usedBy)].filter((node) => node.getSourceFile() !== config);
}
