import type { Rule, Scope, SourceCode } from 'eslint';
import type * as ES from 'estree';

/** Any kind of function. */
export type FunctionNode =
  ES.FunctionDeclaration | ES.FunctionExpression | ES.ArrowFunctionExpression;

/** An export of another module. `name` is `*` for its namespace. */
export interface Imported {
  module: string;
  name: string;
}

const TRANSPARENT = /^(ChainExpression|TS(NonNull|As|Satisfies)Expression|TSTypeAssertion)$/;

/** A node's parent. ESLint links every node before it runs a rule. */
export function parentOf(node: ES.Node): ES.Node {
  return (node as Rule.Node).parent as ES.Node;
}

/** The expression inside any `!`, `as` or `?.` wrapper. */
export function unwrap(node: ES.Node): ES.Node {
  return TRANSPARENT.test(node.type) ? unwrap((node as ES.ChainExpression).expression) : node;
}

/** The outermost `!`, `as` or `?.` wrapper around an expression, or the expression itself. */
export function withWrappers(node: ES.Node): ES.Node {
  return TRANSPARENT.test(parentOf(node).type) ? withWrappers(parentOf(node)) : node;
}

/** Whether a node is a function. */
export function isFunction(node: ES.Node): node is FunctionNode {
  return /^(FunctionDeclaration|(Arrow)?FunctionExpression)$/.test(node.type);
}

/** The function that a node is directly in. */
export function enclosingFunction(node: ES.Node): FunctionNode | undefined {
  for (let at = parentOf(node); at; at = parentOf(at)) if (isFunction(at)) return at;
  return undefined;
}

/** The text of an identifier or a string literal. */
export function nameOf(node: ES.Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  return node.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;
}

/** Splits `object.name` or `object['name']`. */
export function memberOf(node: ES.Node): { object: ES.Node; name: string } | undefined {
  const member = unwrap(node);
  if (member.type !== 'MemberExpression') return undefined;
  if (member.computed && member.property.type !== 'Literal') return undefined;
  const name = nameOf(member.property);
  return name === undefined ? undefined : { object: unwrap(member.object), name };
}

/** The variable that an identifier refers to. */
export function variableOf(source: SourceCode, node: ES.Node): Scope.Variable | undefined {
  if (node.type !== 'Identifier') return undefined;
  for (let scope: Scope.Scope | null = source.getScope(node); scope; scope = scope.upper) {
    const variable = scope.set.get(node.name);
    if (variable) return variable;
  }
  return undefined;
}

/** The import that an expression names, through aliases and namespaces. */
export function importOf(source: SourceCode, node: ES.Node): Imported | undefined {
  const member = memberOf(node);
  if (member) {
    const namespace = importOf(source, member.object);
    return namespace?.name === '*' ? { module: namespace.module, name: member.name } : undefined;
  }
  const definition = variableOf(source, unwrap(node))?.defs[0];
  if (definition?.type !== 'ImportBinding' || !definition.parent.source) return undefined;
  const specifier = definition.node;
  const name = specifier.type === 'ImportSpecifier' ? nameOf(specifier.imported)! : '*';
  return { module: String(definition.parent.source.value), name };
}

/** The name under which this library exports what an expression names. */
export function libraryExport(source: SourceCode, node: ES.Node): string | undefined {
  const imported = importOf(source, node);
  return imported && /^zoneless-testing($|\/)/.test(imported.module) ? imported.name : undefined;
}

/** Each expression that may give a node its value: variables are followed, and `await` is dropped. */
export function originsOf(source: SourceCode, node: ES.Node, seen = new Set<object>()): ES.Node[] {
  const value = unwrap(node);
  if (value.type === 'AwaitExpression') return originsOf(source, value.argument, seen);
  const variable = variableOf(source, value);
  if (!variable) return [value];
  if (seen.has(variable)) return [];
  seen.add(variable);
  const declared = variable.defs
    .filter(({ type }) => type === 'FunctionName' || type === 'ClassName')
    .map((definition) => definition.node as ES.Node);
  const written = variable.references.flatMap(({ identifier, writeExpr }) => {
    const whole = /^(VariableDeclarator|AssignmentExpression)$/;
    const isWhole = whole.test(parentOf(identifier as ES.Node).type);
    return writeExpr && isWhole ? originsOf(source, writeExpr, seen) : [];
  });
  return [value, ...declared, ...written];
}

/** Whether a variable is declared with a type of this name. */
export function isDeclaredAs(source: SourceCode, node: ES.Node, type: RegExp): boolean {
  const declared = variableOf(source, node)?.identifiers[0] as
    { typeAnnotation?: { typeAnnotation: { typeName?: ES.Node } } } | undefined;
  const typeName = declared?.typeAnnotation?.typeAnnotation.typeName;
  return !!typeName && type.test(nameOf(typeName) ?? '');
}
