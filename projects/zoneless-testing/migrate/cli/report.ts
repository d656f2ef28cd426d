import type { ComponentFinding } from '../components';
import type { Finding, MigrationCounts, Place } from '../engine';
import { needsManualWork, type Migration } from '../migration';
import type { Difference } from '../verify/compare';
import type { RunTotals, Verification } from '../verify/verify';
import { relativePath } from '../workspace/paths';
import type { KeptBecause, SuiteOutcome } from '../workspace/plan-setup';
import {
  clip,
  formatPlace,
  formatSkipped,
  groupBy,
  indent,
  paragraphs,
  plural,
  section,
} from './format';

const MOST_DIFFERENCES = 5;

const COUNTS: [keyof MigrationCounts, string][] = [
  ['fakeAsync', 'fakeAsync converted'],
  ['waitForAsync', 'waitForAsync converted'],
  ['awaitsAdded', 'await added'],
  ['functionsMadeAsync', 'async added'],
  ['notificationsAdded', 'change notification added'],
  ['timersTracked', 'trackTimers() added'],
  ['zoneSetupRemoved', 'zone provider or import removed'],
  ['settleCalls', 'detectChanges() to settle()'],
  ['setInputsCalls', 'input write to setInputs()'],
  ['wrappersRemoved', 'fakeAsync or waitForAsync removed'],
  ['hostSignals', "host's field to a signal"],
];

/** Why a suite still loads zone.js. */
export const KEPT: Record<KeptBecause, string> = {
  asked: 'as asked',
  'other-specs': 'the given paths do not cover it',
  'specs-need-it': 'some specs or helpers may still need it',
  'setup-needs-it': 'its setup needs an edit by hand',
  'shared-setup': 'it shares a setup file with a suite that needs it',
};

/** How a migration was run. */
export interface ReportOptions {
  dryRun: boolean;
  verification?: Verification;
  /** What still needs the zone.js package, if no suite loads it any more. */
  packageUses?: Place[];
}

/** What was left on zone.js, and why. */
export function formatManual({ cwd, findings, remainingTies, suites }: Migration): string {
  const manual = findings.filter(({ severity }) => severity === 'manual');
  const explained = new Set(manual.map(({ path }) => path));
  const unexplained = remainingTies.filter(
    ({ role, path }) => role !== 'setup' && !explained.has(path),
  );
  const inSetup = suites.flatMap((suite) =>
    suite.keptBecause === 'setup-needs-it' ? suite.manual : [],
  );
  return section('Left on zone.js:', [
    ...manual.map((finding) => formatFinding(cwd, finding)),
    ...unexplained.map((tie) => `${formatPlace(cwd, tie)}  ${tie.name} needs zone.js.`),
    ...inSetup.map(
      (tie) => `${formatPlace(cwd, tie)}  The setup uses ${tie.name}.\n  ${tie.advice}`,
    ),
  ]);
}

function formatFinding(cwd: string, finding: Finding | ComponentFinding): string {
  return `${formatPlace(cwd, finding)}  ${finding.reason}\n${indent(finding.advice)}`;
}

function formatSuites({ cwd, suites }: Migration, dryRun: boolean): string[] {
  const stateOf = ({ keptBecause, blockers, productUsesZone }: SuiteOutcome): string => {
    const others = blockers.length > 1 ? ` and ${blockers.length - 1} more` : '';
    const first = blockers[0] ? ` See ${relativePath(cwd, blockers[0].path)}${others}.` : '';
    if (keptBecause) return `still loads zone.js: ${KEPT[keptBecause]}.${first}`;
    const product = productUsesZone ? ' The application still does, so keep the package.' : '';
    return `${dryRun ? 'would no longer load' : 'no longer loads'} zone.js.${product}`;
  };
  return groupBy(
    suites.filter(({ zone }) => zone !== 'absent'),
    stateOf,
  ).map(
    ([state, own]) =>
      `${own.length > 1 ? 'Each of ' : ''}${own.map(({ name }) => name).join(', ')} ${state}`,
  );
}

