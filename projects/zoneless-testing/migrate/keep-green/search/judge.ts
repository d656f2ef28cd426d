// Compares a run with the first, and traces each difference to the code that has to step back.
import { resolve } from 'node:path';
import { firstLines, isSame, newErrors, type Change } from '../../verify/compare';
import { recordsOf } from '../../verify/records';
import type { SuiteError, TestResult } from '../../verify/results';
import type { SuiteRun } from '../../verify/run-suite';
import type { Evidence, Reason } from '../decisions';
import type { Inventory, RunSuite } from '../inventory';
import type { Overlay } from '../plan/edits';
import { noteLine, type Site } from '../specs/spec-file';
import { diagnose, diagnoseChange, placesIn, reasonOf, type LineFinder } from './evidence';
import { pairWithFirst, siteAt } from './trace';

/** A run, with the files that it ran on. */
export interface Run extends SuiteRun {
  files: Overlay;
}

/** Something that went wrong at a site. */
export interface Trouble {
  site: Site;
  /** The test of the first run, unless the trouble is outside any. */
  test?: TestResult;
  reason: Reason;
  /** Present where a remedy may help. */
  evidence?: Evidence;
  /** It passes or vanishes now, which luck would explain as well as the migration. */
  isDoubtful?: boolean;
}

/** How a run differs from the first. */
export interface Verdict {
  troubles: Trouble[];
  /** The tests that kept their result. */
  kept: Set<TestResult>;
  /** The suites that did not start, each with what was printed. */
  broken: Map<RunSuite, string>;
  /** The differences that no spec being migrated accounts for. */
  untraced: { test?: TestResult; text: string }[];
  isClean: boolean;
  /** A failed build or an error kept tests from running. */
  isCutShort: boolean;
}

/** What a run is compared with. */
export interface Expected {
  inventory: Inventory;
  first: SuiteRun;
  /** The tests of the first run to compare. */
  tests: TestResult[];
  /** The errors outside tests that may occur, and those that have to. */
  possibleErrors: SuiteError[];
  requiredErrors: SuiteError[];
  /** Undefined for a partial run, in which a whole suite cannot be seen to fail. */
  loadingZone?: RunSuite[];
}

const COMPILER_ERROR = /\b(TS|NG)\d{4,5}:|\[ERROR\]/;

/** The line of some output that says best why a run did not start. */
function firstComplaint(output: string): string {
  const lines = output
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
  const line =
    lines.find((each) => COMPILER_ERROR.test(each)) ?? lines.find((each) => /error/i.test(each));
  return (line ?? lines.at(-1) ?? 'no output').slice(0, 200);
}

/** The errors that a test left behind after it had ended. */
export function lateErrorsOf(test: TestResult | undefined): string[] {
  return recordsOf(test ? [test] : [], 'unhandled-error').flatMap(({ message, isLate }) =>
    isLate ? message : [],
  );
}

/** Judges one run. */
export function judge(expected: Expected, run: Run): Verdict {
  return new Judge(expected, run).verdict();
}

class Judge {
  private readonly inventory: Inventory;
  private readonly pairs: Change[];

  constructor(
    private readonly expected: Expected,
    private readonly run: Run,
  ) {
    this.inventory = expected.inventory;
    const wanted = new Set(expected.tests);
    this.pairs = pairWithFirst(this.inventory, expected.first, run).filter(({ before }) =>
      wanted.has(before),
    );
  }

