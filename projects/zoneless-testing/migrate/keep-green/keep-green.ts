// The shell of `--keep-green`: it writes what the plan gives and runs what the search asks for.
import { mkdtempSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MigrationError } from '../engine';
import { withFiles, type Files } from '../engine/files/file-system';
import type { Migration } from '../migration';
import { compareResults } from '../verify/compare';
import { outputTail, type SuiteRun } from '../verify/run-suite';
import { exitDifference, problemWithBaseline, totalsOf, type Verification } from '../verify/verify';
import { installedFile } from '../workspace/paths';
import { angularVersion } from '../workspace/workspace';
import { Inventory, readSources, type Sources } from './inventory';
import { componentsOf, outcomeOf, type MendedComponents, type Outcome } from './outcome';
import type { Overlay, PlanOptions } from './plan/edits';
import { Planner } from './plan/plan';
import { FailedWrite, Journal } from './run/journal';
import { Runs, type Command } from './run/runs';
import { StoredRuns } from './run/stored-runs';
import { search, type Found } from './search/search';

/** What to migrate, and how to run its tests. */
export interface KeepGreenOptions extends Command, PlanOptions {
  fixComponents?: 'all' | 'needed';
  /** Gives the files in the project's own style. */
  format?(
    files: { path: string; before: Uint8Array | undefined; after: Uint8Array }[],
  ): Promise<Overlay>;
}

/** How a `--keep-green` job ended. Without an `outcome`, nothing was changed. */
export interface KeptGreen {
  verification: Verification & { logs: string };
  migration?: Migration;
  outcome?: Outcome;
  components?: MendedComponents;
  /** The files that differ from before the job, and the new ones. Absolute. */
  changed: string[];
  created: string[];
  runs: { full: number; partial: number; firstMs: number; totalMs: number };
}

/**
 * Migrates, and runs the tests until each has its old result. If it ends in any other way, the files are
 * as they were.
 */
export async function keepGreen(given: KeepGreenOptions): Promise<KeptGreen> {
  const options = { ...given, cwd: realpathSync(given.cwd) };
  const originals: Files = new Map();
  const journal = new Journal(options.cwd, originals);
  if (journal.hasRecovered)
    options.onStatus('An earlier run was cut short. Its edits were taken back.');
  try {
    const result = await new Job(options, originals, journal).run();
    if (result.verification.applied) journal.close();
    else putBack(journal);
    return result;
  } catch (error) {
    putBack(journal);
    throw error instanceof FailedWrite
      ? new MigrationError(`${error.message} The files are as they were.`)
      : error;
  }
}

function putBack(journal: Journal): void {
  try {
    journal.restore();
  } catch (error) {
    if (!(error instanceof FailedWrite)) throw error;
    throw new MigrationError(
      `${error.message} Some files are still half migrated. Their originals are in .zoneless-testing, and the same command puts them back first.`,
    );
  }
  journal.close();
}

class Job {
  private readonly startedAt = Date.now();
  private readonly stored: StoredRuns;
  private runs!: Runs;
  private logs!: string;

  constructor(
    private readonly options: KeepGreenOptions,
    private readonly originals: Files,
    private readonly journal: Journal,
  ) {
    this.stored = new StoredRuns(options.cwd, options.command);
  }

  async run(): Promise<KeptGreen> {
    const { cwd, paths, whenStable = false, fixComponents } = this.options;
    const sources = this.readSources();
    const first = await this.firstRun();
    const useless = problemWithBaseline(first);
    if (useless) return this.unchanged(first, useless);
    const inventory = withFiles(this.originals, new Map(), () => new Inventory(sources, first));
    if (!inventory.specs.size) {
      const problem = first.isFiltered
        ? 'The test command leaves out some tests of each spec, by their name. Give one that runs whole files.'
        : `The test command runs no test that is written in ${paths.join(', ') || cwd}.`;
      return this.unchanged(first, problem);
    }

    const planner = new Planner(this.originals, inventory, this.options);
    const angularVersionAt = (path: string): number => angularVersion(path) ?? 20;
    const searching = search({
      inventory,
      first,
      planner,
      whenStable,
      fixComponents,
      angularVersionAt,
    });
    let next = searching.next();
    while (!next.done) {
      const { purpose, version, only, mayBeFinal, tracesWrites } = next.value;
      const planned = planner.plan(version).files;
      const files = mayBeFinal ? await this.formatted(planned) : planned;
      this.journal.show(files);
      const startedAt = Date.now() + 1;
      const run = await this.runs.run(purpose, {
        only,
        tracesWrites,
        watchesAllErrors: version.kind === 'watched',
      });
      // It is the next command's first run, if these files stay.
      if (mayBeFinal && run.exit === first.exit && run.tests.length === first.tests.length)
        this.store(run, startedAt);
      next = searching.next({ ...run, files });
    }
    return next.value.isGreen ? this.keep(next.value, planner) : this.giveUp(next.value);
  }

