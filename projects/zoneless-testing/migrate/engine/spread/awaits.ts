import type TS from 'typescript';
import { isExpect } from '../analysis/apis';
import {
  callOf,
  callTaking,
  isAsync,
  isFunction,
  isAssignment,
  isReturned,
  methodCalledOn,
  outermost,
  ownerOf,
} from '../analysis/syntax';
import { isThenable } from '../analysis/type-facts';
import { ts } from '../project/compiler';
import type { Project } from '../analysis/project';
import { LAYER } from '../rewrites/file-edits';
import type { Rewrite } from '../rewrites/rewrite';
import { usesOfFunction } from './functions';
import { blocked, type Need, type Outcome } from './needs';

/** The methods that continue a promise. */
export const THEN = /^(then|catch|finally)$/;

/** Awaits an expression, unless its promise is being dealt with already. */
export function meetAwait(project: Project, { node, promised }: Need): Outcome {
  const owner = ownerOf(node);
  const { parent } = outermost(node);
  const next: Need[] = [{ kind: 'async', node: owner }];
  if (ts.isAwaitExpression(parent)) return { next };
  if (ts.findAncestor(node, (part) => part === owner || ts.isParameter(part)) !== owner) {
    return blocked('cannot-be-async', node, "A parameter's default value");
  }
  if (promised) {
    if (isReturned(node) && isFunction(owner)) {
      if (isAsync(owner)) return { next };
      if (!owner.type || /^(Promise|any\b|unknown\b)/.test(owner.type.getText())) {
        return { next: usesOfFunction(owner, { promised: true }) };
      }
    }
    const continued = methodCalledOn(node, THEN);
    if (continued) return { next: [{ kind: 'chain', node: continued }] };
    const assertion = assertionOnPromise(node);
    if (assertion) return { next: [{ kind: 'await', node: assertion, promised }] };
    if (isKeptAsPromise(project, node)) return blocked('unawaited-promise', node);
  }
  if (ts.isOptionalChain(node) && ts.isOptionalChain(node.parent) && needsParentheses(node)) {
    return blocked('cannot-be-async', node, 'A call in the middle of an optional chain');
  }
  return { edit: (rewrite) => addAwait(rewrite, node), next };
}

/** Writes `await` before an expression. */
export function addAwait(rewrite: Rewrite, node: TS.Node): void {
  const file = rewrite.at(node);
  if (!file.isFirst(node, 'await')) return;
  if (needsParentheses(node)) file.wrap(node, '(await ', ')', LAYER.await);
  else file.wrap(node, 'await ', '', LAYER.await);
  rewrite.counts.awaitsAdded++;
}

/** The end of the chain of properties and calls that starts at `node`. */
export function endOfChain(node: TS.Node): TS.Node {
  const { parent } = node;
  return (ts.isPropertyAccessExpression(parent) || ts.isCallExpression(parent)) &&
    parent.expression === node
    ? endOfChain(parent)
    : node;
}

/** Whether a value is stored or passed on by code that knows it to be a promise. */
export function isKeptAsPromise(project: Project, node: TS.Node, isVariable = false): boolean {
  const expression = outermost(node);
  const { parent } = expression;
  if (isVariable) {
    const isTested = ts.isBinaryExpression(parent) && parent.right.getText() === 'Promise';
    const isWaited = ts.isAwaitExpression(parent) || methodCalledOn(node, THEN);
    if (isTested || isWaited || assertionOnPromise(node)) return true;
  }
  const target = ts.isVariableDeclaration(parent)
    ? parent.name
    : isAssignment(parent) && parent.left;
  if (target) {
    const [variable] = isVariable ? [] : project.symbols.declarationsOf(target);
    const uses = variable ? project.symbols.usesOf(variable) : [];
    return uses.some((use) => isKeptAsPromise(project, use, true));
  }
  const call = callTaking(ts.isArrayLiteralExpression(parent) ? parent : expression);
  if (!call || isExpect(call)) return false;
  const expected = project.checker.getContextualType(expression as TS.Expression);
  return /^Promise\./.test(call.expression.getText()) || (!!expected && isThenable(expected));
}

/** The whole of `expectAsync(node).toBe…()` or `expect(node).resolves.toBe…()`. */
export function assertionOnPromise(node: TS.Node): TS.Node | undefined {
  const call = callTaking(node);
  if (!call || !isExpect(call)) return undefined;
  const { parent } = call;
  const isAsyncForm =
    call.expression.getText() === 'expectAsync' ||
    (ts.isPropertyAccessExpression(parent) && /^(resolves|rejects)$/.test(parent.name.text));
  return isAsyncForm ? endOfChain(call) : undefined;
}

function needsParentheses(node: TS.Node): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) {
    return (
      parent.left === node && parent.operatorToken.kind === ts.SyntaxKind.AsteriskAsteriskToken
    );
  }
  if (ts.isTaggedTemplateExpression(parent) || ts.isNonNullExpression(parent)) return true;
  const isOperand =
    ts.isPropertyAccessExpression(parent) ||
    ts.isElementAccessExpression(parent) ||
    ts.isNewExpression(parent) ||
    callOf(node) === parent;
  return isOperand && (parent as TS.CallExpression).expression === node;
}
