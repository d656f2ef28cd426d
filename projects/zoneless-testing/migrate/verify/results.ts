import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Names the folder in which the runners' processes leave their results. */
export const RESULTS_FOLDER = 'ZONELESS_TESTING_RESULTS';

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
}

/** An error outside any test: a file that does not load, a failed `afterAll`, a late rejection. */
export interface SuiteError {
  file?: string;
  error: string;
}

/** What a runner reports. Tests are in the order of their declaration. */
export interface Results {
  tests: TestResult[];
  errors: SuiteError[];
}

/** Records results, from within a runner's process. */
export function recordResults(results: Results): void {
  const file = join(process.env[RESULTS_FOLDER]!, `${process.pid}.jsonl`);
  appendFileSync(file, `${JSON.stringify(results)}\n`);
}

/** All that the processes of one run have recorded so far. */
export function readResults(folder: string): Results {
  const batches = readdirSync(folder)
    .filter((name) => name.endsWith('.jsonl'))
    // The last piece is empty, or a line that a killed process did not finish.
    .flatMap((name) => readFileSync(join(folder, name), 'utf8').split('\n').slice(0, -1))
    .map((line): Results => JSON.parse(line));
  return {
    tests: batches.flatMap(({ tests }) => tests),
    errors: batches.flatMap(({ errors }) => errors),
  };
}