function formatSummary(migration: Migration, dryRun: boolean): string {
  const { cwd, counts, setupPaths, innerWorkspaces } = migration;
  const [changed, edited] = dryRun ? ['Would change', 'Would edit'] : ['Changed', 'Edited'];
  const rows = COUNTS.filter(([key]) => counts[key]).map(
    ([key, label]) => `${String(counts[key]).padStart(7)}  ${label}`,
  );
  const setup = setupPaths.map((path) => relativePath(cwd, path)).join(', ');
  return [
    `${changed} ${counts.filesChanged} of ${plural(counts.filesScanned, 'test file')}.`,
    ...rows,
    ...(setup ? [`${edited} the setup: ${setup}`] : []),
    ...formatSuites(migration, dryRun),
    ...innerWorkspaces.map(
      (path) => `${relativePath(cwd, path)} is a workspace of its own, and was left alone.`,
    ),
  ].join('\n');
}

function formatDifference(cwd: string, { file, name, change, error, cause }: Difference): string {
  const title =
    [file && relativePath(cwd, file), name].filter(Boolean).join(': ') || 'The whole run';
  const details = [change, error && indent(error), cause && `Cause: ${cause}`];
  return `${title}\n${indent(details.filter(Boolean).join('\n'))}`;
}

/** The tests that changed. Unless `isFull`, a long list is cut to one example of each kind. */
export function formatDifferences(cwd: string, differences: Difference[], isFull: boolean): string {
  if (isFull || differences.length <= MOST_DIFFERENCES) {
    return section(
      'Tests that changed:',
      differences.map((each) => formatDifference(cwd, each)),
    );
  }
  const kindOf = ({ kind, change, cause }: Difference): string =>
    kind === 'fewer-assertions' ? kind : change + cause;
  const groups = groupBy(differences, kindOf).sort(([, a], [, b]) => b.length - a.length);
  return section(
    'Tests that changed (report.txt, beside the full output, has each):',
    groups
      .slice(0, MOST_DIFFERENCES)
      .map(([, own]) => `${own.length} like ${clip(formatDifference(cwd, own[0]!))}`),
  );
}

/** How many writes of components got a notification, and those that did not: all, or their number. */
export function formatComponentFixes(
  cwd: string,
  {
    fixed,
    unfixed,
  }: { fixed: (ComponentFinding & { wasRun?: boolean })[]; unfixed: ComponentFinding[] },
  isFull: boolean,
): string {
  const files = plural(new Set(fixed.map(({ path }) => path)).size, 'file');
  const summary = `Components: markForCheck() covers ${plural(fixed.length, 'write')} in ${files}; ${unfixed.length} left for you.`;
  const left = isFull ? unfixed.map((finding) => formatFinding(cwd, finding)) : [];
  const unseen = fixed.filter(({ wasRun }) => wasRun === false);
  const review = unseen.length
    ? `No test ran ${unseen.length} of those edits, so only your review checks them.`
    : '';
  const places = isFull
    ? unseen.map((finding) => `${formatPlace(cwd, finding)}  ${finding.field}`)
    : [];
  return [section(summary, left) || summary, section(review, places) || review]
    .filter(Boolean)
    .join('\n');
}

/** Whether the zone.js package can go. */
export function formatPackageUses(cwd: string, uses: Place[]): string {
  if (!uses.length)
    return 'Nothing in this folder uses the zone.js package any more, so it can be uninstalled.';
  const shown = uses.slice(0, 3).map((place) => formatPlace(cwd, place));
  const more = uses.length > shown.length ? ` and ${uses.length - shown.length} more` : '';
  return `Keep the zone.js package. It is still used at ${shown.join(', ')}${more}.`;
}

