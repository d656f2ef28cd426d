// What the user's own files give: the first run, and what later runs of them add to it.
import { isSame, newErrors } from '../../verify/compare';
import { recordsOf } from '../../verify/records';
import type { SuiteError, TestResult } from '../../verify/results';
import type { SuiteRun } from '../../verify/run-suite';
import type { Decisions, Version } from '../decisions';
import type { Inventory } from '../inventory';
import { allowable } from './evidence';
import type { Run, Trouble } from './judge';
import { pairWithFirst } from './trace';

/** A run that the search asks for. */
export interface Request {
  /** What to tell the user. */
  purpose: string;
  version: Version;
  /** Only these tests. Without it, all. */
  only?: Pick<TestResult, 'file' | 'name'>[];
  /** Its files may be the ones to keep, so they are formatted. */
  mayBeFinal?: boolean;
  /** Tracing can change a test, so it is only for those that have failed without it. */
  tracesWrites?: boolean;
}

/** A part of the search. It yields each run that it needs, and is resumed with the result. */
export type Searching<T> = Generator<Request, T, Run>;

/** `1 test`, `2 tests`. */
export const count = (tests: unknown[]): string =>
  `${tests.length} test${tests.length === 1 ? '' : 's'}`;

/** The results to keep. */
export class Baseline {
  /** The tests whose result varies without the migration. They are compared no more. */
  readonly flaky = new Set<TestResult>();
  /** The tests that only give their result in a full run. */
  readonly needingOthers = new Set<TestResult>();
  /** The errors outside tests that any run of the originals had, and those that each had. */
  readonly possibleErrors: SuiteError[];
  requiredErrors: SuiteError[];
  private readonly timesRerun = new Map<TestResult, number>();
  /** By test, the errors that it leaves unhandled on zone.js. */
  private readonly unhandled = new Map<TestResult, string[]>();
  /** The tests that have been given those errors to allow. */
  private readonly answered = new Set<TestResult>();

  constructor(
    readonly inventory: Inventory,
    readonly first: SuiteRun,
  ) {
    this.possibleErrors = [...first.errors];
    this.requiredErrors = first.errors;
  }

  /** The required errors that a run of `only` some tests has to show. */
  errorsRequiredOf(only?: TestResult[]): SuiteError[] {
    return this.requiredErrors.filter(
      ({ file, after }) =>
        !only || only.some((test) => (file ? test.file === file : test.name === after)),
    );
  }

  /** Runs the originals of some tests until each has been rerun `times` in all, to tell the flaky from the changed. */
  *rerun(tests: TestResult[], times: number): Searching<void> {
    const suspects: TestResult[] = [];
    const isDue = (test: TestResult): boolean =>
      (this.timesRerun.get(test) ?? 0) < times &&
      !suspects.includes(test) &&
      !this.flaky.has(test) &&
      !this.needingOthers.has(test);
    for (let due = tests.filter(isDue); due.length; due = due.filter(isDue)) {
      for (const test of due) this.timesRerun.set(test, (this.timesRerun.get(test) ?? 0) + 1);
      const { changed, missing } = yield* this.runOriginals(due);
      // Jest and Vitest ran each test among those of its file. Karma ran it alone, which it may not stand.
      for (const test of changed) if (test.file) this.flaky.add(test);
      suspects.push(...[...changed, ...missing].filter(({ file }) => !file));
    }
    if (suspects.length) yield* this.rerunAll();
    for (const test of suspects) if (!this.flaky.has(test)) this.needingOthers.add(test);
  }

  /** Runs all the originals once more. */
  *rerunAll(): Searching<void> {
    for (const test of (yield* this.runOriginals()).changed) this.flaky.add(test);
  }

  /** Gives each trouble the errors that may be allowed: those that its own test leaves unhandled on zone.js too. */
  *withAllowedErrors(troubles: Trouble[], decisions: Decisions): Searching<Trouble[]> {
    const asking = troubles.filter(
      ({ test, evidence }) => evidence?.unhandled.length && !this.unhandled.has(test!),
    );
    const tests = [...new Set(asking.map(({ test }) => test!))];
    if (tests.length) {
      // On Karma an error may come so late that a short run is over by then. The build costs most anyway.
      const only = tests.every(({ file }) => file) ? tests : undefined;
      const purpose = `${only ? count(only) : 'all tests'} on zone.js, to see which errors it swallowed`;
      const run = yield {
        purpose,
        version: { kind: 'watched', decisions, sites: asking.map(({ site }) => site.id) },
        only,
      };
      const files = new Set(tests.map(({ file }) => file));
      for (const { before, after } of pairWithFirst(this.inventory, this.first, run)) {
        if (!files.has(before.file)) continue;
        const errors = recordsOf(after ? [after] : [], 'unhandled-error');
        this.unhandled.set(
          before,
          errors.flatMap(({ message }) => allowable(message) ?? []),
        );
      }
    }
    const known = troubles.map((trouble) => {
      const { test, evidence } = trouble;
      const allowed = evidence?.unhandled.filter((message) =>
        this.unhandled.get(test!)?.includes(message),
      );
      return evidence ? { ...trouble, evidence: { ...evidence, allowed: allowed! } } : trouble;
    });
    for (const { test } of known) this.answered.add(test!);
    return [...known, ...known.flatMap((trouble) => this.racingWith(trouble))];
  }

  /** The other tests of a file that have the same error on zone.js. It is a race whether they last until it comes. */
  private racingWith(trouble: Trouble): Trouble[] {
    const { site, evidence, reason } = trouble;
    return this.inventory.testsWithin(site.spec.sites[0]!).flatMap((test) => {
      const allowed =
        evidence?.allowed.filter((message) => this.unhandled.get(test)?.includes(message)) ?? [];
      if (!allowed.length || this.answered.has(test)) return [];
      this.answered.add(test);
      const own = {
        reason: { ...reason, test: test.name, at: undefined },
        evidence: { ...evidence!, staleAt: [], allowed },
      };
      return this.inventory.sitesOf(test).map((each) => ({ ...own, site: each, test }));
    });
  }

  private *runOriginals(
    only?: TestResult[],
  ): Searching<{ changed: TestResult[]; missing: TestResult[] }> {
    const purpose = `${only ? count(only) : 'all tests'} as before the migration, to see what is flaky`;
    const run = yield { purpose, version: { kind: 'original' }, only };
    const pairs = pairWithFirst(this.inventory, this.first, run).filter(
      ({ before }) => only?.includes(before) ?? true,
    );
    // A run that ended early says nothing of the tests that it did not reach.
    const missing = pairs.filter(
      ({ before, after }) =>
        !after || (after.verdict === 'skipped' && before.verdict !== 'skipped'),
    );
    this.possibleErrors.push(...newErrors(this.possibleErrors, run.errors));
    // Only a run that had the same tests around it shows that an error comes and goes.
    const seen = this.errorsRequiredOf(only).filter(
      ({ file }) => !missing.length && (file || !only),
    );
    const gone = newErrors(run.errors, seen);
    this.requiredErrors = this.requiredErrors.filter((error) => !gone.includes(error));
    const changed = pairs.filter(
      (pair) => !missing.includes(pair) && !isSame(pair.before, pair.after!),
    );
    return {
      changed: changed.map(({ before }) => before),
      missing: missing.map(({ before }) => before),
    };
  }
}
