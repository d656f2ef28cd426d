import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Names the folder in which the runners' processes leave their results. */
export const RESULTS_FOLDER = 'ZONELESS_TESTING_RESULTS';

/** The file in that folder which holds the run's `Steering`. */
export const STEERING_FILE = 'steering.json';

/** How a run differs from the user's own. */
export interface Steering {
  /** The only tests to run. Jest and Vitest run the whole file of each. */
  only?: Pick<TestResult, 'file' | 'name'>[];
  /** Jasmine's order, where the configuration leaves it to chance. */
  seed?: string;
  /** Runs on after a test fails: the runner does not bail, and `a && b` reaches its second suite. */
  keepGoing?: boolean;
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
}

/** An error outside any test: a file that does not load, a failed `afterAll`, a late rejection. */
export interface SuiteError {
  file?: string;
  error: string;
  /** The last test that had started or ended before it, where the runner tells. */
  after?: string;
}

/** What a runner reports. Tests are in the order of their declaration. */
export interface Results {
  tests: TestResult[];
  errors: SuiteError[];
}

/** What the processes of a run record. */
export interface Recorded extends Results {
  /** The exit code of a runner that failed, where `keepGoing` hid it from the shell. */
  hiddenExit?: number;
}

/** Records results, from within a runner's process. */
export function recordResults(results: Recorded): void {
  const file = join(process.env[RESULTS_FOLDER]!, `${process.pid}.jsonl`);
  appendFileSync(file, `${JSON.stringify(results)}\n`);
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
      recordResults({ tests: [], errors: [], hiddenExit });
      process.exitCode = 0;
    }
    return result;
  } as typeof process.emit;
}

/** The library reports all late errors in one, a paragraph for each. */
function separated(whole: SuiteError): SuiteError[] {
  const [, ...parts] = ` ${whole.error}`.split(
    /(?=Unhandled error (?:after the test|outside any test))/,
  );
  return parts.length ? [...new Set(parts)].map((error) => ({ ...whole, error })) : [whole];
}

/** All that the processes of one run have recorded so far. */
export function readResults(folder: string): Recorded {
  const batches = readdirSync(folder)
    .filter((name) => name.endsWith('.jsonl'))
    // The last piece is empty, or a line that a killed process did not finish.
    .flatMap((name) => readFileSync(join(folder, name), 'utf8').split('\n').slice(0, -1))
    .map((line): Recorded => JSON.parse(line));
  return {
    tests: batches.flatMap(({ tests }) => tests),
    errors: batches.flatMap(({ errors }) => errors).flatMap(separated),
    hiddenExit: batches.find(({ hiddenExit }) => hiddenExit)?.hiddenExit,
  };
}
