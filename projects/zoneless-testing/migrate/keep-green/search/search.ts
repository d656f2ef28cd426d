// From the results so far to the next run, or to the outcome. It touches no file, process or clock.
import type { ComponentFinding } from '../../components';
import { recordsOf, type StaleView } from '../../verify/records';
import type { TestResult } from '../../verify/results';
import type { SuiteRun } from '../../verify/run-suite';
import {
  hasReached,
  SETUP_STEPS,
  type Decisions,
  type SetupStep,
  type Step,
  type Version,
} from '../decisions';
import type { Inventory, RunSuite } from '../inventory';
import type { Overlay } from '../plan/edits';
import type { Plan, Planner } from '../plan/plan';
import { lineage, type Site } from '../specs/spec-file';
import { Baseline, count, type Searching } from './baseline';
import { tryComponentEdits } from './component-edits';
import { factsOf } from './facts';
import { judge, type Run, type Trouble, type Verdict } from './judge';
import { pairWithFirst, tellNamesakesApart } from './trace';
import { TroubledSites, type Host } from './troubled-sites';

/** Each full run but the last ends in a step back, so this many are reached only by a suite that is erratic. */
const MOST_FULL_RUNS = 14;
/** A mended component may show its next silent write only then. */
const MOST_COMPONENT_ROUNDS = 3;

/** What the search is given. */
export interface Problem {
  inventory: Inventory;
  first: SuiteRun;
  planner: Planner;
  whenStable: boolean;
  fixComponents?: 'all' | 'needed';
  angularVersionAt(path: string): number;
}

/** Where the search ended. */
export interface Found {
  /** The last full run of migrated files. */
  run: Run;
  /** Whether each test had its old result in it. */
  isGreen: boolean;
  plan: Plan;
  decisions: Decisions;
  /** The tests that kept their result in a run that did not load zone.js, in the form that they have now. */
  proven: Set<TestResult>;
  baseline: Baseline;
  unsteady: Set<Site>;
  /** The ids of the edits to components that a test ran. */
  componentEditsRun: string[];
}

/** Looks for the version with the fewest steps back in which each test has its old result. */
export function search(problem: Problem): Searching<Found> {
  return new Search(problem).run();
}

const isSameVersion = (a: Overlay, b: Overlay): boolean =>
  a.size === b.size &&
  [...a].every(([path, bytes]) => b.has(path) && !Buffer.compare(bytes, b.get(path)!));

type Migrated = Extract<Version, { kind: 'migrated' }>;

class Search implements Host {
  readonly baseline: Baseline;
  private readonly sites = new TroubledSites(this);
  private rest: Omit<Decisions, 'steps'> = { setups: {} };
  private planned!: Plan;
  private readonly usedMarks = new Set<string>();
  private componentRounds = 0;
  private componentEditsRun: string[] = [];
  /** The last clean run without the held tests. */
  private lastWithoutHeld?: { files: Overlay; proven: TestResult[] };

  constructor(private readonly problem: Problem) {
    this.baseline = new Baseline(problem.inventory, problem.first);
  }

  *run(): Searching<Found> {
    if (this.problem.fixComponents === 'all') yield* this.chooseComponents();
    let withoutHeld = true;
    for (let round = 1; ; round++) {
      const { version, plan } = this.current(withoutHeld);
      const hasProbes = !this.rest.idleMarks && plan.marks.length > 0;
      const mayBeFinal = !hasProbes && isSameVersion(plan.files, this.current(false).plan.files);
      const purpose =
        round === 1
          ? 'all tests, migrated'
          : mayBeFinal
            ? 'all tests, as the proof'
            : 'all tests, migrated again';
      const run: Run = yield { purpose, version, mayBeFinal };
      let verdict = this.judge(run, version, plan);
      if (verdict.isClean && withoutHeld)
        this.lastWithoutHeld = { files: plan.files, proven: this.provenIn(run, verdict, plan) };

      if (verdict.isClean && mayBeFinal) {
        const proven = this.provenIn(run, verdict, plan);
        const proof = yield* this.proveWithoutZone(
          [...verdict.kept].filter((test) => !proven.includes(test)),
        );
        if (Array.isArray(proof)) return this.found(run, plan, [...proven, ...proof]);
        [verdict, withoutHeld] = [proof, true];
      }
      if (round === MOST_FULL_RUNS || !(yield* this.answer(verdict, withoutHeld)))
        return this.found(run, plan);
      // Until a run has reached every test, there is more to learn without zone.js than with it.
      if (verdict.isCutShort) continue;
      this.pruneMarks(plan);
      withoutHeld = false;
    }
  }

  decisions(): Decisions {
    return { ...this.rest, steps: this.sites.steps };
  }

