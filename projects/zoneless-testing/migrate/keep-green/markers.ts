// A held test is marked in its source by a call of `keepOnZone`, under a comment that says why.
import type TS from 'typescript';
import { LIBRARY } from '../engine/analysis/apis';
import { contains, findAll, siblingsOf } from '../engine/analysis/syntax';
import { ts } from '../engine/project/compiler';
import { removalRange } from '../workspace/draft';
import { importedAs, importsFrom, SpecEdits } from './spec-edits';
import { functionOf, statementOf, statementsOf, type Site, type SpecFile } from './spec-file';

/** The function that holds a test. */
export const MARKER = 'keepOnZone';
const COMMENT = '// Stays on zone.js: ';
const LONGEST_REASON = 110;

/** What a marker says. */
export interface Marking {
  reason: string;
  /** False where the test did not have zone change detection. */
  provideZone: boolean;
}

/** A marker in a file. */
export interface Marker {
  statement: TS.Node;
  site: Site;
  /** Only the markers that `--keep-green` wrote have one, and only those are taken out again. */
  comment?: TS.CommentRange & { reason: string };
}

/** The markers of a file. */
export function markersIn(spec: SpecFile): Marker[] {
  const { source } = spec;
  const name = importedAs(source, MARKER);
  const calls = name ? findAll(source, ts.isCallExpression) : [];
  return calls
    .filter((call) => call.expression.getText() === name && ts.isExpressionStatement(call.parent))
    .map(({ parent: statement, arguments: [first] }) => {
      const siblings = siblingsOf(statement) ?? [];
      const next = siblings[siblings.indexOf(statement) + 1];
      const hasTitle = first && !ts.isObjectLiteralExpression(first);
      const site = spec.siteAt((hasTitle && next ? next : statement).getStart());
      const range = ts
        .getLeadingCommentRanges(source.text, statement.pos)
        ?.find(({ pos }) => source.text.startsWith(COMMENT, pos));
      const reason = range && source.text.slice(range.pos + COMMENT.length, range.end);
      return { statement, site, comment: range && { ...range, reason: reason! } };
    });
}

/** The tests that a file's markers hold. */
export function heldTestsIn(spec: SpecFile): Site[] {
  const held = markersIn(spec).map(({ site }) => site.node);
  return spec.sites.filter(
    ({ kind, node }) => kind === 'test' && held.some((scope) => contains(scope, node)),
  );
}

/** A file's text without the markers that `--keep-green` wrote. */
export function withoutMarkers(spec: SpecFile): string {
  const markers = markersIn(spec);
  const ours = markers.filter(({ comment }) => comment);
  const edits = new SpecEdits(spec);
  for (const { statement, comment } of ours) {
    edits.replace(...removalRange(spec.file.text, comment!.pos, comment!.end), '');
    edits.remove(statement);
  }
  if (ours.length && ours.length === markers.length) {
    const specifier = importsFrom(spec.source, LIBRARY).find(
      (each) => (each.propertyName ?? each.name).text === MARKER,
    )!;
    const isAlone = specifier.parent.elements.length === 1;
    edits.remove(isAlone ? specifier.parent.parent.parent : specifier);
  }
  return edits.finish();
}

/** Whether a site can carry a marker of its own. */
export function isMarkable(site: Site): boolean {
  if (site.kind !== 'test') return statementsOf(site).length > 0;
  // The marker repeats the title, so working it out twice has to give the same text.
  const hasEffects = /\+\+|--|random|Date|uuid|faker/i.test(site.title!.getText());
  const isSafe = ts.isStringLiteralLike(site.title!) || !hasEffects;
  return !!statementOf(site) && !site.isTable && isSafe;
}

/**
 * A file's text with a marker for each site.
 * @param sharesGlobals On Karma a hook at the top of a file would hold every other file too.
 */
export function withMarkers(
  spec: SpecFile,
  markings: Map<Site, Marking>,
  sharesGlobals: boolean,
): string {
  const edits = new SpecEdits(spec);
  const mark = (site: Site, { reason, provideZone }: Marking): void => {
    const isTest = site.kind === 'test';
    const anchor = isTest
      ? statementOf(site)
      : statementsOf(site).find((statement) => !ts.isImportDeclaration(statement));
    if (!anchor) return;
    const parameters = [isTest && site.title!.getText(), !provideZone && '{ provideZone: false }'];
    const start = anchor.getStart();
    const lineBreak = edits.newline + edits.indentAt(start);
    const call = `${edits.use(MARKER)}(${parameters.filter(Boolean).join(', ')})`;
    const isOnOwnLine = spec.file.text.slice(anchor.pos, start).includes('\n') || !anchor.pos;
    const comment = (isOnOwnLine ? '' : lineBreak) + COMMENT + oneLine(reason) + lineBreak;
    edits.insertStatement(anchor, comment + call);
  };
  for (const [site, marking] of markings) {
    if (site.kind !== 'file' || !sharesGlobals) mark(site, marking);
    else
      for (const top of spec.sites)
        if (top.parent === site && isMarkable(top) && functionOf(top.node)) mark(top, marking);
  }
  return edits.finish();
}

/** An error's text is not ours: it may hold line breaks, or characters that the file cannot store. */
function oneLine(reason: string): string {
  const text = reason
    .replace(/\s+/g, ' ')
    .replace(/[^ -~]/g, '?')
    .trim();
  return text.length > LONGEST_REASON ? `${text.slice(0, LONGEST_REASON - 3).trimEnd()}...` : text;
}
