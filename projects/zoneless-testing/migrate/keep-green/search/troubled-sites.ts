// Takes all the troubled sites through their steps back side by side, so that they share each run.
import { isSame, pairTests } from '../../verify/compare';
import type { TestResult } from '../../verify/results';
import { copySuffix, type Decisions, type Reason, type Step } from '../decisions';
import { runsFor } from '../plan/convert';
import { markableAround } from '../plan/leftovers';
import type { Site } from '../specs/spec-file';
import { count, type Baseline, type Request, type Searching } from './baseline';
import { lateErrorsOf, type Run, type Trouble, type Verdict } from './judge';
import { stepsBack, type Attempt, type Facts, type Failure } from './steps-back';

const NEVER_PASSED: Reason = {
  summary: 'It is flaky, and did not pass without zone.js',
  advice: 'Make it steady, and run this again.',
};

interface Entry {
  site: Site;
  attempt: Attempt;
  /** What made it step back at first. */
  first: Trouble[];
  rest?: Generator<Attempt, void, Failure>;
  /** The attempt has passed in a partial run. */
  hasPassed?: boolean;
  /** The attempt to go back to, while the site is tried without it. */
  setAside?: Attempt;
  keepsMarks?: boolean;
}

/** What the sites need of the search. */
export interface Host {
  baseline: Baseline;
  decisions(): Decisions;
  factsOf(site: Site): Facts;
  isHeld(site: Site): boolean;
  /** Runs and judges some tests of the migrated files. */
  runSome(
    request: Pick<Request, 'purpose' | 'only'>,
    tests: TestResult[],
    options: { withoutHeld: boolean; copies: Step[] },
  ): Searching<{ run: Run; verdict: Verdict }>;
}

const isEdit = ({ marker, remedies, minimal, isLeftOut }: Step): boolean =>
  !!(marker || remedies?.length || minimal || isLeftOut);

/** The sites whose tests have changed, each with the form that it is trying or has settled on. */
export class TroubledSites {
  /** Those that changed in one run, and not in the next of the same code. */
  readonly unsteady = new Set<Site>();
  /** Those that pass alone and fail among the rest, or the other way round. */
  readonly judgedInFullRuns = new Set<Site>();
  /** The tests that have kept their result at least once since the migration. */
  readonly everKept = new Set<TestResult>();
  private readonly entries = new Map<Site, Entry>();
  /** Those for which no form is left. */
  private stuck: Trouble[] = [];

  constructor(private readonly host: Host) {}

  get steps(): Step[] {
    return [...this.entries.values()].map(({ attempt, keepsMarks }) => ({
      ...attempt.step,
      keepsMarks,
    }));
  }

  /** Takes a hold that needs no run to decide. False if the site has it already. */
  hold(site: Site, step: Step): boolean {
    if (this.entries.get(site)?.attempt.step.marker?.form === 'zone') return false;
    this.entries.set(site, { site, attempt: { step }, first: [] });
    return true;
  }

  /** Forgets the steps of some sites, and gives what had troubled them. */
  restart(isChosen: (step: Step) => boolean): Trouble[] {
    const chosen = [...this.entries.values()].filter(({ attempt }) => isChosen(attempt.step));
    for (const { site } of chosen) this.entries.delete(site);
    return chosen.flatMap(({ first }) => first);
  }

  /** Steps back until each of these troubles is gone from a partial run. Gives those for which no form is left. */
  *answer(troubles: Trouble[], withoutHeld: boolean): Searching<Trouble[]> {
    const { baseline } = this.host;
    this.stuck = [];
    const returning = troubles.filter(({ site }) => {
      const entry = this.entries.get(site);
      return entry?.hasPassed && !entry.setAside && !this.lostMarks(entry);
    });
    for (const { site } of returning) this.judgedInFullRuns.add(site);
    yield* baseline.rerun(
      returning.flatMap(({ test }) => test ?? []),
      4,
    );
    if (returning.some(({ test }) => !test?.file && !baseline.flaky.has(test!)))
      yield* baseline.rerunAll();

    const touched = new Set<Entry>();
    let active = yield* this.advance(troubles, new Map());
    while (active.length && !this.stuck.length) {
      for (const entry of active) touched.add(entry);
      active = yield* this.tryOnce(active, withoutHeld);
    }
    const passing = [...touched].filter((entry) => this.isUnsteady(entry));
    for (const { site } of passing) this.unsteady.add(site);
    yield* baseline.rerun(
      passing.flatMap((entry) => this.testsOf(entry)),
      1,
    );
    if (!this.stuck.length) yield* this.releaseVictims([...touched], withoutHeld);
    return this.stuck;
  }

