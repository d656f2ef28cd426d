import type TS from 'typescript';
import { ts } from '../project/compiler';
import type { Project } from '../project/project';
import { LIBRARY, usesOfExports } from './apis';
import { callOf, ownerOf, siblingsOf } from './syntax';
import type { Tie } from './zone-setup';

/** The library's function that keeps a test, a `describe` or a file on zone.js. */
export const HOLD = 'keepOnZone';

/** The calls of `keepOnZone` in a file. */
export function holdsIn(project: Project, source: TS.SourceFile): Tie[] {
  return usesOfExports(project, source, LIBRARY, [HOLD]).map((use) => ({ ...use, kind: 'helper' }));
}

/** What a file holds on zone.js: with a title the next statement, else all that is around the call. */
export function heldScopesIn(project: Project, source: TS.SourceFile): Set<TS.Node> {
  const calls = holdsIn(project, source).flatMap(({ node }) => callOf(node) ?? []);
  return new Set(
    calls.flatMap((call) => {
      const [title] = call.arguments;
      if (!title || ts.isObjectLiteralExpression(title)) return ownerOf(call);
      const siblings = siblingsOf(call.parent) ?? [];
      return siblings[siblings.indexOf(call.parent) + 1] ?? [];
    }),
  );
}