/** What needs no zone.js, but deserves a look. */
export function formatNotes({ cwd, findings }: Migration): string {
  const notes = findings.filter(({ severity }) => severity === 'note');
  return section(
    'Worth a look:',
    notes.map((finding) => formatFinding(cwd, finding)),
  );
}

function formatTotals({ passed, failed, skipped, assertions }: RunTotals): string {
  return `${passed} passed, ${failed} failed, ${skipped} skipped, ${plural(assertions, 'assertion')}`;
}

/** The totals of both runs, and whether they agree. */
export function formatVerdict(
  { status, problem, before, after, differences, logs }: Verification,
  flaky = 0,
): string {
  const compared = flaky
    ? `Verified but for ${plural(flaky, 'flaky test')}: each other test`
    : 'Verified: each test';
  const verdicts = {
    same: `${compared} kept its verdict, and none ran fewer assertions.`,
    different: `Not the same: ${plural(differences.length, 'difference')}.`,
    unknown: `Not verified. ${problem}`,
  };
  const totals = after ? [`Before: ${formatTotals(before)}`, `After:  ${formatTotals(after)}`] : [];
  const blindSpot =
    status === 'same' &&
    before.uncounted &&
    `The runner counted no assertion in ${plural(before.uncounted, 'passing test')}: there, only the verdict was compared.`;
  return [...totals, verdicts[status], blindSpot, logs && `The full output is in ${logs}`]
    .filter(Boolean)
    .join('\n');
}

function nextStep(migration: Migration, { dryRun, verification }: ReportOptions): string {
  const { changes, suites, isLibraryInstalled } = migration;
  const isKept = (reason: KeptBecause): boolean =>
    suites.some(({ keptBecause }) => keptBecause === reason);
  if (dryRun && changes.length) {
    return 'run this without --dry-run. `npx zoneless-testing migrate --keep-green` also keeps each test at its verdict.';
  }
  if (changes.length && !isLibraryInstalled && verification?.status !== 'same') {
    return 'run `npm install --save-dev zoneless-testing`, then your tests.';
  }
  if (verification?.status === 'unknown')
    return 'the migration is written. Find out from the output above why the tests gave no result.';
  if (verification?.status === 'different')
    return 'the migration is written. Look at each test that changed, or take it back and add --keep-green.';
  if (needsManualWork(migration)) {
    const otherwise =
      isKept('specs-need-it') && !migration.skipped.length
        ? ' --drop-zone takes zone.js out without waiting for that.'
        : '';
    return `work through the list above, then run this again.${otherwise}`;
  }

  if (isKept('other-specs'))
    return 'run your tests. A run with no paths migrates the rest and takes zone.js out of the setup.';
  if (isKept('asked'))
    return 'run your tests. A run without --keep-zone takes zone.js out of the setup.';
  if (!suites.length) {
    return 'no test configuration was found in this folder. Run this from the workspace root, or take zone.js out of the test setup by hand.';
  }
  const gate = '`zoneless-testing check` in CI keeps zone.js out.';
  if (!changes.length) return `nothing is left to migrate. ${gate}`;
  return `${verification ? 'review the diff' : 'run your tests'} and commit. ${gate}`;
}

/** What a person reads after a migration: the details, then a summary and the next step. */
export function formatReport(migration: Migration, options: ReportOptions): string {
  const { cwd, skipped } = migration;
  const { verification, dryRun } = options;
  if (verification && !verification.applied) {
    return paragraphs([
      formatVerdict(verification),
      'Nothing was changed.\nNext: make the test command pass, then run this again.',
    ]);
  }
  return paragraphs([
    formatNotes(migration),
    formatManual(migration),
    formatSkipped(cwd, skipped),
    formatDifferences(cwd, verification?.differences ?? [], false),
    formatSummary(migration, dryRun),
    verification && formatVerdict(verification),
    options.packageUses && !migration.suites.some((suite) => suite.productUsesZone)
      ? formatPackageUses(cwd, options.packageUses)
      : undefined,
    `Next: ${nextStep(migration, options)}`,
  ]);
}
