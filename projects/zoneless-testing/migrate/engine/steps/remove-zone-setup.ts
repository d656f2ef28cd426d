import type TS from 'typescript';
import { scopeOf } from '../analysis/apis';
import { holdsIn } from '../analysis/held';
import {
  contains,
  findAll,
  hasModifier,
  isAssignment,
  methodCalledOn,
  outermost,
} from '../analysis/syntax';
import { zoneEventIn, zoneSetupIn, type Tie } from '../analysis/zone-setup';
import { reach } from '../memo';
import { ts } from '../project/compiler';
import type { Project } from '../analysis/project';
import { removeCode } from '../rewrites/imports';
import type { Rewrite } from '../rewrites/rewrite';
import { provideZonelessBootstraps } from './zoneless-bootstraps';

/**
 * Removes zone.js's providers and imports from a file, except those of tests that still need them.
 * Gives the ties that remain.
 */
export function removeZoneSetup(
  rewrite: Rewrite,
  source: TS.SourceFile,
  keptHelpers: TS.Node[],
  dropZone = false,
): Tie[] {
  const { project } = rewrite;
  const all = zoneSetupIn(project, source);
  const hasHolds = !dropZone && holdsIn(project, source).length > 0;
  const ties = all.filter(
    ({ node, kind }) => !project.isHeld(node) && !(hasHolds && kind === 'import'),
  );
  const subjects = ties.filter(({ kind }) => kind === 'global' || kind === 'helper');
  const event = ties.length ? zoneEventIn(project, source) : undefined;
  const aboutZones = subjects.length
    ? subjects
    : event
      ? [{ node: event, name: event.getText() }]
      : [];
  for (const { node, name } of aboutZones) {
    rewrite.report('manual', {
      kind: 'about-zones',
      node,
      reason: `The spec uses ${name}, so the test is about zones${dropZone ? '' : ', and keeps its zone.js set-up'}.`,
      advice:
        'Delete the test once the application is zoneless, or run it in a project that loads zone.js.',
    });
  }
  const onZone = [...aboutZones.map(({ node }) => node), ...keptHelpers].map((node) =>
    scopeOf(project, node),
  );
  const isNeeded = (node: TS.Node): boolean => {
    const scope = scopeOf(project, node);
    return project.isHeld(node) || (!dropZone && onZone.some((other) => overlap(scope, other)));
  };
  const free = ties.filter((tie) => !subjects.includes(tie) && !isNeeded(tie.node));
  const left = removeTies(rewrite, free, isNeeded, dropZone);
  if (dropZone || !left.length) provideZonelessBootstraps(rewrite, source, isNeeded);
  return all.filter((tie) => !free.includes(tie) || left.includes(tie));
}

function overlap(scope: TS.Node, other: TS.Node): boolean {
  return contains(scope, other) || contains(other, scope);
}

/**
 * Removes the ties that no other code relies on. Unless zone.js is dropped, one that has to stay
 * keeps those of its own tests with it. Gives the ties that are left.
 */
function removeTies(
  rewrite: Rewrite,
  free: Tie[],
  isNeeded: (node: TS.Node) => boolean,
  dropZone: boolean,
): Tie[] {
  const { project } = rewrite;
  const removals = new Map(free.map((tie) => [tie, removalOf(project, tie)]));
  const needed = free.filter((tie) => removals.get(tie)?.some(isNeeded));
  const goneWith = [...removals.values()].flatMap((nodes) => nodes ?? []);
  const stuck = free.filter(
    (tie) => !removals.get(tie) && !isOnlyUsedBy(project, tie.node, goneWith),
  );
  for (const { node, name } of stuck) {
    rewrite.report('manual', {
      kind: 'zone-setup',
      node,
      reason: `This use of ${name} cannot be removed by itself: other code refers to it.`,
      advice: 'Remove it, with the code that relies on it, then run the migration again.',
    });
  }
  const left = reach([...needed, ...stuck], (one) =>
    free.filter(
      ({ node }) => !dropZone && overlap(scopeOf(project, one.node), scopeOf(project, node)),
    ),
  );
  for (const [tie, [node, ...calls] = []] of removals) {
    if (!node || left.has(tie)) continue;
    for (const code of [node, ...calls]) removeCode(rewrite.at(code), code);
    rewrite.counts.zoneSetupRemoved++;
    if (tie.name !== 'NgZone') continue;
    rewrite.report('note', {
      kind: 'mock-zone-removed',
      node,
      reason: `A mock NgZone was removed here${calls.length ? ', with the calls that made it fire onStable' : ''}.`,
      advice: calls.length
        ? 'Zoneless, NgZone fires no events. If a test fails now, use afterNextRender in the component.'
        : "The code now gets Angular's zoneless NgZone. If a test was about the mock, bring it back.",
    });
  }
  return [...left];
}

/** The code that goes with a tie, the tie first; `undefined` if something else depends on it. */
function removalOf(project: Project, { node }: Tie): TS.Node[] | undefined {
  if (ts.isImportDeclaration(node)) return node.importClause ? undefined : [node];
  const { parent } = node;
  if (ts.isExpressionStatement(parent)) return [parent];
  if (!ts.isArrayLiteralExpression(parent) || ts.isNewExpression(node)) return undefined;
  // A mock that the tests can reach through a variable.
  const named = findAll(node, ts.isIdentifier)
    .flatMap((name) => project.symbols.localDeclarationOf(name) ?? [])
    .filter((declaration) => ts.isObjectLiteralExpression(node) && !contains(node, declaration));
  // What a helper is handed is what its callers vary.
  if (named.some((each) => ts.isParameter(each) || ts.isBindingElement(each))) return undefined;
  const variables = named.filter(ts.isVariableDeclaration);
  const statements = [...new Set(variables)]
    .flatMap((variable) => project.symbols.localUsesOf(variable))
    .filter((use) => !isInZoneProvider(use))
    .map((use) => statementOnMock(project, use));
  return statements.every((statement) => !!statement) ? [node, ...statements] : undefined;
}

function isInZoneProvider(use: TS.Node): boolean {
  return !!ts.findAncestor(
    use,
    (node) =>
      ts.isObjectLiteralExpression(node) && /^\{\s*provide: [\w.]*NgZone\b/.test(node.getText()),
  );
}

/** The statement that makes the mock, or that calls a method of it that only fires a zone event. */
function statementOnMock({ symbols }: Project, use: TS.Node): TS.Node | undefined {
  const { parent } = outermost(use);
  if (isAssignment(parent) && parent.left === use) {
    return ts.isExpressionStatement(parent.parent) ? parent.parent : undefined;
  }
  const call = methodCalledOn(use);
  const body = call && symbols.functionOf(call.expression)?.body.getText();
  const onlyFires = !!body && /^\{\s*(this\.on\w+\.(emit|next)\(\w*\);?\s*)+\}$/.test(body);
  return onlyFires && ts.isExpressionStatement(call.parent) ? call.parent : undefined;
}

/** Whether a `new MockNgZone()` goes with the code that is removed. */
function isOnlyUsedBy({ symbols }: Project, node: TS.Node, removed: TS.Node[]): boolean {
  const isGone = (part: TS.Node): boolean => removed.some((gone) => contains(gone, part));
  const variable = node.parent;
  if (!ts.isVariableDeclaration(variable)) return isGone(node);
  const uses = symbols.localUsesOf(variable);
  return (
    uses.length > 0 &&
    uses.every(isGone) &&
    (variable.parent as TS.VariableDeclarationList).declarations.length === 1 &&
    !hasModifier(variable.parent.parent, ts.SyntaxKind.ExportKeyword)
  );
}
