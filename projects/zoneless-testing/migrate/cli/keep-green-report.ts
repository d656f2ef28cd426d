import type { SetupStep } from '../keep-green/decisions';
import type { KeptGreen } from '../keep-green/keep-green';
import type { Outcome, PlacedTest } from '../keep-green/outcome';
import { relativePath } from '../workspace/paths';
import { clip, formatSkipped, groupBy, indent, paragraphs, plural, section } from './format';
import {
  formatComponentFixes,
  formatDifferences,
  formatManual,
  formatNotes,
  formatVerdict,
  KEPT,
} from './report';

/** On the screen, a list ends after this many entries. The file has them all. */
const MOST_ENTRIES = 4;

const TAKEN_BACK: Record<SetupStep, string> = {
  free: '',
  'zone-loaded': 'the removal of zone.js',
  'no-entry-point': "the removal of zone.js and the runner's entry point",
  untouched: 'each set-up edit',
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

  test({ path, line, name }: PlacedTest): string {
    const place = path && relativePath(this.cwd, path) + (line ? `:${line}` : '');
    return [place, name].filter(Boolean).join('  ');
  }

  /** Each summary with its count, the largest first, and one example or all. */
  groups<T extends PlacedTest & { summary: string }>(
    tests: T[],
    details: (test: T) => (string | undefined)[],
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

  tests(outcome: Outcome): string[] {
    const { mended, held, flaky, unsteady, takenBack } = outcome;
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
          allowed.map((test) => `${this.test({ ...test, name: '' })}  ${test.allowedError}`),
        ),
      ),
      section(
        'Held on zone.js:',
        this.groups(held, ({ detail, advice }) => [detail, this.isFull ? advice : undefined]),
      ),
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

  suites({ migration, outcome }: KeptGreen): string[] {
    const { stillZoned, notRun, unverified, unsteady } = outcome!;
    const suites = (migration?.suites ?? []).filter(
      ({ name, zone }) => zone !== 'absent' && !notRun.includes(name),
    );
    const stateOf = ({ name, keptBecause, manual }: (typeof suites)[number]): string => {
      if (!keptBecause) return 'No longer loads zone.js';
      if (stillZoned.includes(name))
        return `Still has zone change detection (${KEPT[keptBecause]})`;
      const forHeld = keptBecause === 'specs-need-it' || keptBecause === 'other-specs';
      const why = keptBecause === 'setup-needs-it' ? manual[0]?.advice : KEPT[keptBecause];
      return `Zoneless by default, and still loads zone.js${forHeld ? '' : ` (${why})`}`;
    };
    const unread = stillZoned.filter((name) =>
      migration?.suites.some((each) => each.name === name && each.zone === 'absent'),
    );
    const names = (all: string[]): string => this.list(all).join(', ');
    return [
      ...groupBy(suites, stateOf).map(
        ([state, own]) => `${state}: ${names(own.map(({ name }) => name))}`,
      ),
      unread.length
        ? `No setup file was found, so these may still load zone.js and are not counted: ${names(unread)}`
        : '',
      notRun.length ? `Not run by the command, and so left alone: ${names(notRun)}` : '',
      unverified.length
        ? `Migrated, but the command ran no test in: ${names(unverified.map(({ path }) => relativePath(this.cwd, path)))}`
        : '',
      unsteady.length
        ? `${plural(unsteady.length, 'test')} changed in one run and not in the next.`
        : '',
    ].filter(Boolean);
  }
}

function headline({ tests, offZone, mended, held, freed }: Outcome): string {
  const more = freed ? `, ${freed} freed` : '';
  return `${offZone} of ${plural(tests, 'test')} run without zone change detection: ${mended.length} mended${more}. ${held.length} held on zone.js.`;
}

function cost({ runs: { full, partial, firstMs, totalMs } }: KeptGreen): string {
  return `${full} full and ${partial} partial runs took ${Math.round(totalMs / 1000)} s, ${(totalMs / firstMs).toFixed(1)} times the first.`;
}

function nextStep({ verification, outcome, changed, created }: KeptGreen): string {
  if (verification.status === 'different')
    return 'the migration is written. Find out why the command fails.';
  const review =
    changed.length + created.length ? 'run your formatter, review the diff and commit. ' : '';
  return outcome!.held.length
    ? `${review}Run this again when a held test's cause is gone, and it is freed.`
    : `${review}\`zoneless-testing check\` lists what still needs zone.js.`;
}

/** The report of `--keep-green`: a screen of it, or all if there is no `reportFile` to point to. */
export function formatKeptGreen(cwd: string, result: KeptGreen, reportFile?: string): string {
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
      headline(outcome),
      ...writer.suites(result),
      formatVerdict({ ...verification, logs: undefined }),
      `${plural(changed.length + created.length, 'file')} changed. ${cost(result)}`,
      reportFile &&
        `The full report${rest.length ? `, with ${rest.join(' and ')}` : ''}: ${reportFile}`,
    ]
      .filter(Boolean)
      .join('\n'),
    `Next: ${nextStep(result)}`,
  ]);
}
