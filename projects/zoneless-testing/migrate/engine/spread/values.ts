import type TS from 'typescript';
import {
  ANGULAR_TESTING,
  isExpect,
  isExport,
  isTable,
  isTransparentWrapper,
  registrationOf,
  runnerRole,
  WRAPPERS,
  wrapperName,
} from '../analysis/apis';
import { injectionAfterWait, runsAtOnce } from '../analysis/immediate-callbacks';
import {
  callOf,
  callTaking,
  isAssignment,
  isAsync,
  isDiscarded,
  isFunction,
  isInlineFunction,
  isMethodCall,
  isReturned,
  methodCalledOn,
  outermost,
  ownerOf,
  unwrap,
} from '../analysis/syntax';
import { isThenable } from '../analysis/type-facts';
import { ts } from '../project/compiler';
import type { Project } from '../analysis/project';
import { LAYER } from '../rewrites/file-edits';
import { sequentialCallOf } from '../rewrites/in-turn';
import { rejectionFormOf } from '../rewrites/rejection-form';
import { assertionOnPromise, isKeptAsPromise, THEN } from './awaits';
import { usesOfFunction } from './functions';
import { blocked, label, type Need, type Outcome } from './needs';

/** A function that returns a function that returns… is followed this far. */
const MAX_DEPTH = 4;

/** Follows a function that waits to where it is called, stored or handed over. */
export function meetValue(project: Project, need: Need): Outcome {
  const { depth = 0, promised } = need;
  const node = outermost(need.node);
  const { parent } = node;
  const then = (kind: Need['kind'], ...nodes: readonly TS.Node[]): Outcome => ({
    next: nodes.map((target) => ({ kind, node: target, depth, promised })),
  });

  const call = callOf(node) ?? methodCalledOn(node, /^(call|apply)$/);
  if (call) {
    return depth
      ? { next: [{ kind: 'value', node: call, depth: depth - 1, promised }] }
      : then('await', call);
  }
  const bound = methodCalledOn(node, 'bind');
  if (bound) return then('value', bound);
  const taker = callTaking(node);
  if (taker) return meetArgument(project, taker, { ...need, node });
  if (ts.isNewExpression(parent) && isExpectedToBeAsync(project, need))
    return then('clock', parent);

  if ((parent as TS.VariableDeclaration).initializer === node || ts.isExportAssignment(parent)) {
    return then('holder', parent);
  }
  if (ts.isShorthandPropertyAssignment(parent)) return then('holder', parent);
  if (isAssignment(parent)) {
    if (parent.left === node) return {};
    const holders = project.symbols.declarationsOf(unwrap(parent.left));
    if (holders.length) return then('holder', ...holders);
  }
  const owner = ownerOf(node);
  if (isReturned(node) && isFunction(owner) && !isAsync(owner) && depth < MAX_DEPTH) {
    return { next: usesOfFunction(owner, { depth: depth + 1, promised }) };
  }
  if (isChoice(node)) return then('value', parent);
  if (isDiscarded(node) || isOnlyTested(node)) return {};
  if (ts.isTypeQueryNode(parent) || ts.isQualifiedName(parent)) {
    return depth || promised ? {} : awaitReturnType(parent);
  }
  return blocked('untraceable-function', node, label(need.node));
}

function meetArgument(project: Project, call: TS.CallExpression, need: Need): Outcome {
  const { node, depth, promised } = need;
  const callee = call.expression;
  const refusal = blocked('unawaited-callback', node, label(callee).replace(/^A/, 'a'));
  const asParameter = (): Outcome | undefined => meetParameter(project, call, need);
  const role = runnerRole(project, callee);
  // No runner calls what a test returns. Vitest does call what a hook returns.
  if (depth && registrationOf(project, node).role === 'test')
    return { next: [{ kind: 'clock', node }] };
  if (depth) return asParameter() ?? refusal;

  if (isTransparentWrapper(project, call)) {
    const isOurs =
      !!wrapperName(project, call) && !isExport(project, callee, ANGULAR_TESTING, ...WRAPPERS);
    return { next: [{ kind: 'value', node: call, promised: promised || isOurs }] };
  }
  if (role === 'suite') return blocked('cannot-be-async', node, 'The body of a describe');
  if (role)
    return !promised && takesDone(project, call, node) ? blocked('done-callback', node) : {};

  if (isExpect(call)) {
    const assertion = assertionOnPromise(node);
    if (assertion) return { next: [{ kind: 'await', node: assertion, promised: true }] };
    const form = rejectionFormOf(project, call);
    if (!form) return refusal;
    // An async function turns what it throws into a rejection; any other would throw past the assertion.
    const inline: Need[] = isInlineFunction(unwrap(node))
      ? [{ kind: 'async', node: unwrap(node) }]
      : [];
    const wait: Need = form.awaited
      ? { kind: 'await', node: form.awaited }
      : { kind: 'async', node: ownerOf(call) };
    return { edit: form.edit, isAwkward: true, next: [...inline, wait] };
  }
  if (isMethodCall(call, THEN)) return { next: [{ kind: 'chain', node: call }] };
  if (runsAtOnce(project, call)) {
    const late = injectionAfterWait(project, call, node);
    return late
      ? blocked('injects-after-wait', late)
      : { next: [{ kind: 'await', node: call, promised }] };
  }
  const sequential = call.arguments[0] === node && sequentialCallOf(project, call);
  if (sequential)
    return { edit: sequential, isAwkward: true, next: [{ kind: 'await', node: call }] };
  return asParameter() ?? refusal;
}