  factsOf(site: Site): ReturnType<typeof factsOf> {
    return factsOf(site, {
      ...this.problem,
      files: () => this.planned.files,
      isJudgedInFullRunsOnly: (each) => this.sites.judgedInFullRuns.has(each),
    });
  }

  isHeld(site: Site): boolean {
    const around = lineage(site);
    const holds = ({ marker }: Step): boolean =>
      marker?.form === 'zone' && around.some(({ id }) => id === marker.scope);
    return (
      this.sites.steps.some(holds) ||
      this.problem.inventory.heldByHand.some((each) => around.includes(each))
    );
  }

  *runSome(
    ...[request, tests, { withoutHeld, copies }]: Parameters<Host['runSome']>
  ): ReturnType<Host['runSome']> {
    const { version, plan } = this.current(withoutHeld);
    const run = yield { ...request, version: { ...version, copies }, tracesWrites: true };
    return { run, verdict: this.judge(run, { ...version, copies }, plan, tests) };
  }

  /** The version of the decisions so far. What the engine has to leave on zone.js is held first. */
  private current(withoutHeld: boolean): { version: Migrated; plan: Plan } {
    for (;;) {
      const version: Migrated = { kind: 'migrated', decisions: this.decisions(), withoutHeld };
      const plan = (this.planned = this.problem.planner.plan(version));
      const held = plan.leftovers.filter((step) =>
        this.sites.hold(this.problem.inventory.site(step.site), step),
      );
      if (!held.length) return { version, plan };
    }
  }

  private judge(
    run: Run,
    { withoutHeld, copies }: Migrated,
    plan: Plan,
    only?: TestResult[],
  ): Verdict {
    const { inventory, first, flaky, possibleErrors } = this.baseline;
    tellNamesakesApart(inventory, first, run, copies);
    const skipped = new Set(
      withoutHeld
        ? first.tests.filter((test) => inventory.sitesOf(test).some((site) => this.isHeld(site)))
        : [],
    );
    const tests = (only ?? first.tests).filter((test) => !flaky.has(test) && !skipped.has(test));
    // An old error may come from a test that is skipped.
    const requiredErrors = this.baseline
      .errorsRequiredOf(only)
      .filter(({ file }) => ![...skipped].some((test) => test.file === file));
    const loadingZone = only ? undefined : plan.loadingZone;
    const verdict = judge(
      { inventory, first, tests, possibleErrors, requiredErrors, loadingZone },
      run,
    );
    for (const test of verdict.kept) this.sites.everKept.add(test);
    for (const { id } of recordsOf(run.tests, 'mark')) this.usedMarks.add(id);
    return verdict;
  }

  /** The tests that kept their result with zone.js not loaded. Where the probe cannot tell, the setup does. */
  private provenIn(run: Run, { kept }: Verdict, plan: Plan): TestResult[] {
    const { inventory, first } = this.baseline;
    return pairWithFirst(inventory, first, run)
      .filter(({ before, after }) => kept.has(before) && !hasZone(inventory, plan, before, after))
      .map(({ before }) => before);
  }

  /** Runs tests that had zone.js for a neighbour's sake without it. Gives those proven, or what went wrong. */
  private *proveWithoutZone(kept: TestResult[]): Searching<TestResult[] | Verdict> {
    const { inventory } = this.baseline;
    const { version, plan } = this.current(true);
    const isWorthARun = (test: TestResult): boolean =>
      test.verdict !== 'skipped' &&
      !inventory.sitesOf(test).some((site) => this.isHeld(site)) &&
      inventory.suitesOfTest(test).some((suite) => !plan.loadingZone.includes(suite));
    const tests = kept.filter(isWorthARun);
    if (!tests.length || isSameVersion(plan.files, this.current(false).plan.files)) return [];
    if (this.lastWithoutHeld && isSameVersion(plan.files, this.lastWithoutHeld.files))
      return this.lastWithoutHeld.proven;
    // On Karma that is nearly all of them, and some may need the others.
    const only = tests.every(({ file }) => file) ? tests : undefined;
    const run = yield {
      purpose: `${count(tests)} with zone.js not loaded, and the held tests skipped`,
      version,
      only,
    };
    const verdict = this.judge(run, version, plan, only);
    return verdict.isClean ? this.provenIn(run, verdict, plan) : verdict;
  }

