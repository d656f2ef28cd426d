import type TS from 'typescript';
import {
  findAll,
  hasComment,
  isMethodCall,
  outermost,
  unwrap,
  writeTarget,
  type FunctionNode,
  type MethodCall,
} from '../analysis/syntax';
import { isA, isAny, typeOf } from '../analysis/type-facts';
import { ts } from '../project/compiler';
import type { Project } from '../analysis/project';
import { LAYER } from './file-edits';
import type { Rewrite } from './rewrite';

/** What a loop can run over. `list` is like an array, but may not be iterable in the user's `lib`. */
export type Collection = 'array' | 'list' | 'set' | 'map' | 'unknown';

/** The kind of collection that an expression is, if it is one. */
export function collectionOf(project: Project, node: TS.Node): Collection | undefined {
  const type = typeOf(project, node);
  if (isAny(type)) return 'unknown';
  if (isA(project, type, /^(Readonly)?Array$/)) return 'array';
  if (isA(project, type, /^(NodeList|QueryList|DOMTokenList)$/)) return 'list';
  if (isA(project, type, /^(Readonly)?Set$/)) return 'set';
  return isA(project, type, /^(Readonly)?Map$/) ? 'map' : undefined;
}

/** The rewrite of `items.forEach(fn)` as a `for…of` loop, where that means just the same. */
export function inlineLoopOf(
  project: Project,
  fn: FunctionNode,
): { call: MethodCall; edit: (rewrite: Rewrite) => void } | undefined {
  const call = fn.parent;
  if (!isMethodCall(call, 'forEach') || call.arguments.length !== 1) return undefined;
  if (!ts.isExpressionStatement(call.parent) || ts.isOptionalChain(call)) return undefined;
  const items = call.expression.expression;
  const collection = collectionOf(project, items);
  if (!collection || !canBeLoopBody(project, fn, items)) return undefined;
  const source = fn.getSourceFile();
  if (hasComment(source, items.end, fn.body.getStart()) || hasComment(source, fn.end, call.end)) {
    return undefined;
  }
  const [item, key] = fn.parameters.map((parameter) =>
    ts.isIdentifier(parameter.name) && !project.symbols.localUsesOf(parameter).length
      ? undefined
      : parameter.name.getText(),
  );
  if (key && (collection === 'set' || collection === 'unknown')) return undefined;
  if (
    !item &&
    !key &&
    project.symbols.namesIn(source, '_').some((n) => !ts.isParameter(n.parent))
  ) {
    return undefined;
  }

  const edit = (rewrite: Rewrite): void => {
    const file = rewrite.at(fn);
    const pair = item ? `[${key ?? ''}, ${item}]` : `[${key}]`;
    const binding = key || (item && collection === 'map') ? pair : (item ?? '_');
    const [open, close] = collection === 'list' ? ['Array.from(', ')'] : ['', ''];
    const entries = key && collection !== 'map' ? '.entries()' : '';
    file.wrap(call, `for (const ${binding} of ${open}`, '', LAYER.holder);
    file.replace(items.end, fn.body.getStart(), `${close}${entries}) `);
    // A semicolon at the start of the next line guards the next statement.
    const endsLine = source.text.slice(call.end, call.parent.end).includes('\n');
    file.replace(fn.end, endsLine ? call.end : call.parent.end, '');
    if (!ts.isBlock(fn.body)) file.blockAround(fn.body).returns = false;
    for (const exit of findAll(fn, ts.isReturnStatement, true)) {
      file.replace(exit.getStart(), exit.getStart() + 'return'.length, 'continue');
    }
  };
  return { call, edit };
}

function canBeLoopBody(project: Project, fn: FunctionNode, items: TS.Node): boolean {
  const { checker, symbols } = project;
  if (fn.name || fn.parameters.length > 2 || fn.typeParameters) return false;
  if (ts.isFunctionExpression(fn) && /\b(this|arguments)\b/.test(fn.getText())) return false;
  const isInInnerLoop = (node: TS.Node): boolean =>
    ts.findAncestor(node, (part) => part === fn || ts.isIterationStatement(part, false)) !== fn;
  const hasObstacle = findAll(
    fn,
    (node) =>
      (ts.isReturnStatement(node) && (!!node.expression || isInInnerLoop(node))) ||
      (ts.isVariableDeclarationList(node) && !(node.flags & ts.NodeFlags.BlockScoped)),
    true,
  ).length;
  if (hasObstacle) return false;

  const namesInItems = new Set(findAll(items, ts.isIdentifier).map(({ text }) => text));
  const inferredAt = (index: number): TS.Type | undefined =>
    checker
      .getContextualType(fn as TS.Expression)
      ?.getCallSignatures()[0]
      ?.getTypeParameterAtPosition(index);
  return fn.parameters.every((parameter, index) => {
    if (parameter.initializer || parameter.dotDotDotToken) return false;
    // A loop's variable cannot be annotated, so the annotation has to say nothing new.
    if (parameter.type && checker.getTypeFromTypeNode(parameter.type) !== inferredAt(index))
      return false;
    const bindings = [parameter, ...findAll(parameter.name, ts.isBindingElement)];
    return bindings.every((binding) => {
      if (!ts.isIdentifier(binding.name)) return true;
      const uses = symbols.localUsesOf(binding);
      return (
        !namesInItems.has(binding.name.text) &&
        (binding === parameter || uses.length > 0) &&
        uses.every((use) => writeTarget(outermost(use).parent) !== unwrap(use))
      );
    });
  });
}
