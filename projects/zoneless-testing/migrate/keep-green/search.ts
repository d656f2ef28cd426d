import { firstLines, newErrors, type Change } from '../verify/compare';
import type { TestResult } from '../verify/results';
import type { SuiteRun } from '../verify/run-suite';
import { angularVersion } from '../workspace/workspace';
import type { Blame, Trouble, Verdict } from './blame';
import type { Decisions, Hold, Reason } from './decisions';
import type { Inventory, RunSuite } from './inventory';
import { possibleVictims, sharedCode } from './neighbours';
import { CURES } from './remedies';
import type { Runs } from './runs';
import { lineage, type Site } from './spec-file';
import { Trials } from './trials';
import type { Versions } from './versions';

/** Each full run but the last ends in a step back, so this many are reached only by a suite that is erratic. */
const MOST_FULL_RUNS = 12;

const NEVER_PASSED: Reason = { summary: 'It is flaky, and did not pass without zone.js' };

/** The parts of one job. */
export interface Parts {
  inventory: Inventory;
  decisions: Decisions;
  versions: Versions;
  blame: Blame;
  runs: Runs;
}

const count = (tests: unknown[]): string => `${tests.length} test${tests.length === 1 ? '' : 's'}`;

/** Looks for the version with the most tests off zone.js in which each test has its old result. */
export class Search {
  /** The sites that differed in one run, and not in the next of the same code. */
  readonly unsteady = new Set<Site>();
  private readonly tried = new Set<Site>();
  private readonly released = new Set<Site>();
  private readonly checkedOnOriginals = new Set<Site>();
  /** The tests that only give their old result in a full run. */
  private readonly needingOthers = new Set<TestResult>();
  private readonly ranAlone = new Set<TestResult>();

  constructor(private readonly parts: Parts) {}

  /** Gives the last full run, and whether it is the proof. */
  async converge(): Promise<{ run: SuiteRun; isGreen: boolean }> {
    const { versions, runs, blame } = this.parts;
    for (let round = 1; ; round++) {
      versions.showMigrated();
      const run = await runs.run(round === 1 ? 'all tests, migrated' : 'all tests, as the proof');
      const verdict = blame.judge(run);
      if (verdict.isClean) return { run, isGreen: true };
      if (round === MOST_FULL_RUNS || !(await this.answer(verdict, run)))
        return { run, isGreen: false };
    }
  }

  /** Mends, holds or takes back. False if nothing is left to try. */
  private async answer({ troubles, broken, strays }: Verdict, run: SuiteRun): Promise<boolean> {
    const { inventory, decisions, blame } = this.parts;
    if (broken.size) return this.takeBack([...broken]);
    if (!troubles.length) {
      // What no spec accounts for is flaky, or comes from the set-up.
      await this.checkOriginals(
        strays.map(({ before }) => before),
        2,
      );
      const left = strays.filter(({ before }) => !blame.flaky.has(before));
      const [error] = newErrors(blame.knownErrors, run.errors);
      if (!left.length && !error) return true;
      const suites = left.flatMap(({ before }) => inventory.suitesOfTest(before));
      const reason = left[0] ? `"${left[0].before.name}" changed` : firstLines(error!.error, 1)!;
      return this.takeBack(
        [...new Set(suites.length ? suites : inventory.suites)].map((suite) => [suite, reason]),
      );
    }
    const isFresh = ({ site, evidence }: Trouble): boolean =>
      !!evidence && site.kind === 'test' && !this.tried.has(site) && !decisions.holdOn(site);
    const unmended = [
      ...troubles.filter((each) => !isFresh(each)),
      ...(await this.mend(troubles.filter(isFresh))),
    ];
    return this.hold(unmended);
  }