  verdict(): Verdict {
    const { expected, run, pairs } = this;
    const changes = pairs.filter(({ before, after }) => !after || !isSame(before, after));
    const errors = newErrors(expected.possibleErrors, run.errors);
    const gone = newErrors(run.errors, expected.requiredErrors);
    const isClean = !changes.length && !errors.length && !gone.length;
    const vanished = changes.filter(({ after }) => !after);
    const uncompiled = vanished.length ? this.compilerErrors() : [];
    const isBlamed = uncompiled.length || errors.some(({ endedRun }) => endedRun);
    const broken = isBlamed ? new Map() : this.brokenSuites(changes, errors);
    const changed = new Set(changes);
    const kept = new Set(pairs.filter((pair) => !changed.has(pair)).map(({ before }) => before));
    if (uncompiled.length || broken.size)
      return { troubles: uncompiled, kept, broken, untraced: [], isClean, isCutShort: true };

    // Jest also reports the file of a worker that has crashed.
    const isEcho = (error: SuiteError): boolean =>
      !error.endedRun &&
      errors.some(({ endedRun, file }) => endedRun && file && file === error.file);
    const outside = [
      ...errors
        .filter((error) => !isEcho(error))
        .map((error) => ({ error, troubles: this.troublesOfError(error, vanished) })),
      // A run that was cut short may not have come to an old error.
      ...(vanished.length ? [] : gone).map((error) => ({
        error,
        troubles: this.troublesOfGoneError(error),
      })),
    ];
    // A test that an error kept from running has not had its say yet.
    const isCutOff = ({ before, after }: Change): boolean =>
      (!after || after.verdict === 'skipped') &&
      outside.some(
        ({ error, troubles }) => troubles.length && (error.endedRun || error.file === before.file),
      );
    const own = changes.filter((change) => !isCutOff(change));
    const troubles = [
      ...own.flatMap((change) => this.troublesOfChange(change)),
      ...outside.flatMap((each) => each.troubles),
    ];
    for (const { test } of troubles) kept.delete(test!);
    const untraced = [
      ...own
        .filter(({ before }) => !this.inventory.sitesOf(before).length)
        .map(({ before }) => ({ test: before, text: `"${before.name}" changed` })),
      ...outside
        .filter((each) => !each.troubles.length)
        .map(({ error }) => ({ text: firstLines(error.error, 1) ?? '' })),
    ];
    return { troubles, kept, broken, untraced, isClean, isCutShort: own.length < changes.length };
  }

  private troublesOf(
    test: TestResult,
    describe: (find: LineFinder) => Omit<Trouble, 'site'>,
  ): Trouble[] {
    return this.inventory.sitesOf(test).map((site) => {
      const found = describe((places) => {
        const place = places
          .map((each) => siteAt(this.inventory, this.run.files, each))
          .find((each) => each?.site === site);
        return place && noteLine(place.shown, place.line);
      });
      return { ...found, site, test, reason: { ...found.reason, test: test.name } };
    });
  }

  private troublesOfChange(change: Change): Trouble[] {
    const { before, after } = change;
    const isDoubtful =
      !after || (after.verdict === 'passed' && (before.verdict !== 'passed' || !!after.wasRetried));
    return this.troublesOf(before, (find) => ({ ...diagnoseChange(change, find), isDoubtful }));
  }

  private troublesOfError(
    { file, error, after, endedRun }: SuiteError,
    vanished: Change[],
  ): Trouble[] {
    if (endedRun) return this.troublesOfStall(vanished, file, after);
    const isInFile = (test: TestResult): boolean => !file || test.file === file;
    // A copy of a test, or a test that is not compared, may have left it.
    if (
      this.run.tests.some(
        (test) => isInFile(test) && lateErrorsOf(test).some((each) => error.includes(each)),
      )
    ) {
      const owners = this.pairs.filter(
        (pair) => isInFile(pair.before) && lateErrorsOf(pair.after).length,
      );
      return owners.flatMap((pair) =>
        this.troublesOf(pair.before, (find) => {
          const { reason, evidence } = diagnose(pair.after!, lateErrorsOf(pair.after)[0]!, find);
          const summary = 'It leaves an error behind without zone.js';
          const advice =
            'It leaves a timer or a promise running. Await it, stop it, or use mockClock().';
          return { reason: reason.advice ? reason : { ...reason, summary, advice }, evidence };
        }),
      );
    }
    const reason = reasonOf(error, 'It leaves an error outside any test without zone.js');
    const named = placesIn(error).flatMap(
      (place) => siteAt(this.inventory, this.run.files, place)?.site ?? [],
    );
    const sites = named.length ? named.slice(0, 1) : this.sitesAround({ file, error, after });
    return sites.map((site) => ({ site, reason }));
  }

