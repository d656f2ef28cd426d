// A test that steps back is marked in its source by a call, under a comment that says why.
import type TS from 'typescript';
import { LIBRARY } from '../../engine/analysis/apis';
import { findAll, siblingsOf } from '../../engine/analysis/syntax';
import { ts } from '../../engine/project/compiler';
import { removalRange } from '../../workspace/draft';
import { importedAs, importsFrom, SpecEdits } from './spec-edits';
import {
  functionOf,
  lineage,
  statementOf,
  statementsOf,
  type Site,
  type SpecFile,
} from './spec-file';

/** The function and the comment of each form. */
export const MARKERS = {
  legacy: { name: 'legacyRendering', comment: '// Renders as with zone.js' },
  zone: { name: 'keepOnZone', comment: '// Stays on zone.js' },
} as const;

/** A form that has a marker. */
export type MarkedForm = keyof typeof MARKERS;

const FORMS = Object.keys(MARKERS) as MarkedForm[];
const LONGEST_REASON = 110;
const AFTER_COMMENT = /^(?: \((\d+) tests?\))?: (.*)/;

/** What a marker says. */
export interface Marking {
  form: MarkedForm;
  reason: string;
  /** False where the test did not have zone change detection. */
  provideZone?: boolean;
}

/** A marker in a file. */
export interface FoundMarker {
  form: MarkedForm;
  statement: TS.Node;
  site: Site;
  /** Only the markers that `--keep-green` wrote have one, and only those are taken out again. */
  comment?: TS.CommentRange & { reason: string; tests?: number };
}

function commentAbove({ pos }: TS.Node, text: string, start: string): FoundMarker['comment'] {
  const range = ts
    .getLeadingCommentRanges(text, pos)
    ?.find((each) => text.startsWith(start, each.pos));
  const [, tests, reason] =
    (range && AFTER_COMMENT.exec(text.slice(range.pos + start.length, range.end))) ?? [];
  return reason ? { ...range!, reason, tests: tests ? Number(tests) : undefined } : undefined;
}

/** The markers of a file. */
export function markersIn(spec: SpecFile): FoundMarker[] {
  const { source } = spec;
  return FORMS.flatMap((form) => {
    const name = importedAs(source, MARKERS[form].name);
    return (name ? findAll(source, ts.isCallExpression) : [])
      .filter((call) => call.expression.getText() === name && ts.isExpressionStatement(call.parent))
      .map(({ parent: statement, arguments: [first] }) => {
        const siblings = siblingsOf(statement) ?? [];
        const next = siblings[siblings.indexOf(statement) + 1];
        const hasTitle = first && !ts.isObjectLiteralExpression(first);
        const site = spec.siteAt((hasTitle && next ? next : statement).getStart());
        const comment = commentAbove(statement, source.text, MARKERS[form].comment);
        return { form, statement, site, comment };
      });
  });
}

/** The marker that decides a site's form: one that holds it on zone.js, or else the nearest. */
export function markerOver<T extends { form: MarkedForm; site: Site }>(
  site: Site,
  markers: T[],
): T | undefined {
  const around = lineage(site).flatMap((each) => markers.filter((marker) => marker.site === each));
  return around.find(({ form }) => form === 'zone') ?? around[0];
}

/** Each marker with the `it` calls that it decides, and how many tests they declare. */
export function markedTestsIn(
  spec: SpecFile,
): { form: MarkedForm; sites: Site[]; tests: number }[] {
  const markers = markersIn(spec);
  return markers.map((marker) => {
    const sites = spec.sites.filter(
      (site) => site.kind === 'test' && markerOver(site, markers) === marker,
    );
    return { form: marker.form, sites, tests: marker.comment?.tests ?? sites.length };
  });
}

