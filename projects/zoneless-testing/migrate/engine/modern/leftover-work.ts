// What `fakeAsync` and `waitForAsync` may still have had to finish when a test's function ended.
import type TS from 'typescript';
import { asserts, isExpect, runnerRole } from '../analysis/apis';
import { runsAtOnce } from '../analysis/immediate-callbacks';
import {
  callTaking,
  contains,
  findAll,
  isInlineFunction,
  isMethodCall,
  type FunctionNode,
} from '../analysis/syntax';
import { LOOPS } from '../notify/flow';
import { ts } from '../project/compiler';
import type { Project } from '../analysis/project';
import { THEN } from '../spread/awaits';
import type { Context } from './context';
import {
  callIn,
  isAction,
  isRender,
  isWaitStatement,
  libraryCallName,
} from '../analysis/statements';

function statementsOf({ body }: FunctionNode): readonly TS.Node[] {
  return ts.isBlock(body) ? body.statements : [body];
}

/** The statements after the last that sets something in motion. */
function tailOf(project: Project, fn: FunctionNode): readonly TS.Node[] {
  const statements = statementsOf(fn);
  return statements.slice(statements.findLastIndex((each) => isAction(project, each)) + 1);
}

/** Whether the function waits after its last action. */
export function endsSettled(project: Project, fn: FunctionNode): boolean {
  return tailOf(project, fn).some((each) => isWaitStatement(project, each));
}

/** Whether a hook leaves promise callbacks that its wrapper ran before the test started. */
export function leavesPromises({ rewrite: { project }, code }: Context, fn: FunctionNode): boolean {
  const settles = (each: TS.Node): boolean =>
    isWaitStatement(project, each) || isRender(project, callIn(each));
  return code.hasPromises(fn.getSourceFile()) && !tailOf(project, fn).some(settles);
}

/** Whether the function waits for real timers after its last action. */
export function waitsForTimers(project: Project, fn: FunctionNode): boolean {
  const calls = tailOf(project, fn).flatMap((each) => callIn(each) ?? []);
  return (
    fn.getSourceFile().text.includes('trackTimers()') &&
    calls.some((call) => libraryCallName(project, call) === 'whenStable')
  );
}

/** Whether the function asserts in a callback that it does not wait for. */
export function assertsLater(project: Project, fn: FunctionNode): boolean {
  return findAll(fn.body, isInlineFunction).some((callback) => {
    const taker = callTaking(callback);
    const runsInTime =
      !!taker &&
      (isExpect(taker) ||
        isMethodCall(taker, LOOPS) ||
        runsAtOnce(project, taker) ||
        (isMethodCall(taker, THEN) && ts.isAwaitExpression(taker.parent)));
    const isHelper = ts.isVariableDeclaration(callback.parent);
    return !runsInTime && !isHelper && asserts(project, callback);
  });
}

/** Whether one of the timers that can be read in the code could still be queued when the function ends. */
export function mayLeaveTimers({ rewrite: { project }, code }: Context, fn: FunctionNode): boolean {
  const tail = tailOf(project, fn);
  const acts = tail.length < statementsOf(fn).length;
  let ticked: number | undefined;
  let flushes = false;
  for (const call of tail.flatMap((each) => callIn(each) ?? [])) {
    const name = libraryCallName(project, call);
    flushes ||= name === 'flush';
    if (name?.startsWith('tick')) ticked = (ticked ?? 0) + (code.numberOf(call.arguments[0]) ?? 0);
  }
  const isInOtherTest = (node: TS.Node): boolean =>
    !contains(fn, node) &&
    project.isTestCode(node) &&
    !!ts.findAncestor(
      node,
      (part) => ts.isCallExpression(part) && runnerRole(project, part.expression) === 'test',
    );
  return code
    .timersOf(fn.getSourceFile())
    .filter(({ call, needsInput }) => (acts || !needsInput) && !isInOtherTest(call))
    .some(({ delay, isTimeout }) => !(flushes && isTimeout) && delay > (ticked ?? -1));
}