  /** Steps back, or takes setup edits back. False if nothing is left to try. */
  private *answer(
    { troubles, broken, untraced }: Verdict,
    withoutHeld: boolean,
  ): Searching<boolean> {
    const { inventory, flaky, possibleErrors } = this.baseline;
    if (broken.size) return this.takeBack(broken, withoutHeld);
    if (!troubles.length && untraced.length) {
      // What no spec accounts for is flaky, or comes from the setup.
      const errorsKnown = (): number => possibleErrors.length - this.baseline.requiredErrors.length;
      const before = errorsKnown();
      yield* this.baseline.rerun(
        untraced.flatMap(({ test }) => test ?? []),
        2,
      );
      if (untraced.some(({ test }) => !test)) yield* this.baseline.rerunAll();
      const left = untraced.filter(({ test }) =>
        test ? !flaky.has(test) : errorsKnown() === before,
      );
      const suites = left.flatMap(({ test }) => (test ? inventory.suitesOfTest(test) : []));
      return (
        !left.length ||
        this.takeBack(
          new Map(
            (suites.length ? suites : inventory.suites).map((suite) => [suite, left[0]!.text]),
          ),
          withoutHeld,
        )
      );
    }
    let stuck = yield* this.sites.answer(troubles, withoutHeld);
    while (!stuck.length) {
      const again = yield* this.mendNeededComponents();
      if (!again.length) return true;
      stuck = yield* this.sites.answer(again, withoutHeld);
    }
    const suites = stuck.flatMap(({ site, reason }) =>
      inventory
        .suitesOf(site.spec.file.path)
        .map((suite): [RunSuite, string] => [suite, reason.detail ?? reason.summary]),
    );
    return this.takeBack(new Map(suites), false);
  }

  private takeBack(suites: Map<RunSuite, string>, withoutHeld: boolean): boolean {
    const { loadingZone } = this.current(true).plan;
    const { loadingZoneByFile } = this.current(withoutHeld).plan;
    const setups = { ...this.rest.setups };
    const changed = [...suites].filter(([suite, reason]) => {
      const changesNothing = (step: SetupStep): boolean =>
        hasReached(this.decisions(), suite.index, step) ||
        (step === 'zone-for-all' && !loadingZoneByFile.includes(suite)) ||
        (step === 'zone-loaded' && loadingZone.includes(suite));
      const step = SETUP_STEPS.find((each) => !changesNothing(each));
      return step && (setups[suite.index] = { step, reason });
    });
    this.rest = { ...this.rest, setups };
    return changed.length > 0;
  }

  private pruneMarks({ marks }: Plan): void {
    const idleMarks = this.rest.idleMarks ?? marks.filter(({ id }) => !this.usedMarks.has(id));
    this.rest = { ...this.rest, idleMarks };
  }

  private *chooseComponents(needed?: StaleView[]): Searching<void> {
    const harmful = this.rest.components?.harmful ?? [];
    const paths = this.problem.planner.components
      .chosen({ needed, harmful })
      .map(({ path }) => path);
    const tried = yield* tryComponentEdits(this.baseline, paths, needed);
    this.componentEditsRun = tried.ran;
    this.rest = { ...this.rest, components: { needed, harmful: [...harmful, ...tried.harmful] } };
  }

  /** Mends the writes that made tests take a marker, and gives those tests' troubles, to be answered afresh. */
  private *mendNeededComponents(): Searching<Trouble[]> {
    const { planner, fixComponents } = this.problem;
    if (fixComponents !== 'needed' || this.componentRounds++ >= MOST_COMPONENT_ROUNDS) return [];
    const choice = this.rest.components;
    const viewsOf = ({ marker, reasons }: Step): StaleView[] =>
      marker ? reasons.flatMap(({ staleViews = [] }) => staleViews) : [];
    const views = this.sites.steps.flatMap(viewsOf);
    const mended = choice ? planner.components.fixes(choice.needed).fixed : [];
    const isNew = ({ path, line, isFixable }: ComponentFinding & { isFixable: boolean }): boolean =>
      isFixable && !mended.some((each) => each.path === path && each.line === line);
    const writes = planner.components.writesBehind(views, choice);
    const named = views.filter((_, index) => writes[index]!.some(isNew));
    if (!named.length) return [];
    const troubles = this.sites.restart((step) =>
      viewsOf(step).some((view) => named.includes(view)),
    );
    yield* this.chooseComponents([
      ...(choice?.needed ?? []),
      ...planner.components.inOriginals(named, choice),
    ]);
    return troubles;
  }

  private found(run: Run, plan: Plan, proven?: TestResult[]): Found {
    const { baseline, sites, componentEditsRun } = this;
    const decisions = this.decisions();
    return {
      run,
      plan,
      decisions,
      baseline,
      componentEditsRun,
      isGreen: !!proven,
      proven: new Set(proven),
      unsteady: sites.unsteady,
    };
  }
}

/** Whether zone.js was loaded for a test. Where the probe cannot tell, the plan does. */
export function hasZone(
  inventory: Inventory,
  plan: Plan,
  before: TestResult,
  after?: TestResult,
): boolean {
  const suites = inventory.suitesOfTest(before);
  const isFree = (suite: RunSuite): boolean =>
    plan.zoneless.includes(suite) &&
    ![...plan.loadingZone, ...plan.loadingZoneByFile].includes(suite);
  return after?.hasZone ?? !(suites.length && suites.every(isFree));
}
