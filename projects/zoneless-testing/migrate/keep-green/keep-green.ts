import { mkdtempSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MigrationError } from '../engine';
import { discover, isSpecPath } from '../engine/project/discover';
import type { Migration } from '../migration';
import { compareResults } from '../verify/compare';
import { outputTail } from '../verify/run-suite';
import { exitDifference, problemWithBaseline, totalsOf, type Verification } from '../verify/verify';
import { installedFile } from '../workspace/paths';
import { readWorkspace } from '../workspace/workspace';
import { Blame } from './blame';
import { Decisions } from './decisions';
import { fixComponents, type MendedComponents } from './fix-components';
import { Inventory } from './inventory';
import { Journal } from './journal';
import { outcomeOf, type Outcome } from './outcome';
import type { PlanOptions } from './planner';
import { Runs, type Command } from './runs';
import { Search } from './search';
import { Versions } from './versions';

/** What to migrate, and how to run its tests. */
export type KeepGreenOptions = Command & PlanOptions & { fixComponents?: boolean };

/** How a `--keep-green` job ended. Without an `outcome`, nothing was changed. */
export interface KeptGreen {
  verification: Verification & { logs: string };
  migration?: Migration;
  outcome?: Outcome;
  components?: Omit<MendedComponents, 'overlay'>;
  /** The files that differ from before the job, and the new ones among them. Absolute. */
  changed: string[];
  created: string[];
  runs: { full: number; partial: number; firstMs: number; totalMs: number };
}

/** Refuses, before a run is spent on it, what could not end well. */
function checkInput({ cwd, paths = [] }: KeepGreenOptions): void {
  const workspace = readWorkspace(cwd);
  if (!discover(cwd, paths).files.some(isSpecPath)) {
    throw new MigrationError(`No spec was found in ${paths.join(', ') || cwd}.`);
  }
  const folders = [cwd, ...workspace.suites.map(({ root }) => root)];
  if (!folders.some((folder) => installedFile(folder, 'zoneless-testing'))) {
    throw new MigrationError(
      'The migrated specs import zoneless-testing, which is not installed here. Run `npm install --save-dev zoneless-testing` first.',
    );
  }
}

/**
 * Migrates, and runs the tests until each has its old result: mended, or held on zone.js. If it ends in
 * any other way, the files are as they were.
 */
export async function keepGreen(given: KeepGreenOptions): Promise<KeptGreen> {
  const options = { ...given, cwd: realpathSync(given.cwd) };
  const journal = new Journal(options.cwd);
  let isKept = false;
  try {
    if (journal.hasRecovered)
      options.onStatus('An earlier run was cut short. Its edits were taken back.');
    checkInput(options);
    const result = await runJob(options, journal);
    isKept = result.verification.applied;
    return result;
  } finally {
    if (!isKept) journal.show(new Map());
    journal.close();
  }
}

async function runJob(options: KeepGreenOptions, journal: Journal): Promise<KeptGreen> {
  const { cwd, command, paths = [] } = options;
  const started = Date.now();
  const logs = mkdtempSync(join(tmpdir(), 'zoneless-testing-verify-'));
  const runs = new Runs(options, logs);
  const first = await runs.run(`all tests, before the migration: ${command}`);
  const before = totalsOf(first);
  const timed = (): KeptGreen['runs'] => ({
    ...runs.counts,
    firstMs: runs.firstMs!,
    totalMs: Date.now() - started,
  });
  const unchanged = (problem: string, more: Partial<Verification> = {}): KeptGreen => ({
    verification: {
      status: 'unknown',
      applied: false,
      problem,
      before,
      differences: [],
      ...more,
      logs,
    },
    changed: [],
    created: [],
    runs: timed(),
  });
  const useless = problemWithBaseline(first);
  if (useless) return unchanged(useless);
  const inventory = new Inventory(cwd, paths, first.tests);
  if (!inventory.specs.size)
    return unchanged(
      `The test command runs no test that is written in ${paths.join(', ') || cwd}.`,
    );

  const mended = options.fixComponents
    ? await fixComponents({ options, journal, inventory, runs, first })
    : undefined;
  const decisions = new Decisions();
  const versions = new Versions(
    journal,
    inventory,
    decisions,
    options,
    mended?.overlay ?? new Map(),
  );
  const blame = new Blame(cwd, first, inventory, versions);
  const parts = { inventory, decisions, versions, blame, runs };
  const search = new Search(parts);
  const { run, isGreen } = await search.converge();
  const after = totalsOf(run);
  if (!isGreen) {
    const differences = compareResults(run.tests.length ? first : { ...first, tests: [] }, run);
    const problem = `No version was found in which each test keeps its verdict. The last run printed:\n${outputTail(run, 8)}`;
    return unchanged(problem, { after, differences });
  }

  const failsAnew =
    run.exit !== 0 && run.exit !== first.exit && !(blame.flaky.size && after.failed);
  const differences = failsAnew ? [exitDifference(first, run)] : [];
  const touched = [...versions.shown]
    .filter(([path, bytes]) => !journal.original(path)?.equals(bytes))
    .map(([path]) => path);
  return {
    verification: {
      status: failsAnew ? 'different' : 'same',
      applied: true,
      before,
      after,
      differences,
      logs,
    },
    migration: versions.plan().migration,
    outcome: outcomeOf(parts, search.unsteady),
    components: mended && { fixed: mended.fixed, unfixed: mended.unfixed },
    changed: touched.filter((path) => journal.original(path)),
    created: touched.filter((path) => !journal.original(path)),
    runs: timed(),
  };
}
