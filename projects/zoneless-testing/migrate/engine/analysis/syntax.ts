import type TS from 'typescript';
import { ts } from '../project/compiler';

/** A function with code in it. */
export type FunctionNode = TS.FunctionLikeDeclaration & { body: TS.ConciseBody };
/** A call such as `receiver.name()`. */
export type MethodCall = TS.CallExpression & { expression: TS.PropertyAccessExpression };

/** Whether a node is a function with code in it. */
export function isFunction(node: TS.Node): node is FunctionNode {
  return ts.isFunctionLike(node) && !!(node as FunctionNode).body;
}

/** Whether a node is a function written as an expression. */
export function isInlineFunction(node: TS.Node): node is TS.ArrowFunction | TS.FunctionExpression {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

/** Whether a declaration has a modifier. */
export function hasModifier(node: TS.Node, kind: TS.SyntaxKind): boolean {
  return ts.canHaveModifiers(node) && !!ts.getModifiers(node)?.some((m) => m.kind === kind);
}

/** Whether a function is `async`. */
export function isAsync(node: TS.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.AsyncKeyword);
}

/** The function, class member or file whose code runs `node`. */
export function ownerOf(node: TS.Node): TS.Node {
  let owner = node.parent ?? node;
  while (!isFunction(owner) && !ts.isClassElement(owner) && owner.parent) owner = owner.parent;
  return owner;
}

function isTransparent(node: TS.Node): node is TS.Expression & { expression: TS.Expression } {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node)
  );
}

/** An expression without the parentheses and type assertions in it. */
export function unwrap(node: TS.Node): TS.Node {
  return isTransparent(node) ? unwrap(node.expression) : node;
}

/** An expression with the parentheses and type assertions around it. */
export function outermost(node: TS.Node): TS.Node {
  return node.parent && isTransparent(node.parent) ? outermost(node.parent) : node;
}

/** Whether a node calls a method; if `name` is given, one whose name matches. */
export function isMethodCall(node: TS.Node, name?: string | RegExp): node is MethodCall {
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return false;
  const { text } = node.expression.name;
  return typeof name === 'string' ? text === name : (name?.test(text) ?? true);
}

/** The call that has `node` as its callee. */
export function callOf(node: TS.Node): TS.CallExpression | undefined {
  const callee = outermost(node);
  const { parent } = callee;
  return ts.isCallExpression(parent) && parent.expression === callee ? parent : undefined;
}

/** The call that has `node` as an argument. */
export function callTaking(node: TS.Node): TS.CallExpression | undefined {
  const argument = outermost(node);
  const { parent } = argument;
  return parent && ts.isCallExpression(parent) && parent.expression !== argument
    ? parent
    : undefined;
}

/** The call of a method on `node`; if `name` is given, of one whose name matches. */
export function methodCalledOn(node: TS.Node, name?: string | RegExp): MethodCall | undefined {
  const { parent } = outermost(node);
  const call = ts.isPropertyAccessExpression(parent) ? callOf(parent) : undefined;
  return call && isMethodCall(call, name) ? call : undefined;
}

/** The expression that a name stands for: `a.b` for its `b`, else the name itself. */
export function expressionOf(name: TS.Node): TS.Node {
  const { parent } = name;
  const isMember =
    (ts.isPropertyAccessExpression(parent) && parent.name === name) ||
    (ts.isElementAccessExpression(parent) &&
      parent.argumentExpression === name &&
      ts.isStringLiteralLike(name));
  return isMember ? parent : name;
}

/** What `a.b`, `a[b]` or `a()` is applied to. */
export function receiverOf(node: TS.Node): TS.Node | undefined {
  return ts.isPropertyAccessExpression(node) ||
    ts.isElementAccessExpression(node) ||
    ts.isCallExpression(node)
    ? unwrap(node.expression)
    : undefined;
}

/** The `a` of `a.b[c].d()`. */
export function rootOf(node: TS.Node): TS.Node {
  const receiver = receiverOf(unwrap(node));
  return receiver ? rootOf(receiver) : unwrap(node);
}