  /** Tries the remedies, and gives the troubles that none helped. */
  private async mend(troubles: Trouble[]): Promise<Trouble[]> {
    const { inventory, decisions, versions, runs, blame } = this.parts;
    if (!troubles.length) return [];
    for (const { site } of troubles) this.tried.add(site);
    const trials = new Trials();
    versions.showTrials(
      trials,
      troubles.map(({ site, evidence }) => ({ site, evidence: evidence! })),
    );
    const tests = this.testsOf(troubles);
    const copies = troubles.flatMap(({ site }) =>
      trials.copiesOf(site.id, inventory.testsOf(site)),
    );
    const run = await runs.run(`${count(tests)} that changed, with remedies`, [
      ...tests,
      ...copies,
    ]);
    const still = new Set(blame.judge(run, tests).troubles.map(({ site }) => site));
    const changes = new Map(blame.changesIn(run, tests).map((change) => [change.before, change]));

    const passing: Site[] = [];
    const unmended: Trouble[] = [];
    for (const trouble of troubles) {
      const { site } = trouble;
      const own = inventory.testsOf(site);
      const isChanged = own.some((test) => changes.has(test));
      const mend = trials.winnerFor(site.id, own, run.tests);
      // An error outside the test leaves each copy green, so only a cure for that error counts.
      const helps = mend && (isChanged || mend.remedies.some((name) => CURES.includes(name)));
      if (!isChanged && !still.has(site)) passing.push(site);
      else if (helps) decisions.mends.set(site.id, { ...mend, site });
      // Another test ended the run before this one had its turn.
      else if (!still.has(site) && troubles.some((each) => still.has(each.site)))
        this.tried.delete(site);
      else unmended.push(trouble);
    }
    // These were harmed by another test, which is being dealt with, or they are flaky.
    for (const site of passing) this.unsteady.add(site);
    await this.checkOriginals(
      passing.flatMap((site) => inventory.testsOf(site)),
      1,
    );
    return unmended;
  }

  /** Holds ever more around each trouble, until a run of its tests gives their old results. */
  private async hold(first: Trouble[]): Promise<boolean> {
    const { inventory, decisions, versions, runs, blame } = this.parts;
    for (let troubles = first; troubles.length;) {
      const allowed = this.allowOldErrors(troubles);
      // Before anything costly is done for a test's sake, see whether it is steady at all.
      const doubtful = troubles.filter(
        ({ site, isDoubtful }) =>
          !allowed.includes(site) &&
          !this.checkedOnOriginals.has(site) &&
          (isDoubtful ||
            this.unsteady.has(site) ||
            (decisions.holdOn(site) && !this.widerThanHold(site))),
      );
      for (const { site } of doubtful) this.checkedOnOriginals.add(site);
      await this.checkOriginals(this.testsOf(doubtful), 2);

      const flaky = doubtful.filter(({ site }) =>
        inventory.testsOf(site).some((test) => blame.flaky.has(test)),
      );
      for (const { site, evidence } of flaky) {
        // Being flaky does not excuse a test that has never passed since the migration.
        if (evidence && !this.unsteady.has(site))
          decisions.hold(site, NEVER_PASSED).reason = NEVER_PASSED;
        else decisions.forget(site);
      }
      const isAlone = ({ site }: Trouble): boolean =>
        !inventory.testsOf(site).some((test) => this.needingOthers.has(test));
      const steady = troubles.filter(
        (each) => !flaky.includes(each) && (troubles === first || isAlone(each)),
      );
      const spared =
        troubles === first
          ? possibleVictims(steady).filter(({ site }) => !decisions.holdOn(site))
          : [];
      const stuck = this.widen(
        steady.filter((each) => !spared.includes(each) && !allowed.includes(each.site)),
      );
      if (stuck.length) {
        for (const { site } of stuck) decisions.forget(site);
        const suites = stuck.flatMap(({ site, reason }) =>
          inventory
            .suitesOf(site.spec.file.path)
            .map((suite): [RunSuite, string] => [suite, reason.detail ?? reason.summary]),
        );
        return this.takeBack([...new Map(suites)]);
      }

      const tests = this.testsOf(steady).filter((test) => !this.needingOthers.has(test));
      if (!tests.length) break;
      versions.showMigrated();
      const run = await runs.run(`${count(tests)} held on zone.js`, tests);
      troubles = blame.judge(run, tests).troubles;
      // A test that was never in question waits for a full run, where its remedies are tried.
      troubles = troubles.filter(
        ({ site, evidence }) =>
          !evidence || decisions.holdOn(site) || steady.some((each) => each.site === site),
      );
      await this.findThoseNeedingOthers(troubles.filter(({ site }) => decisions.holdOn(site)));
      troubles = troubles.filter(isAlone);
    }
    return true;
  }

  /** Karma ran these held tests alone. If the originals fail that way too, a wider hold cannot help. */
  private async findThoseNeedingOthers(troubles: Trouble[]): Promise<void> {
    const { versions, runs, blame } = this.parts;
    const tests = this.testsOf(troubles).filter((test) => !test.file && !this.ranAlone.has(test));
    if (!tests.length) return;
    for (const test of tests) this.ranAlone.add(test);
    versions.showOriginals();
    const run = await runs.run(`${count(tests)} as before the migration, without the rest`, tests);
    for (const { before, after } of blame.changesIn(run, tests))
      if (after?.verdict === 'failed') this.needingOthers.add(before);
  }

