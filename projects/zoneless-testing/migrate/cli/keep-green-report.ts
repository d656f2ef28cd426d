import type { Place } from '../engine';
import type { SetupStep } from '../keep-green/decisions';
import type { KeptGreen } from '../keep-green/keep-green';
import type { MarkedTest, Outcome, PlacedTest } from '../keep-green/outcome';
import { relativePath } from '../workspace/paths';
import { clip, formatSkipped, groupBy, indent, paragraphs, plural, section } from './format';
import {
  formatComponentFixes,
  formatDifferences,
  formatManual,
  formatNotes,
  formatPackageUses,
  formatVerdict,
  KEPT,
} from './report';

/** On the screen, a list ends after this many entries. The file has them all. */
const MOST_ENTRIES = 4;

const TAKEN_BACK: Record<SetupStep, string> = {
  free: '',
  'zone-for-all': 'loading zone.js for the files with held tests alone',
  'zone-loaded': 'the removal of zone.js',
  'no-entry-point': "the removal of zone.js and the runner's entry point",
  untouched: 'each setup edit',
  'left-out': 'the whole migration',
};

/** Writes the report for the screen, or in full for the file. */
class Writer {
  constructor(
    private readonly cwd: string,
    private readonly isFull: boolean,
  ) {}

  list(entries: string[]): string[] {
    if (this.isFull) return entries;
    const rest = entries.length - MOST_ENTRIES;
    const shown = entries.slice(0, rest > 1 ? MOST_ENTRIES : undefined).map(clip);
    return rest > 1 ? [...shown, `and ${rest} more`] : shown;
  }

  paths(files: { path: string }[]): string {
    return this.list(files.map(({ path }) => relativePath(this.cwd, path))).join(', ');
  }

  test({ path, line, name }: PlacedTest): string {
    const place = path && relativePath(this.cwd, path) + (line ? `:${line}` : '');
    return [place, name].filter(Boolean).join('  ');
  }

  /** Each summary with its count, the largest first, and one example or all. */
  groups<T extends PlacedTest & { summary: string }>(
    tests: T[],
    details: (test: T) => (string | false | 0 | undefined)[],
  ): string[] {
    const groups = groupBy(tests, ({ summary }) => summary).sort(
      ([, a], [, b]) => b.length - a.length,
    );
    return this.list(
      groups.map(([summary, own]) => {
        const examples = (this.isFull ? own : own.slice(0, 1)).flatMap((test) => [
          this.test(test),
          ...details(test).flatMap((line) => (line ? indent(line) : [])),
        ]);
        return [
          `${String(own.length).padStart(4)}  ${summary}`,
          ...examples.map((line) => `      ${line}`),
        ].join('\n');
      }),
    );
  }

  diagnoses(tests: MarkedTest[]): string[] {
    return this.groups(tests, ({ detail, failedAt, write, advice }) => [
      detail && `${failedAt ? `At line ${failedAt}: ` : ''}${detail}`,
      write && `${write.component}.${write.field} changes at ${this.test({ ...write, name: '' })}`,
      advice && `To free it: ${advice}`,
    ]);
  }

  /** Whether zone.js is still loaded, for which tests, and why. */
  opening({ migration, outcome }: KeptGreen): string {
    const {
      tests,
      migrated,
      zoneLoaded,
      mended,
      minimal,
      legacy,
      held,
      freed,
      notRun,
      specsNotRun,
      takenBack,
    } = outcome!;
    const { files } = zoneLoaded;
    const isForAll = zoneLoaded.tests === tests;
    const where = isForAll || !files.length ? '' : `, in ${this.paths(files)}`;
    const state = zoneLoaded.tests
      ? `zone.js is still loaded for ${isForAll ? 'all' : `${zoneLoaded.tests} of`} ${plural(tests, 'test')}${where}.`
      : 'zone.js is not loaded for any test.';
    const kept = (migration?.suites ?? []).filter(
      ({ name, keptBecause }) => keptBecause && !notRun.includes(name),
    );
    const causes = groupBy(kept, ({ name, keptBecause, manual }) => {
      if (keptBecause === 'setup-needs-it') return manual[0]?.advice ?? KEPT[keptBecause];
      if (keptBecause === 'other-specs' && specsNotRun.length)
        return 'the command does not run all the tests that use its setup';
      const isForHeld =
        keptBecause === 'specs-need-it' &&
        !takenBack.some(({ suite }) => suite === name) &&
        !migration!.skipped.length &&
        held.length;
      return isForHeld ? 'the held tests below are all that stands in the way' : KEPT[keptBecause!];
    }).map(([cause, own]) =>
      indent(`${this.list(own.map(({ name }) => name)).join(', ')}: ${cause}`),
    );
    const parts = [
      `${mended.length} mended`,
      minimal.length && `${minimal.length} left in the minimal form`,
      `${legacy.length} with legacyRendering`,
      freed && `${freed} freed`,
    ];
    return [
      state,
      ...(zoneLoaded.tests ? causes : []),
      `${migrated} of ${plural(tests, 'test')} kept their result with zone.js not loaded: ${parts.filter(Boolean).join(', ')}. ${held.length} held on zone.js.`,
    ].join('\n');
  }