/** Whether a function was async already, and goes where a promise is asked of it, and so awaited. */
function isExpectedToBeAsync({ checker }: Project, { node, depth, promised }: Need): boolean {
  if (depth || !promised) return false;
  const expected = checker.getContextualType(node as TS.Expression)?.getNonNullableType();
  const result = expected?.getCallSignatures()[0]?.getReturnType();
  return !!result && !result.isUnion() && isThenable(result);
}

/** A helper of the project's own takes the function: its parameter now holds one that waits. */
function meetParameter(project: Project, call: TS.CallExpression, need: Need): Outcome | undefined {
  const helper = project.symbols.functionOf(call.expression);
  if (!helper || !project.isTestCode(helper) || call.arguments.some(ts.isSpreadElement)) {
    return undefined;
  }
  const index = call.arguments.indexOf(need.node as TS.Expression);
  const parameter = parametersOf(helper)[index];
  if (!parameter || parameter.dotDotDotToken || !ts.isIdentifier(parameter.name)) return undefined;
  const calls = project.symbols.usesOf(parameter).map(callOf);
  const handlesPromises =
    calls.length &&
    calls.every((own) => own && ownerOf(own) === helper && isKeptAsPromise(project, own));
  return handlesPromises && !need.depth
    ? { next: [{ kind: 'await', node: call, promised: need.promised }] }
    : { next: [{ ...need, kind: 'holder', node: parameter, promised: false }] };
}

/** A function's parameters, without the one that types `this`. */
export function parametersOf(fn: TS.SignatureDeclaration): TS.ParameterDeclaration[] {
  return fn.parameters.filter(({ name }) => !ts.isIdentifier(name) || name.text !== 'this');
}

function takesDone(project: Project, call: TS.CallExpression, test: TS.Node): boolean {
  const fn = project.symbols.functionOf(test);
  return (
    !!fn &&
    !isTable(call) &&
    parametersOf(fn).some(({ initializer, dotDotDotToken }) => !initializer && !dotDotDotToken) &&
    project.runnerOf(call.getSourceFile()) !== 'vitest'
  );
}

function isChoice(node: TS.Node): boolean {
  const { parent } = node;
  if (ts.isConditionalExpression(parent)) return parent.condition !== node;
  if (!ts.isBinaryExpression(parent)) return false;
  const operator = parent.operatorToken.getText();
  return operator === '??' || operator === '||' || (operator === '&&' && parent.right === node);
}

function isOnlyTested({ parent }: TS.Node): boolean {
  return (
    ts.isIfStatement(parent) ||
    ts.isConditionalExpression(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    ts.isTypeOfExpression(parent) ||
    (ts.isBinaryExpression(parent) && /^(&&|[!=]==?)$/.test(parent.operatorToken.getText())) ||
    (ts.isPropertyAccessExpression(parent) && /^(name|length)$/.test(parent.name.text))
  );
}

/** `ReturnType<typeof helper>` has to go on meaning what the helper's callers get. */
function awaitReturnType(query: TS.Node): Outcome {
  const reference = ts.findAncestor(query, ts.isTypeQueryNode)?.parent;
  const isNamed = (type: TS.Node, name: string): boolean =>
    ts.isTypeReferenceNode(type) && type.typeName.getText() === name;
  if (!reference || !isNamed(reference, 'ReturnType') || isNamed(reference.parent, 'Awaited')) {
    return {};
  }
  return { edit: (rewrite) => rewrite.at(query).wrap(reference, 'Awaited<', '>', LAYER.holder) };
}