  /**
   * An error that a test leaves behind even while it is held was always there: zone.js swallowed it, and
   * the runner's entry point reports it. Holding cannot help, so it is allowed.
   */
  private allowOldErrors(troubles: Trouble[]): Site[] {
    const { decisions } = this.parts;
    const old = troubles.filter(
      ({ site, evidence }) =>
        evidence?.leftBehind && decisions.holdOn(site) && !decisions.mends.has(site.id),
    );
    for (const { site, reason, evidence } of old) {
      // The hold goes if it was only for this error, and only once: a second one has another cause.
      if (decisions.holdOn(site)!.reason.summary === reason.summary && !this.released.has(site))
        decisions.forget(site);
      this.released.add(site);
      const known = { ...evidence!, loggedBefore: evidence!.leftBehind };
      decisions.mends.set(site.id, { site, remedies: ['allow-error'], evidence: known });
    }
    return old.map(({ site }) => site);
  }

  /** Takes each trouble one step further from the migration, and gives those that have no step left. */
  private widen(troubles: Trouble[]): Trouble[] {
    const { decisions } = this.parts;
    const steps = troubles.map((trouble) => {
      const { site, reason } = trouble;
      const hold = decisions.holdOn(site);
      if (!hold) return () => void decisions.hold(site, reason);
      if (this.mayHaveBeenZoneless(hold)) return () => void (hold.provideZone = false);
      const wider = this.widerThanHold(site);
      if (wider) return () => void decisions.hold(wider, hold.reason, site);
      if (!hold.isLeftOut)
        return () => void (decisions.hold(site.spec.sites[0]!, hold.reason, site).isLeftOut = true);
      return undefined;
    });
    for (const step of steps) step?.();
    return troubles.filter((_, index) => !steps[index]);
  }

  /** Since Angular 21 a TestBed is zoneless unless something asks for zones. */
  private mayHaveBeenZoneless({ site: { spec }, provideZone }: Hold): boolean {
    const { path, text } = spec.file;
    return (
      provideZone &&
      (angularVersion(path) ?? 20) >= 21 &&
      !text.includes('provideZoneChangeDetection')
    );
  }

  /** The nearest block around a held site whose own code, such as a hook, the migration has changed. */
  private widerThanHold(site: Site): Site | undefined {
    const { decisions, versions } = this.parts;
    const migrated = versions.specIn(versions.plan().overlay, site.spec.file.path);
    const [, ...around] = lineage(decisions.holdOn(site)!.site);
    return around.find((block) => sharedCode(block) !== sharedCode(migrated.same(block) ?? block));
  }

  /** Runs tests on the user's own files, to tell the flaky from those that the migration changed. */
  private async checkOriginals(tests: TestResult[], times: number): Promise<void> {
    const { versions, runs, blame } = this.parts;
    const changesIn = async (only?: TestResult[]): Promise<Change[]> => {
      versions.showOriginals();
      const purpose = `${only ? count(only) : 'all tests'} as before the migration, to see what is flaky`;
      const run = await runs.run(purpose, only);
      blame.knownErrors.push(...newErrors(blame.knownErrors, run.errors));
      return blame.changesIn(run, only);
    };
    const suspects = new Map<TestResult, Change>();
    for (let left = tests, time = 0; left.length && time < times; time++) {
      for (const change of await changesIn(left)) suspects.set(change.before, change);
      left = left.filter((test) => !suspects.has(test));
    }
    // Jest and Vitest ran each test among those of its file. Karma ran it alone, which it may not stand.
    const alone = [...suspects.keys()].filter(({ file }) => !file);
    const inCompany = [...suspects.values()].filter(({ before }) => before.file);
    for (const { before, after } of [...inCompany, ...(alone.length ? await changesIn() : [])]) {
      // A run that ended early says nothing of the tests that it did not reach.
      if (after && after.verdict !== 'skipped') blame.flaky.add(before);
    }
    for (const test of alone) if (!blame.flaky.has(test)) this.needingOthers.add(test);
  }

  private takeBack(suites: [RunSuite, string][]): boolean {
    const { decisions, versions } = this.parts;
    const { loadingZone } = versions.plan();
    return suites
      .map(([suite, reason]) => decisions.takeBack(suite, reason, loadingZone.has(suite)))
      .includes(true);
  }

  /** The tests of the first run that some sites declare, at any depth. */
  private testsOf(troubles: Trouble[]): TestResult[] {
    const { inventory, blame } = this.parts;
    const sites = troubles.flatMap(({ site }) =>
      site.spec.sites.filter((each) => lineage(each).includes(site)),
    );
    return [...new Set(sites.flatMap((site) => inventory.testsOf(site)))].filter(
      (test) => test.verdict !== 'skipped' && !blame.flaky.has(test),
    );
  }
}