/** Whether an expression only names something, so that it can be written a second time. */
export function isPlainPath(node: TS.Node): boolean {
  const bare = unwrap(node);
  if (ts.isPropertyAccessExpression(bare)) return isPlainPath(bare.expression);
  if (ts.isElementAccessExpression(bare)) {
    const key = bare.argumentExpression;
    return (ts.isLiteralExpression(key) || ts.isIdentifier(key)) && isPlainPath(bare.expression);
  }
  return ts.isIdentifier(bare) || bare.kind === ts.SyntaxKind.ThisKeyword;
}

/** Whether a node is `a = b`, `a += b` or the like. */
export function isAssignment(node: TS.Node): node is TS.BinaryExpression {
  return (
    ts.isBinaryExpression(node) &&
    node.operatorToken.kind >= ts.SyntaxKind.FirstAssignment &&
    node.operatorToken.kind <= ts.SyntaxKind.LastAssignment
  );
}

/** What an assignment, an increment or a `delete` changes. */
export function writeTarget(node: TS.Node): TS.Node | undefined {
  if (isAssignment(node)) return unwrap(node.left);
  if (ts.isDeleteExpression(node)) return unwrap(node.expression);
  const steps = [ts.SyntaxKind.PlusPlusToken, ts.SyntaxKind.MinusMinusToken];
  return (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) &&
    steps.includes(node.operator)
    ? unwrap(node.operand)
    : undefined;
}

/** Whether an expression is the result of the function that it is in. */
export function isReturned(node: TS.Node): boolean {
  const expression = outermost(node);
  const { parent } = expression;
  return ts.isReturnStatement(parent) || (ts.isArrowFunction(parent) && parent.body === expression);
}

/** Whether an expression is a statement of its own. */
export function isDiscarded(node: TS.Node): boolean {
  const { parent } = outermost(node);
  return ts.isVoidExpression(parent) ? isDiscarded(parent) : ts.isExpressionStatement(parent);
}

/** The nodes in `root`, itself included, that pass `test`. `ownOnly` leaves out inner functions. */
export function findAll<T extends TS.Node>(
  root: TS.Node,
  test: (node: TS.Node) => node is T,
  ownOnly?: boolean,
): T[];
export function findAll(
  root: TS.Node,
  test: (node: TS.Node) => boolean,
  ownOnly?: boolean,
): TS.Node[];
export function findAll(
  root: TS.Node,
  test: (node: TS.Node) => boolean,
  ownOnly = false,
): TS.Node[] {
  const found: TS.Node[] = [];
  const visit = (node: TS.Node): void => {
    if (test(node)) found.push(node);
    if (!ownOnly || node === root || !isFunction(node)) ts.forEachChild(node, visit);
  };
  visit(root);
  return found;
}

/** Whether `inner` is `outer` or a part of it. */
export function contains(outer: TS.Node, inner: TS.Node): boolean {
  return !!ts.findAncestor(inner, (node) => node === outer);
}

/** Whether a range of a file's text has a comment in it. It errs towards yes. */
export function hasComment(source: TS.SourceFile, start: number, end: number): boolean {
  return /\/[/*]/.test(source.text.slice(start, end));
}

/** The statements beside a statement, itself included. */
export function siblingsOf(statement: TS.Node): readonly TS.Node[] | undefined {
  return (statement.parent as Partial<TS.Block>).statements;
}

/** Where the later lines of a node start, but for empty ones and those within a text, which keep their indentation. */
export function indentedLinesOf(node: TS.Node): number[] {
  const texts = findAll(node, (part) => ts.isTemplateLiteral(part) || ts.isStringLiteral(part));
  return [...node.getText().matchAll(/\n(?![ \t]*\r?\n)/g)]
    .map(({ index }) => node.getStart() + index + 1)
    .filter((at) => !texts.some((text) => text.getStart() < at && at < text.end));
}
