import type TS from 'typescript';
import { ts } from '../project/compiler';
import type { Project } from './project';
import { isExport, LIBRARY, usesOfExports } from './apis';
import { callOf, ownerOf, siblingsOf } from './syntax';
import type { Tie } from './zone-setup';

/** The library's function that keeps a test, a `describe` or a file on zone.js. */
export const HOLD = 'keepOnZone';
/** The one that has their views checked as zone.js did, without zone.js. */
export const LEGACY = 'legacyRendering';
/** The one that leaves a fixture's first render to `detectChanges()`. */
export const DEFER = 'deferFirstRender';
/** All that stand above a test or in a `describe`, and say how it runs. */
export const MARKERS = [HOLD, LEGACY, DEFER];

/** The calls of `keepOnZone` in a file. */
export function holdsIn(project: Project, source: TS.SourceFile): Tie[] {
  return usesOfExports(project, source, LIBRARY, [HOLD]).map((use) => ({ ...use, kind: 'helper' }));
}

/** Whether a statement is a marker. */
export function isMarker(project: Project, node: TS.Node): boolean {
  return (
    ts.isExpressionStatement(node) &&
    ts.isCallExpression(node.expression) &&
    isExport(project, node.expression.expression, LIBRARY, ...MARKERS)
  );
}

/** What a marker applies to: with a title the next statement, else all that is around the call. */
export function markedScopesIn(
  project: Project,
  source: TS.SourceFile,
  marker: string,
): Set<TS.Node> {
  const calls = usesOfExports(project, source, LIBRARY, [marker]).flatMap(
    ({ node }) => callOf(node) ?? [],
  );
  return new Set(
    calls.flatMap((call) => {
      const [title] = call.arguments;
      if (!title || ts.isObjectLiteralExpression(title)) return ownerOf(call);
      const siblings = siblingsOf(call.parent) ?? [];
      return siblings.find((each) => each.pos >= call.parent.end && !isMarker(project, each)) ?? [];
    }),
  );
}
