import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compareResults, type Difference } from './compare';
import type { TestResult } from './results';
import { outputTail, runSuite, type SuiteRun } from './run-suite';

/** The totals of one run. */
export interface RunTotals {
  passed: number;
  failed: number;
  skipped: number;
  assertions: number;
  /** The passing tests in which the runner counted no assertion. */
  uncounted: number;
  exit: number | string;
}

/** The result of running the tests before and after a change. */
export interface Verification {
  /** `unknown`: the runs did not give what a comparison needs. */
  status: 'same' | 'different' | 'unknown';
  /** Whether the change was made. It is not when the first run is of no use. */
  applied: boolean;
  /** Why the status is `unknown`. */
  problem?: string;
  before: RunTotals;
  after?: RunTotals;
  differences: Difference[];
  /** The folder that holds both runs' output. It is kept unless the status is `same`. */
  logs?: string;
}

/** What to run, and the change to make between the runs. */
export interface VerifyOptions {
  command: string;
  cwd: string;
  /** Ends the test command. */
  signal?: AbortSignal;
  apply(): void | Promise<void>;
  onStatus(message: string): void;
}

/** Counts a run's verdicts and assertions. */
export function totalsOf({ tests, exit }: SuiteRun): RunTotals {
  const count = (verdict: TestResult['verdict']): number =>
    tests.filter((test) => test.verdict === verdict).length;
  const assertions = tests.reduce((sum, test) => sum + (test.assertions ?? 0), 0);
  return {
    passed: count('passed'),
    failed: count('failed'),
    skipped: count('skipped'),
    assertions,
    uncounted: tests.filter((test) => test.verdict === 'passed' && !test.assertions).length,
    exit,
  };
}

const NO_RESULTS =
  'If the tests did run, something replaced NODE_OPTIONS, through which results are collected ' +
  '(`NODE_OPTIONS=… jest` in a script, a task runner that filters the environment), or ran them in a container. ' +
  'Set it outside the command, let it pass through, or give the command that starts the runner itself.';

/** The exit code of a POSIX shell for a program that is not on the PATH. */
const COMMAND_NOT_FOUND = 127;
const NOT_FOUND =
  'A program that the command starts was not found. Install that, or name another command with --verify.';

function withOutput(problem: string, run: SuiteRun): string {
  const tail = outputTail(run);
  return `${problem} It exited with ${run.exit}${tail ? `, after printing:\n${tail}` : ' and printed nothing.'}`;
}

/** Why a run cannot be compared with another. */
function problemWith(run: SuiteRun): string | undefined {
  if (!run.tests.length) {
    const problem = withOutput('The test command gave no results from Karma, Jest or Vitest.', run);
    // The command's own output comes first: a failed build or a browser that did not start is likelier.
    return `${problem}\n${run.exit === COMMAND_NOT_FOUND ? NOT_FOUND : NO_RESULTS}`;
  }
  if (
    run.tests.some(({ verdict, assertions }) => verdict === 'passed' && assertions === undefined)
  ) {
    return "The runner did not count its tests' assertions.";
  }
  return undefined;
}

/** Why a first run could prove nothing, whatever the second gave. */
export function problemWithBaseline(run: SuiteRun): string | undefined {
  const problem = problemWith(run);
  if (problem) return problem;
  const { passed, assertions } = totalsOf(run);
  if (!passed) return withOutput('No test passes before the migration.', run);
  return assertions
    ? undefined
    : 'The runner counted no assertion. Only those made with its own expect() are seen, and older versions of Jest count none.';
}

/** A command whose exit code changed although no test did. */
export function exitDifference(first: SuiteRun, second: SuiteRun): Difference {
  return {
    kind: 'error',
    change: `the command exited with ${first.exit} before, ${second.exit} now`,
    error: outputTail(second.exit ? second : first, 10),
    cause: 'No test changed, so look for a coverage threshold or another step of the command.',
  };
}

/** Runs the tests, makes a change, runs them again, and compares each test with itself. */
export async function verify({
  command,
  cwd,
  signal,
  apply,
  onStatus,
}: VerifyOptions): Promise<Verification> {
  const logs = mkdtempSync(join(tmpdir(), 'zoneless-testing-verify-'));
  const run = async (when: string): Promise<SuiteRun> => {
    signal?.throwIfAborted();
    onStatus(`Running the tests ${when} the migration: ${command}`);
    const result = await runSuite({ command, cwd, folder: join(logs, when), signal, onStatus });
    signal?.throwIfAborted();
    return result;
  };

  const first = await run('before');
  const before = totalsOf(first);
  const useless = problemWithBaseline(first);
  if (useless)
    return { status: 'unknown', applied: false, problem: useless, before, differences: [], logs };

  await apply();
  const second = await run('after');
  const outcome = { applied: true, before, after: totalsOf(second) };
  const problem = problemWith(second);
  // With no result at all, a list of every test as vanished would only bury the errors.
  const differences = compareResults(second.tests.length ? first : { ...first, tests: [] }, second);
  if (problem) return { ...outcome, status: 'unknown', problem, differences, logs };

  if (!differences.length && second.exit !== first.exit) {
    differences.push(exitDifference(first, second));
  }
  if (differences.length) return { ...outcome, status: 'different', differences, logs };
  rmSync(logs, { recursive: true, force: true });
  return { ...outcome, status: 'same', differences };
}
