// How the tests of one file bear on each other.
import { contains } from '../engine/analysis/syntax';
import { ts } from '../engine/project/compiler';
import type { Trouble } from './blame';
import { markersIn } from './markers';
import { statementsOf, type Site } from './spec-file';

/**
 * A test that fails may leave a stub in place, on which the next ones in its file crash. These get one
 * more run, with that test held.
 */
export function possibleVictims(troubles: Trouble[]): Trouble[] {
  return troubles.filter(
    ({ site, evidence }, index) =>
      /^(Type|Reference)Error/.test(evidence?.error ?? '') &&
      troubles.findIndex((each) => each.site.spec === site.spec) < index,
  );
}

/** The code of a block that its tests share: all but imports, markers and the tests and blocks in it. */
export function sharedCode(block: Site): string {
  const { spec } = block;
  const apart = [
    ...spec.sites.filter(({ parent }) => parent === block).map(({ node }) => node),
    ...markersIn(spec).map(({ statement }) => statement),
  ];
  return statementsOf(block)
    .filter(
      (statement) =>
        !ts.isImportDeclaration(statement) && !apart.some((node) => contains(statement, node)),
    )
    .map((statement) => statement.getText())
    .join('\n');
}