  private async formatted(files: Overlay): Promise<Overlay> {
    const texts = [...files].map(([path, after]) => ({
      path,
      after,
      before: this.originals.get(path) ?? undefined,
    }));
    return (await this.options.format?.(texts)) ?? files;
  }

  /** Reads the specs, and refuses what could not end well before a run is spent on it. */
  private readSources(): Sources {
    const { cwd, paths } = this.options;
    const sources = withFiles(this.originals, new Map(), () => readSources(cwd, paths));
    if (!sources.asked.size)
      throw new MigrationError(`No spec was found in ${paths.join(', ') || cwd}.`);
    const folders = [cwd, ...sources.workspace.suites.map(({ root }) => root)];
    if (!folders.some((folder) => installedFile(folder, 'zoneless-testing'))) {
      throw new MigrationError(
        'The migrated specs import zoneless-testing, which is not installed here. Run `npm install --save-dev zoneless-testing` first.',
      );
    }
    return sources;
  }

  private async firstRun(): Promise<SuiteRun> {
    const { command, onStatus } = this.options;
    const earlier = this.stored.find();
    this.logs = mkdtempSync(join(tmpdir(), 'zoneless-testing-verify-'));
    this.runs = new Runs(this.options, this.logs, earlier?.seed, earlier?.ms);
    if (earlier) {
      onStatus(
        `Nothing has changed since the last run of \`${command}\`, so its results are the ones to keep.`,
      );
      return earlier.run;
    }
    const startedAt = Date.now();
    const run = await this.runs.run(`all tests, before the migration: ${command}`);
    if (!problemWithBaseline(run)) this.store(run, startedAt);
    return run;
  }

  private store(run: SuiteRun, startedAt: number): void {
    this.stored.keep({ run, seed: this.runs.seed, ms: this.runs.lastMs.full! }, startedAt);
  }

  private keep(found: Found, planner: Planner): KeptGreen {
    const { files, ...run } = found.run;
    const { first, flaky, possibleErrors, requiredErrors } = found.baseline;
    // A later, partial run may have had other files. This also notices an edit during the last run.
    this.journal.show(files);
    const isErratic = flaky.size > 0 || possibleErrors.length > requiredErrors.length;
    const isRed = ({ tests, errors }: SuiteRun): boolean =>
      errors.length > 0 || tests.some(({ verdict }) => verdict === 'failed');
    const isExplained = isErratic && isRed(first) !== isRed(run);
    const differences = run.exit === first.exit || isExplained ? [] : [exitDifference(first, run)];
    const paths = [...files.keys()];
    return {
      verification: {
        status: differences.length ? 'different' : 'same',
        applied: true,
        before: totalsOf(first),
        after: totalsOf(run),
        differences,
        logs: this.logs,
      },
      migration: found.plan.migration,
      outcome: outcomeOf(found, planner),
      components: this.options.fixComponents && componentsOf(found, planner),
      changed: paths.filter((path) =>
        Buffer.compare(files.get(path)!, this.originals.get(path) ?? files.get(path)!),
      ),
      created: paths.filter((path) => !this.originals.get(path)),
      runs: this.timed(),
    };
  }

  private giveUp({ run, baseline: { first } }: Found): KeptGreen {
    const differences = compareResults(run.tests.length ? first : { ...first, tests: [] }, run);
    const problem = `No version was found in which each test keeps its verdict. The last run printed:\n${outputTail(run, 8)}`;
    return this.unchanged(first, problem, { after: totalsOf(run), differences });
  }

  private unchanged(first: SuiteRun, problem: string, more?: Partial<Verification>): KeptGreen {
    const verification = {
      status: 'unknown' as const,
      applied: false,
      problem,
      before: totalsOf(first),
      differences: [],
    };
    return {
      verification: { ...verification, ...more, logs: this.logs },
      changed: [],
      created: [],
      runs: this.timed(),
    };
  }

  private timed(): KeptGreen['runs'] {
    return {
      ...this.runs.counts,
      firstMs: this.runs.firstMs!,
      totalMs: Date.now() - this.startedAt,
    };
  }
}