  private isUnsteady({ attempt, hasPassed, keepsMarks, first }: Entry): boolean {
    return (
      !!hasPassed &&
      !keepsMarks &&
      !isEdit(attempt.step) &&
      !first.some(({ reason }) => reason.staleViews?.length)
    );
  }

  private testsOf({ site }: Entry): TestResult[] {
    const { inventory, flaky } = this.host.baseline;
    return inventory.testsWithin(site).filter((test) => !flaky.has(test));
  }

  /** Whether a `markForCheck()` that ran for it was taken out, and has not been put back. */
  private lostMarks({ site, keepsMarks }: Entry): boolean {
    const { idleMarks = [] } = this.host.decisions();
    return (
      !keepsMarks &&
      !this.host.isHeld(site) &&
      idleMarks.some((mark) => runsFor(this.host.baseline.inventory, mark, site))
    );
  }

  /** Moves each troubled site to its next attempt, and gives those that a partial run can judge. */
  private *advance(given: Trouble[], passed: Map<Site, Step[]>): Searching<Entry[]> {
    const { baseline } = this.host;
    const troubles = yield* baseline.withAllowedErrors(given, this.host.decisions());
    const bySite = new Map<Site, Trouble[]>();
    for (const trouble of troubles)
      bySite.set(trouble.site, [...(bySite.get(trouble.site) ?? []), trouble]);
    const moved = [...bySite].flatMap(
      ([site, own]) => this.next(site, own, passed.get(site) ?? []) ?? [],
    );

    // Before anything is written for a test's sake without a known cause, see whether it is steady at all.
    const unexplained = moved
      .filter(({ attempt }) => attempt.isUnexplained)
      .flatMap(({ site }) => bySite.get(site)!);
    const testsIn = (some: Trouble[]): TestResult[] => some.flatMap(({ test }) => test ?? []);
    yield* baseline.rerun(
      testsIn(unexplained.filter(({ reason }) => !reason.staleViews?.length)),
      1,
    );
    yield* baseline.rerun(
      testsIn(unexplained.filter(({ isDoubtful, site }) => isDoubtful || passed.get(site)?.length)),
      2,
    );

    for (const [site, own] of bySite) {
      if (own.every(({ test }) => baseline.flaky.has(test!)))
        this.excuse(site, own, !!passed.get(site)?.length);
      else if (
        !this.judgedInFullRuns.has(site) &&
        own.some(({ test }) => baseline.needingOthers.has(test!))
      ) {
        // Its failures in partial runs said nothing of its form.
        const first = this.entries.get(site)?.first ?? own;
        this.judgedInFullRuns.add(site);
        this.forget(site);
        this.next(site, first, []);
      }
    }
    return moved.filter(
      (entry) =>
        this.entries.get(entry.site) === entry &&
        !entry.attempt.isTried &&
        !this.judgedInFullRuns.has(entry.site) &&
        this.testsOf(entry).length,
    );
  }

  private next(site: Site, troubles: Trouble[], passed: Step[]): Entry | undefined {
    const entry = this.entries.get(site) ?? {
      site,
      first: troubles,
      attempt: { step: { site: site.id, reasons: [] } },
    };
    this.entries.set(site, entry);
    entry.hasPassed = false;
    if (entry.setAside)
      return Object.assign(entry, { attempt: entry.setAside, setAside: undefined });
    if (this.lostMarks(entry))
      return Object.assign(entry, { keepsMarks: true, attempt: { step: entry.attempt.step } });
    const held = this.host.isHeld(site) ? entry.attempt.step : undefined;
    entry.rest ??= stepsBack(site, troubles, this.host.factsOf(site), held);
    let next = entry.rest.next({ troubles, passed });
    // A full run has just judged the plain form, and only another full run could judge it again.
    if (!next.done && this.judgedInFullRuns.has(site) && !isEdit(next.value.step))
      next = entry.rest.next({ troubles, passed: [] });
    if (!next.done) return Object.assign(entry, { attempt: next.value });
    this.entries.delete(site);
    this.stuck.push(troubles[0]!);
    return undefined;
  }

  private forget(site: Site): void {
    this.entries.delete(site);
    this.stuck = this.stuck.filter((trouble) => trouble.site !== site);
  }