  private troublesOfGoneError(error: SuiteError): Trouble[] {
    const reason = {
      summary: 'A failure outside any test is gone without zone.js',
      detail: firstLines(error.error, 1),
      advice: 'Mend that failure, and run this again.',
    };
    return this.sitesAround(error).map((site) => ({ site, reason, isDoubtful: true }));
  }

  /** The test that ran last before an error, or else the error's file. */
  private sitesAround({ file, after }: SuiteError): Site[] {
    const last = this.expected.first.tests.filter(
      (test) =>
        (!file || test.file === file) &&
        after &&
        (test.name === after || test.name.endsWith(` > ${after}`)),
    );
    const spec = file && this.inventory.specs.get(resolve(file));
    return last.length
      ? last.flatMap((test) => this.inventory.sitesOf(test))
      : spec
        ? [spec.sites[0]!]
        : [];
  }

  /** Karma names no test when its browser falls silent. All runs have one order, so it is the first that is missing. */
  private troublesOfStall(vanished: Change[], file?: string, running?: string): Trouble[] {
    const name = running?.replace(/ \(trial \d+\)$/, '');
    const [stalled] = vanished
      .map(({ before }) => before)
      .filter(
        (test) =>
          test.verdict !== 'skipped' && (!name || (test.name === name && test.file === file)),
      )
      .sort((a, b) => a.turn! - b.turn!);
    const reason = {
      summary: 'It does not end without zone.js',
      advice:
        'It hangs or crashes the runner. Look for an endless timer, or a loop that waits for a render.',
    };
    return stalled ? this.troublesOf(stalled, () => ({ reason })) : [];
  }

  /** The sites at which a compiler complains. It names the place on the line of its message, or just below. */
  private compilerErrors(): Trouble[] {
    const lines = this.run.output.split('\n');
    const isNew = (line: string): boolean =>
      COMPILER_ERROR.test(line) &&
      !/NG0\d{3}/.test(line) &&
      !this.expected.first.output.includes(line);
    const troubles = lines.flatMap((line, index): Trouble[] => {
      const places = isNew(line) ? placesIn(lines.slice(index, index + 3).join('\n')) : [];
      const site = places
        .map((place) => siteAt(this.inventory, this.run.files, place)?.site)
        .find(Boolean);
      const detail = line.slice(line.search(COMPILER_ERROR)).trim();
      return site
        ? [{ site, reason: { summary: 'The migrated code does not compile', detail } }]
        : [];
    });
    return [...new Map(troubles.map((trouble) => [trouble.site, trouble])).values()];
  }

  /** The suites in which nothing passes any more, or whose runner died. */
  private brokenSuites(changes: Change[], errors: SuiteError[]): Map<RunSuite, string> {
    const { inventory, tests, loadingZone } = this.expected;
    const broken = new Map<RunSuite, string>();
    if (!loadingZone) return broken;
    const lost = new Map(
      changes
        .filter(({ before }) => before.verdict === 'passed')
        .map((change) => [change.before, change]),
    );
    for (const suite of new Set([...lost.keys()].flatMap((test) => inventory.suitesOfTest(test)))) {
      const own = tests.filter(
        (test) => test.verdict === 'passed' && inventory.suitesOfTest(test).includes(suite),
      );
      const results = own.map((test) => lost.get(test));
      const failures = new Set(
        results.map((change) => change && (firstLines(change.after?.error, 1) ?? '')),
      );
      // A small suite may fail as a whole for its tests' own reasons.
      const isOneFailure =
        failures.size === 1 && !failures.has(undefined) && (failures.has('') || own.length > 5);
      // Nothing says which test killed a runner, but zone.js had kept it alive.
      const hasDied =
        !errors.length &&
        results.some((change) => change && !change.after) &&
        !loadingZone.includes(suite);
      if (!isOneFailure && !hasDied) continue;
      const error = errors.find(({ file }) => !file || suite.specs.includes(resolve(file)))?.error;
      broken.set(
        suite,
        firstLines((isOneFailure && results[0]!.after?.error) || error, 1) ??
          firstComplaint(this.run.output),
      );
      // A build that fails ends the command, so the suites after it have not had their say.
      if (!error && (hasDied || failures.has(''))) break;
    }
    return broken;
  }
}