  tests({ mended, minimal, legacy, held, flaky, unsteady, takenBack }: Outcome): string[] {
    const allowed = mended.filter(({ allowedError }) => allowedError);
    const listed = (heading: string, tests: PlacedTest[]): string =>
      section(heading, this.list(tests.map((test) => this.test(test))));
    return [
      section(
        'Mended:',
        this.groups(mended, () => []),
      ),
      section(
        'Errors that zone.js only logged or swallowed, and that are now allowed:',
        this.list(
          allowed.map(
            (test) =>
              `${this.test({ ...test, name: '' })}  ${test.allowedError!.replaceAll('\n', ' ')}`,
          ),
        ),
      ),
      this.isFull ? listed('Left in the minimal form:', minimal) : '',
      section('With legacyRendering:', this.diagnoses(legacy)),
      section('Held on zone.js:', this.diagnoses(held)),
      listed('Flaky before the migration, and so not compared:', flaky),
      this.isFull ? listed('Changed in one run, and not in the next:', unsteady) : '',
      section(
        'Taken back:',
        this.list(
          takenBack.map(
            ({ suite, step, reason }) => `${suite}: ${TAKEN_BACK[step]}, after:\n  ${reason}`,
          ),
        ),
      ),
    ];
  }

  /** What the runs say nothing about. */
  gaps({ migration, outcome }: KeptGreen): string[] {
    const { stillZoned, notRun, specsNotRun, unverified, unsteady, zoneLoaded } = outcome!;
    const unread = stillZoned.filter(
      (name) =>
        zoneLoaded.tests &&
        migration?.suites.some((each) => each.name === name && each.zone === 'absent'),
    );
    const missed = specsNotRun.reduce((sum, { tests }) => sum + tests, 0);
    return [
      unread.length &&
        `No setup file was found, so zone.js could not be taken out of: ${this.list(unread).join(', ')}`,
      notRun.length && `Not run by the command, and so left alone: ${this.list(notRun).join(', ')}`,
      missed &&
        `${plural(missed, 'test')} did not run, so their files and their setup were left alone: ${this.paths(specsNotRun)}`,
      unverified.length && `Migrated, but no test ran in: ${this.paths(unverified)}`,
      unsteady.length &&
        `${plural(unsteady.length, 'test')} changed in one run and not in the next.`,
    ].filter((line) => typeof line === 'string');
  }
}

function cost({ runs: { full, partial, firstMs, totalMs } }: KeptGreen): string {
  return `${full} full and ${partial} partial runs took ${Math.round(totalMs / 1000)} s, ${(totalMs / firstMs).toFixed(1)} times one run.`;
}

function whatIsLeft(outcome: Outcome, hasFixedComponents: boolean): string {
  const { legacy, held, specsNotRun, takenBack, zoneLoaded } = outcome;
  if (takenBack.length)
    return 'Mend the error under "Taken back", and run this again. If it comes from a linter, pass --verify a command that only runs tests.';
  if (specsNotRun.length)
    return 'Run this with a command that runs every test, and it takes zone.js out of the setup.';
  const fixable = [...legacy, ...held].filter(({ write }) => write?.isFixable).length;
  if (fixable && !hasFixedComponents)
    return `--fix-components=needed adds the markForCheck() calls that ${plural(fixable, 'test')} lack${fixable === 1 ? 's' : ''}, which may free them.`;
  if (legacy.length + held.length)
    return 'Run this again when the cause of a marker is gone, and it is removed.';
  return zoneLoaded.tests
    ? '`zoneless-testing check` lists what still loads zone.js.'
    : '`zoneless-testing check` in CI keeps zone.js out.';
}

function nextStep({ verification, outcome, components, changed, created }: KeptGreen): string {
  if (verification.status === 'different')
    return 'the migration is written. Find out why the exit code of the command has changed.';
  const then = whatIsLeft(outcome!, !!components);
  return `${changed.length + created.length ? 'review the diff and commit. ' : ''}${then}`;
}

/**
 * The report of `--keep-green`: a screen of it, or all if there is no `reportFile` to point to.
 * @param packageUses What still needs the zone.js package, once no test loads it.
 */
export function formatKeptGreen(
  cwd: string,
  result: KeptGreen,
  packageUses?: Place[],
  reportFile?: string,
): string {
  const { verification, migration, outcome, changed, created } = result;
  const differences = formatDifferences(cwd, verification.differences, !reportFile);
  if (!outcome)
    return paragraphs([differences, formatVerdict(verification), 'Nothing was changed.']);
  const writer = new Writer(cwd, !reportFile);
  const skipped = migration?.skipped ?? [];
  const notes = migration?.findings.filter(({ severity }) => severity === 'note') ?? [];
  const rest = [
    notes.length && `${plural(notes.length, 'place')} worth a look`,
    skipped.length && plural(skipped.length, 'skipped file'),
  ].filter(Boolean);
  return paragraphs([
    writer.opening(result),
    ...writer.tests(outcome),
    ...(migration && !reportFile
      ? [
          formatNotes(migration),
          formatManual({ ...migration, remainingTies: [] }),
          formatSkipped(cwd, skipped),
        ]
      : []),
    differences,
    [
      result.components && formatComponentFixes(cwd, result.components, !reportFile),
      ...writer.gaps(result),
      formatVerdict({ ...verification, logs: undefined }, outcome.flaky.length),
      `${plural(changed.length + created.length, 'file')} changed. ${cost(result)}`,
      packageUses && formatPackageUses(cwd, packageUses),
      reportFile &&
        `The full report${rest.length ? `, with ${rest.join(' and ')}` : ''}: ${reportFile}`,
    ]
      .filter(Boolean)
      .join('\n'),
    `Next: ${nextStep(result)}`,
  ]);
}