/** A file's text without some of its markers, their comments, and the imports that only they used. */
export function withoutMarkers(spec: SpecFile, unwanted: FoundMarker[]): string {
  const edits = new SpecEdits(spec);
  for (const { statement, comment } of unwanted) {
    if (comment) edits.replace(...removalRange(spec.file.text, comment.pos, comment.end), '');
    edits.remove(statement);
  }
  const left = markersIn(spec).filter(({ statement }) => !edits.isRemoved(statement));
  const unused = importsFrom(spec.source, LIBRARY).filter((each) => {
    const has = ({ form }: FoundMarker): boolean =>
      MARKERS[form].name === (each.propertyName ?? each.name).text;
    return unwanted.some(has) && !left.some(has);
  });
  for (const specifier of unused) {
    const isEmptied = specifier.parent.elements.every((each) => unused.includes(each));
    edits.remove(isEmptied ? specifier.parent.parent.parent : specifier);
  }
  return edits.finish();
}

/** Whether a site can carry a marker of its own. */
export function isMarkable(site: Site): boolean {
  if (site.kind !== 'test') return statementsOf(site).length > 0;
  // The marker repeats the title, so working it out twice has to give the same text.
  const hasEffects = /\+\+|--|random|Date|uuid|faker/i.test(site.title!.getText());
  return !!statementOf(site) && (ts.isStringLiteralLike(site.title!) || !hasEffects);
}

/** How to mark a file. */
export interface MarkerOptions {
  /** On Karma a hook at the top of a file would apply to every other file too. */
  sharesGlobals: boolean;
  /** How many tests a site declares when it runs. A loop or a table declares several. */
  testsOf(site: Site): number;
}

/** A file's text with a marker for each site, but for those that another marker already decides. */
export function withMarkers(
  spec: SpecFile,
  markings: (Marking & { site: Site })[],
  { sharesGlobals, testsOf }: MarkerOptions,
): string {
  const tops = spec.sites.filter(
    (site) => site.parent?.kind === 'file' && isMarkable(site) && functionOf(site.node),
  );
  // Of two holds of one block, the one that adds no provider leaves each test as it was.
  const sorted = markings.toSorted(
    (a, b) => Number(b.provideZone === false) - Number(a.provideZone === false),
  );
  const all = sorted.flatMap((each) =>
    each.site.kind === 'file' && sharesGlobals ? tops.map((site) => ({ ...each, site })) : each,
  );
  const needed = all.filter((each) => {
    const outer = each.site.parent && markerOver(each.site.parent, all);
    return (
      markerOver(each.site, all) === each &&
      (outer?.form !== each.form || outer.provideZone !== each.provideZone)
    );
  });
  const edits = new SpecEdits(spec);
  for (const marking of needed) {
    const { site, form, reason, provideZone } = marking;
    const isTest = site.kind === 'test';
    const anchor = isTest
      ? statementOf(site)
      : statementsOf(site).find((statement) => !ts.isImportDeclaration(statement));
    if (!anchor) continue;
    const decided = spec.sites.filter((each) => markerOver(each, needed) === marking);
    const tests = Math.round(decided.reduce((sum, each) => sum + testsOf(each), 0));
    // `check` runs nothing, so it can only read a number that the source does not show.
    const isEvident = tests === decided.filter(({ kind }) => kind === 'test').length;
    const count = isEvident ? '' : ` (${tests} test${tests === 1 ? '' : 's'})`;
    const parameters = [
      isTest && site.title!.getText(),
      provideZone === false && '{ provideZone: false }',
    ];
    const start = anchor.getStart();
    const lineBreak = edits.newline + edits.indentAt(start);
    const call = `${edits.use(MARKERS[form].name)}(${parameters.filter(Boolean).join(', ')})`;
    const isOnOwnLine = spec.file.text.slice(anchor.pos, start).includes('\n') || !anchor.pos;
    const comment = `${MARKERS[form].comment}${count}: ${oneLine(reason)}`;
    edits.insertStatement(anchor, (isOnOwnLine ? '' : lineBreak) + comment + lineBreak + call);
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
