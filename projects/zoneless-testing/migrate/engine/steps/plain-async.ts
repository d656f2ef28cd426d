import type TS from 'typescript';
import { ANGULAR_TESTING, isExport, runnerRole } from '../analysis/apis';
import { lastCallFinder } from '../analysis/calls';
import { isHarnessCall } from '../analysis/harnesses';
import {
  callTaking,
  findAll,
  hasComment,
  isAsync,
  isDiscarded,
  isFunction,
  isInlineFunction,
  isMethodCall,
  isReturned,
  methodCalledOn,
  ownerOf,
  rootOf,
} from '../analysis/syntax';
import { ts } from '../project/compiler';
import type { Project } from '../analysis/project';
import { THEN } from '../spread/awaits';
import { startOfChain } from '../spread/chains';
import type { Need, Outcome } from '../spread/needs';

/**
 * The rewrite of a `waitForAsync` that is there only for `compileComponents()` as plain `async`.
 * One that does more may start timers, which plain `async` would not wait for. A hook that leaves its
 * fixture for the test to render first is rewritten too: the wrapper's closing wait would render it.
 */
export function plainAsyncSeed(project: Project, call: TS.CallExpression): Outcome | undefined {
  const [fn] = call.arguments;
  const hook = callTaking(call);
  if (!fn || !isInlineFunction(fn) || fn.parameters.length) return undefined;
  if (!hook || !runnerRole(project, hook.expression)) return undefined;
  const source = call.getSourceFile();
  if (hasComment(source, call.getStart(), fn.getStart()) || hasComment(source, fn.end, call.end)) {
    return undefined;
  }
  const compiles = findAll(fn, (node) => isMethodCall(node, 'compileComponents'));
  const isSetUp = compiles.length > 0 && onlySetsUp(project, fn.body);
  const isHook = runnerRole(project, hook.expression) === 'before';
  if (!isSetUp && !(isHook && leavesFixtureUnrendered(project, fn, compiles))) return undefined;

  const next: Need[] = [{ kind: 'value', node: call }];
  for (const compile of compiles) {
    let end = compile;
    while (methodCalledOn(end, THEN)) end = methodCalledOn(end, THEN)!;
    const isHandled = isDiscarded(end) || isReturned(end) || ts.isAwaitExpression(end.parent);
    if (ownerOf(compile) !== fn || !isHandled) return undefined;
    if (end !== compile) next.push({ kind: 'chain', node: end });
    else next.push({ kind: 'await', node: end, promised: isAsync(fn) });
  }
  return {
    next,
    edit: (rewrite) => {
      const file = rewrite.at(call);
      file.replace(call.getStart(), fn.getStart(), '');
      file.replace(fn.end, call.end, '');
      file.released.add(rootOf(call.expression));
      rewrite.counts.waitForAsync++;
    },
  };
}

function leavesFixtureUnrendered(project: Project, fn: TS.Node, compiles: TS.Node[]): boolean {
  const calls = (test: (call: TS.CallExpression) => boolean): boolean =>
    !!lastCallFinder(project, test)(fn);
  const isWaitedFor = (call: TS.CallExpression): boolean =>
    isMethodCall(call, THEN)
      ? !compiles.includes(startOfChain(call))
      : isMethodCall(
          call,
          /^(detectChanges|autoDetectChanges|whenStable|subscribe|navigate\w*)$/,
        ) ||
        /^(window\.)?set(Timeout|Interval)$/.test(call.expression.getText()) ||
        isHarnessCall(project, call);
  return calls((call) => isMethodCall(call, 'createComponent')) && !calls(isWaitedFor);
}

function onlySetsUp(project: Project, node: TS.Node): boolean {
  if (isFunction(node)) {
    const taker = callTaking(node);
    return !taker || !isMethodCall(taker, THEN) || onlySetsUp(project, node.body);
  }
  if (ts.isCallExpression(node)) {
    // What builds a module's metadata, such as `provideRouter()`, starts nothing.
    if (isMethodCall(node, /^(configure|override)\w+$/))
      return onlySetsUp(project, node.expression);
    const isHarmless =
      (isExport(project, rootOf(node), ANGULAR_TESTING, 'TestBed', 'getTestBed') &&
        !isMethodCall(
          node,
          /^(?!(compileComponents|createComponent|inject|get|then|catch|finally|resetTestingModule)$)/,
        )) ||
      /^(jasmine\.createSpy(Obj)?|(jest|vi)\.(fn|spyOn)|spyOn|By)$/.test(
        node.expression.getText(),
      ) ||
      isMethodCall(node, /^(css|directive|query\w*|returnValue|callThrough|mockReturnValue)$/);
    if (!isHarmless) return false;
  }
  return !ts.forEachChild(node, (child) => !onlySetsUp(project, child));
}
