import type TS from 'typescript';
import {
  isAsync,
  isDiscarded,
  isMethodCall,
  methodCalledOn,
  ownerOf,
  type MethodCall,
} from '../analysis/syntax';
import { isFixture } from '../analysis/type-facts';
import { ALREADY_ZONELESS, zonelessCodeFinder } from '../analysis/zoneless-code';
import { ts } from '../project/compiler';
import type { Rewrite } from '../rewrites/rewrite';
import { THEN } from '../spread/awaits';
import type { Spread } from '../spread/graph';

/**
 * With zone.js, `fixture.whenStable()` waits for every promise callback. Without, it can resolve at
 * once, so an awaited one becomes this library's, which runs them first.
 */
export function convertStableWaits(rewrite: Rewrite, spread: Spread, files: TS.SourceFile[]): void {
  const { project } = rewrite;
  const isZoneless = zonelessCodeFinder(project);
  const calls = files
    .filter(({ text }) => text.includes('.whenStable(') && !ALREADY_ZONELESS.test(text))
    .flatMap((source) => project.symbols.callsIn(source))
    .filter((call): call is MethodCall => isMethodCall(call, 'whenStable'))
    .filter((call) => !ts.isOptionalChain(call) && isOnlyAwaited(rewrite, call))
    .filter((call) => isFixture(project, call.expression.expression))
    .filter((call) => !isZoneless(call) && !spread.isOnZone(call));
  // This library's wait has to be awaited all the way up to the test.
  spread.applyEach(
    calls.map((call) => ({
      node: call,
      edit: () => rewrite.at(call).methodToFunction(call, 'whenStable'),
      // A chain that is awaited at the end of its test has been spread already.
      next:
        methodCalledOn(call, THEN) && !isAsync(ownerOf(call))
          ? []
          : [{ kind: 'async', node: ownerOf(call) }],
    })),
  );
}

/** Whether a promise is awaited where it is made, and its value is not used. */
function isOnlyAwaited(rewrite: Rewrite, promise: TS.Node): boolean {
  const [callback] = methodCalledOn(promise, THEN)?.arguments ?? [];
  if (callback && rewrite.project.symbols.functionOf(callback)?.parameters.length !== 0)
    return false;
  let end = promise;
  while (methodCalledOn(end, THEN)) end = methodCalledOn(end, THEN)!;
  return ts.isAwaitExpression(end.parent)
    ? !!callback || isDiscarded(end.parent)
    : rewrite.at(end).has(end, 'await');
}
