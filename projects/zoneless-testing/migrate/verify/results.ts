import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { threadId } from 'node:worker_threads';
import type { TestRecord } from './records';

/** Names the folder in which the runners' processes leave their results. */
export const RESULTS_FOLDER = 'ZONELESS_TESTING_RESULTS';

/** The file in that folder which holds the run's `Steering`. */
export const STEERING_FILE = 'steering.json';

/** How a run differs from the user's own. */
export interface Steering {
  /** The only tests to run. Jest and Vitest run the whole file of each. */
  only?: Pick<TestResult, 'file' | 'name'>[];
  /** The order of Jasmine and of `jest --randomize`, where the configuration leaves it to chance. */
  seed?: string;
  /** Runs on after a test fails: the runner does not bail, and `a && b` reaches its second suite. */
  keepGoing?: boolean;
  /** `CI` was not set, and is now. */
  isCiOurs?: boolean;
  /** The library also looks for unhandled errors in tests that it would leave to zone.js. */
  watchesAllErrors?: boolean;
  /** The library notes who writes to the fields that templates read. A test can notice that. */
  tracesWrites?: boolean;
}

/** The globals by which the library's runtime learns what a run wants of it. */
export function runtimeFlags(): Record<string, boolean> {
  const { watchesAllErrors = false, tracesWrites = false } = readSteering();
  return {
    __zonelessTestingWatchesAllErrors: watchesAllErrors,
    __zonelessTestingTraceWrites: tracesWrites,
  };
}

/** The run's steering, from within a runner's process. */
export function readSteering(): Steering {
  return JSON.parse(readFileSync(join(process.env[RESULTS_FOLDER]!, STEERING_FILE), 'utf8'));
}

/** How one test ended. */
export interface TestResult {
  /** Absolute. Karma does not know it. */
  file?: string;
  /** The browser or project that ran it, where one command has several. */
  group?: string;
  name: string;
  verdict: 'passed' | 'failed' | 'skipped';
  /** Undefined if the runner did not count them. */
  assertions?: number;
  error?: string;
  /** Its place in the run, where the runner does not tell which test has started. */
  turn?: number;
  /** How many assertions threw and were caught, as in `waitFor`. Each retry repeats assertions. */
  failedAssertions?: number;
  /** Whether the runner had to run it more than once. */
  wasRetried?: boolean;
  /** Whether zone.js was loaded. Undefined where the probe cannot see into the test. */
  hasZone?: boolean;
  records?: TestRecord[];
}

/** An error outside any test: a file that does not load, a failed `afterAll`, a late rejection. */
export interface SuiteError {
  file?: string;
  error: string;
  /** The last test that had started or ended before it, where the runner tells. */
  after?: string;
  /** The runner hung or crashed: in the test `after`, or on Karma in the first that has no result. */
  endedRun?: boolean;
}

/** What a runner reports. Tests are in the order of their declaration. */
export interface Results {
  tests: TestResult[];
  errors: SuiteError[];
  /** Every spec that the runner's configuration matches, whichever the command chose. Absolute. */
  configured?: string[];
  /** Whether the command chose tests by name, so that a skipped test may be a sound one. */
  isFiltered?: boolean;
}

/** What the processes of a run record. */
export interface Recorded extends Partial<Results> {
  /** The exit code of a runner that failed, where `keepGoing` hid it from the shell. */
  hiddenExit?: number;
}

/** Records results, from within a runner's process. */
export function recordResults(results: Recorded): void {
  const file = join(process.env[RESULTS_FOLDER]!, `${process.pid}.jsonl`);
  appendFileSync(file, `${JSON.stringify(results)}\n`);
}

/** Notes which test is running in this thread, or that none is, so that a crash leaves its name. */
export function noteRunning(test?: { file: string; name: string }): void {
  const file = join(process.env[RESULTS_FOLDER]!, `${process.pid}-${threadId}.jsonl`);
  const error = 'The runner crashed, or was ended, during a test.';
  const errors: SuiteError[] = test
    ? [{ file: test.file, after: test.name, error, endedRun: true }]
    : [];
  writeFileSync(file, `${JSON.stringify({ errors })}\n`);
}

let isKeptGoing = false;

/** Carries out `keepGoing`, from within a runner's process. */
export function keepCommandGoing(): void {
  if (isKeptGoing || !readSteering().keepGoing) return;
  isKeptGoing = true;
  // Not a listener: Jest sets the code again in one of its own, which would come later.
  const emit = process.emit as (...parameters: unknown[]) => boolean;
  process.emit = function (this: unknown, ...parameters: unknown[]) {
    const result = emit.apply(this, parameters);
    const hiddenExit = parameters[0] === 'exit' && Number(process.exitCode ?? parameters[1]);
    if (hiddenExit) {
      recordResults({ hiddenExit });
      process.exitCode = 0;
    }
    return result;
  } as typeof process.emit;
}

/** All that the processes of one run have recorded so far. */
export function readResults(folder: string): Results & Recorded {
  const batches = readdirSync(folder)
    .filter((name) => name.endsWith('.jsonl'))
    // The last piece is empty, or a line that a killed process did not finish.
    .flatMap((name) => readFileSync(join(folder, name), 'utf8').split('\n').slice(0, -1))
    .map((line): Recorded => JSON.parse(line));
  return {
    tests: batches.flatMap(({ tests = [] }) => tests),
    errors: batches.flatMap(({ errors = [] }) => errors),
    configured: batches.flatMap(({ configured = [] }) => configured),
    isFiltered: batches.some(({ isFiltered }) => isFiltered),
    hiddenExit: batches.find(({ hiddenExit }) => hiddenExit)?.hiddenExit,
  };
}
