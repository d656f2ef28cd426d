import type TS from 'typescript';
import {
  asserts,
  LIBRARY,
  LIBRARY_WAITS,
  registrationOf,
  usesOfExports,
  WRAPPERS,
} from '../analysis/apis';
import {
  callOf,
  isDiscarded,
  isMethodCall,
  isReturned,
  methodCalledOn,
  ownerOf,
} from '../analysis/syntax';
import { ts } from '../project/compiler';
import type { Project } from '../analysis/project';
import type { Rewrite } from '../rewrites/rewrite';
import { THEN } from '../spread/awaits';
import { startOfChain, startsAtHarness } from '../spread/chains';
import type { Seed, Spread } from '../spread/graph';

/**
 * Awaits the callers of helpers that use this library already. That finishes an interrupted run,
 * and serves a spec that is migrated later than its helpers.
 */
export function awaitLibraryWaits({ project }: Rewrite, spread: Spread): void {
  const seeds = project.files.flatMap((source) =>
    usesOfExports(project, source, LIBRARY, [...LIBRARY_WAITS, ...WRAPPERS]).flatMap(
      ({ node, name }): Seed[] => {
        const call = callOf(node);
        if (call && WRAPPERS.includes(name)) {
          return [{ node, next: [{ kind: 'value', node: call, promised: true }] }];
        }
        const isWaited = call && (ts.isAwaitExpression(call.parent) || isReturned(call));
        return isWaited ? [{ node, next: [{ kind: 'await', node: call, promised: true }] }] : [];
      },
    ),
  );
  spread.applyEach(seeds);
}

/** Awaits the `.then` chains that assert or drive a harness, so that they run inside the test. */
export function awaitAssertingChains(
  rewrite: Rewrite,
  spread: Spread,
  files: TS.SourceFile[],
): void {
  const { project } = rewrite;
  const seeds = files
    .flatMap((source) => project.symbols.callsIn(source))
    .filter((call) => isMethodCall(call, THEN) && !methodCalledOn(call, THEN) && isDiscarded(call))
    .filter((chain) => !project.isHeld(chain))
    .filter((chain) => !isInSetUp(project, chain))
    .filter((chain) => chainAsserts(project, chain) || startsAtHarness(project, chain))
    .map((node): Seed => ({ node, next: [{ kind: 'chain', node }] }));
  const refused = spread.applyEach(seeds);
  for (const seed of seeds.filter(({ node }) => chainAsserts(project, node))) {
    const { node } = seed;
    const blocker = refused.get(seed);
    if (blocker?.kind === 'unawaited-promise') {
      rewrite.report('note', {
        kind: 'unawaited-assertion',
        node,
        reason: 'Nothing awaits this promise, so its assertions may run after the test has ended.',
        advice: 'Return or await it, after whatever it needs in order to resolve.',
      });
    } else if (!blocker && isInPlainTest(project, node)) {
      rewrite.report('note', {
        kind: 'assertion-now-runs',
        node,
        reason:
          'Nothing awaited this promise, so its assertions may never have counted. They do now.',
        advice: 'If the test fails or times out now, its assertion was wrong or never reached.',
      });
    }
  }
}

function chainAsserts(project: Project, chain: TS.Node): boolean {
  const start = startOfChain(chain);
  for (let link = methodCalledOn(start, THEN); link; link = methodCalledOn(link, THEN)) {
    if (link.arguments.some((callback) => asserts(project, callback))) return true;
  }
  return false;
}

/** A promise made in a plain hook may be one that the test resolves. */
function isInSetUp(project: Project, node: TS.Node): boolean {
  const { role, wrapper } = registrationOf(project, ownerOf(node));
  return role === 'before' && !wrapper;
}

function isInPlainTest(project: Project, node: TS.Node): boolean {
  const { role, wrapper } = registrationOf(project, ownerOf(node));
  return role === 'test' && !wrapper;
}
