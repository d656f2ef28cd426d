import type TS from 'typescript';
import {
  isDiscarded,
  isMethodCall,
  isReturned,
  ownerOf,
  siblingsOf,
  type MethodCall,
} from '../analysis/syntax';
import { isFixture } from '../analysis/type-facts';
import { fixtureRenderedBy } from '../notify/fixtures';
import type { FlowContext } from '../notify/flow';
import { ts } from '../project/compiler';
import type { Rewrite } from '../rewrites/rewrite';
import type { Seed, Spread } from '../spread/graph';
import { inputWritesBefore, writeSetInputs } from './input-writes';

/**
 * Turns `fixture.detectChanges()` into `await settle(fixture)`, or with the writes before it into
 * `await setInputs(…)`, wherever an `await` can stand. Gives the statements that `setInputs` replaced.
 */
export function settleRenders(rewrite: Rewrite, spread: Spread): FlowContext['replaced'] {
  const { project } = rewrite;
  const replaced: FlowContext['replaced'] = new Map();
  const seeds = project.files
    .flatMap((source) => project.symbols.callsIn(source))
    .filter((call): call is MethodCall => isMethodCall(call, 'detectChanges'))
    .filter((call) => !call.arguments.length && !ts.isOptionalChain(call) && !project.isHeld(call))
    .filter(
      (call) =>
        (isDiscarded(call) || isReturned(call) || ts.isAwaitExpression(call.parent)) &&
        isFixture(project, call.expression.expression),
    )
    .map((call): Seed => {
      const writes = inputWritesBefore(project, call);
      if (!writes.length) {
        return {
          node: call,
          next: [{ kind: 'await', node: call }],
          edit: () => toSettle(rewrite, call),
        };
      }
      const edit = (): void => {
        writeSetInputs(rewrite.at(call), writes, call);
        rewrite.counts.setInputsCalls++;
        const siblings = siblingsOf(call.parent)!;
        const statements = siblings.slice(
          siblings.indexOf(writes[0]!.statement),
          siblings.indexOf(call.parent) + 1,
        );
        statements.forEach((statement, index) =>
          replaced.set(statement, index ? undefined : fixtureRenderedBy(project, call)),
        );
      };
      return { node: call, next: [{ kind: 'async', node: ownerOf(call) }], edit };
    });
  const refused = spread.applyEach(seeds);
  for (const seed of seeds) {
    const blocker = refused.get(seed);
    if (!blocker || isOnZone(spread, seed.node)) continue;
    rewrite.report('note', {
      kind: 'detect-changes-kept',
      node: seed.node,
      reason: 'This detectChanges() stays, since an await here could not be passed on at',
      cause: blocker.node,
      advice: 'It works without zone.js. To use settle(), move it to where the test can await it.',
    });
  }
  return replaced;
}

function toSettle(rewrite: Rewrite, call: MethodCall): void {
  rewrite.at(call).methodToFunction(call, 'settle');
  rewrite.counts.settleCalls++;
}

function isOnZone(spread: Spread, node: TS.Node): boolean {
  return !!ts.findAncestor(node, (part) => !!spread.blockersOf(part));
}