  /** Being flaky excuses a test, unless it has never passed since the migration. */
  private excuse(site: Site, troubles: Trouble[], hasCopyPassed: boolean): void {
    const neverPassed = troubles.some(
      ({ test }) => test!.verdict === 'passed' && !this.everKept.has(test!),
    );
    this.forget(site);
    if (!neverPassed || hasCopyPassed || !this.host.factsOf(site).mayKeepZone) return;
    this.hold(site, {
      site: site.id,
      marker: { form: 'zone', scope: markableAround(site).id },
      reasons: [NEVER_PASSED],
    });
  }

  /** Runs the attempts that can share a run, and gives the sites that still need one. */
  private *tryOnce(active: Entry[], withoutHeld: boolean): Searching<Entry[]> {
    const { inventory } = this.host.baseline;
    const free = active.filter(({ site }) => !this.host.isHeld(site));
    const group = free.length && withoutHeld ? free : active;
    const copies = group.flatMap(({ attempt }) => attempt.copies ?? []);
    const copiesOf = (step: Step, index: number): TestResult[] =>
      inventory
        .testsOf(inventory.site(step.site))
        .map((test) => ({ ...test, name: test.name + copySuffix(index) }));
    const tests = [...new Set(group.flatMap((entry) => this.testsOf(entry)))];
    const purpose = `${count(tests)} ${free.length ? 'that changed, in other forms' : 'held on zone.js'}`;
    const { run, verdict } = yield* this.host.runSome(
      { purpose, only: [...tests, ...copies.flatMap(copiesOf)] },
      tests,
      { withoutHeld: group === free, copies },
    );

    const passing = copies.filter((step, index) => {
      // Namesakes that could not be told apart have one copy between them.
      const isShared = inventory
        .testsOf(inventory.site(step.site))
        .some((test) => inventory.sitesOf(test).length > 1);
      const expected = copiesOf(step, index).slice(0, isShared ? 1 : undefined);
      return pairTests(expected, run.tests).every(
        ({ before, after }) =>
          after &&
          isSame(before, after) &&
          lateErrorsOf(after).length <= lateErrorsOf(before).length,
      );
    });
    const troubles = [...verdict.troubles];
    const isTroubled = ({ site }: Entry): boolean => troubles.some((each) => each.site === site);
    const hasRun = (test: TestResult): boolean =>
      verdict.kept.has(test) || troubles.some((each) => each.test === test);
    for (const entry of group)
      entry.hasPassed = !isTroubled(entry) && this.testsOf(entry).every(hasRun);
    // It was taken for its namesake in another file, which has been told apart by now.
    const isMistaken = (entry: Entry): boolean =>
      entry.first.length > 0 &&
      entry.first.every(({ test }) => test && !inventory.sitesOf(test).includes(entry.site));
    for (const { site } of group.filter(isMistaken)) this.forget(site);
    // Another test ended the run before these had their turn. If none did, only a full run can judge them.
    const cutOff = troubles.length
      ? group.filter((entry) => !entry.hasPassed && !isTroubled(entry))
      : [];
    const passed = new Map(
      group.map(({ site }) => [site, passing.filter((step) => step.site === site.id)]),
    );
    const moved = yield* this.advance(troubles, passed);
    const waiting = [...active.filter((entry) => !group.includes(entry)), ...cutOff];
    return [...new Set([...moved, ...waiting])].filter(
      (entry) => this.entries.get(entry.site) === entry,
    );
  }

  /**
   * A test that fails may leave a stub in place, on which later ones in its file fail too. Those that no
   * copy has vouched for get one run without their step, now that the first has been dealt with.
   */
  private *releaseVictims(touched: Entry[], withoutHeld: boolean): Searching<void> {
    const turnOf = (entry: Entry): number => {
      const [test] = this.testsOf(entry);
      return test?.turn ?? this.host.baseline.first.tests.indexOf(test!);
    };
    const later = touched.filter(
      (entry) =>
        entry.hasPassed &&
        this.entries.get(entry.site) === entry &&
        (entry.attempt.step.marker ||
          entry.attempt.step.remedies?.some((name) => name !== 'allow-error')) &&
        !entry.attempt.copies?.length &&
        entry.first.some(({ test, reason }) => test && !reason.staleViews?.length) &&
        touched.some(
          (other) => other.site.spec === entry.site.spec && turnOf(other) < turnOf(entry),
        ),
    );
    for (const entry of later) {
      const { site, minimal, evidence, remedies } = entry.attempt.step;
      const step = {
        site,
        minimal,
        evidence,
        remedies: remedies?.filter((name) => name === 'allow-error'),
        reasons: [],
      };
      Object.assign(entry, { setAside: entry.attempt, attempt: { step } });
    }
    // Those that fail are back at a step that has passed, so they need no further run.
    if (later.length) yield* this.tryOnce(later, withoutHeld);
  }
}
