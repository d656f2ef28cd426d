import type TS from 'typescript';
import { isExpect, isWait, LIBRARY } from './apis';
import { findAll, isAssignment, isMethodCall, ownerOf, siblingsOf, unwrap } from './syntax';
import { isFixture } from './type-facts';
import { ts } from '../project/compiler';
import type { Project } from './project';

const LOOKS =
  /^(query\w*|css|directive|inject|get\w*|find\w*|createComponent|from|map|filter|trim)$/;

function isActiveCall(node: TS.Node): boolean {
  return ts.isCallExpression(node) && !isMethodCall(node, LOOKS);
}

/** The call that is all of a statement or of an arrow function's body, apart from its `await`. */
export function callIn(statement: TS.Node | undefined): TS.CallExpression | undefined {
  if (!statement) return undefined;
  const expression = ts.isExpressionStatement(statement) ? statement.expression : statement;
  const call = unwrap(ts.isAwaitExpression(expression) ? expression.expression : expression);
  return ts.isCallExpression(call) ? call : undefined;
}

/** The statement that is nothing but a call, in a list of statements. */
export function statementOf(call: TS.Node): TS.Node | undefined {
  const statement = ts.findAncestor(call, ts.isStatement);
  return statement && callIn(statement) === call && siblingsOf(statement) ? statement : undefined;
}

/** The statements before and after the one that holds a node, nearest first. */
export function neighboursOf(node: TS.Node): { before: TS.Node[]; after: TS.Node[] } {
  const statement = ts.findAncestor(
    node,
    (part) => ts.isStatement(part) || part === ownerOf(node),
  )!;
  const siblings = (ts.isStatement(statement) && siblingsOf(statement)) || [statement];
  const index = siblings.indexOf(statement);
  return { before: siblings.slice(0, index).reverse(), after: siblings.slice(index + 1) };
}

/** Whether a render follows another with nothing done in between, and so only checks again. */
export function repeatsRender(project: Project, render: TS.Node): boolean {
  const previous = neighboursOf(render).before.find(
    (each) => isAction(project, each) || !(isAssertion(each) || ts.isVariableStatement(each)),
  );
  return isRender(project, callIn(previous));
}

/** The name of this library's export that a call is of. */
export function libraryCallName({ symbols }: Project, call: TS.CallExpression): string | undefined {
  const found = symbols.exportOf(call.expression);
  return found?.module === LIBRARY ? found.name : undefined;
}

/** Whether a call is a fixture's `detectChanges()`. */
export function isRender(project: Project, call: TS.Node | undefined): boolean {
  return (
    !!call && isMethodCall(call, 'detectChanges') && isFixture(project, call.expression.expression)
  );
}

/** Whether a statement is a wait that runs the promise callbacks. */
export function isWaitStatement(project: Project, statement: TS.Node | undefined): boolean {
  const call = callIn(statement);
  if (!call) return false;
  return (
    isWait(project, call) || (isMethodCall(call, 'whenStable') && ts.isAwaitExpression(call.parent))
  );
}

/** Whether a call marks a fixture's view, in one of the forms that the migration writes. */
export function isNotification(call: TS.Node): boolean {
  return (
    isMethodCall(call, 'markForCheck') &&
    /\.(changeDetectorRef|componentRef\.injector\.get\(ChangeDetectorRef\))$/.test(
      call.expression.expression.getText(),
    )
  );
}

/** Whether a statement is such a call. */
export function isNotificationStatement(statement: TS.Node): boolean {
  return ts.isExpressionStatement(statement) && isNotification(statement.expression);
}

/** Whether a tick moves no time. */
export function isZeroTick({ arguments: [ms] }: TS.CallExpression): boolean {
  return !ms || ms.getText() === '0';
}

/** Whether a statement is an assertion. */
export function isAssertion(statement: TS.Node): boolean {
  const call = callIn(statement);
  return !!call && findAll(call, isExpect).some((each) => each.getStart() === call.getStart());
}

/** Whether a statement may set something in motion, as opposed to waiting, looking or asserting. */
export function isAction(project: Project, statement: TS.Node): boolean {
  if (ts.isVariableStatement(statement)) {
    return findAll(statement, isActiveCall, true).length > 0;
  }
  const value = ts.isExpressionStatement(statement) && statement.expression;
  if (
    value &&
    isAssignment(value) &&
    ts.isIdentifier(value.left) &&
    !findAll(value, isActiveCall).length
  )
    return false;
  const call = callIn(statement);
  if (call && libraryCallName(project, call) === 'setInputs') return true;
  return !(
    (call && libraryCallName(project, call)) ||
    isAssertion(statement) ||
    isWaitStatement(project, statement) ||
    isRender(project, call) ||
    isNotificationStatement(statement)
  );
}
