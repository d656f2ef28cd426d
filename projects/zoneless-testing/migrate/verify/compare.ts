import { stripVTControlCharacters } from 'node:util';
import { causeOfError } from './causes';
import type { Results, SuiteError, TestResult } from './results';

/** A test, or a whole file, that does not mean what it meant. */
export interface Difference {
  kind: 'verdict' | 'vanished' | 'fewer-assertions' | 'error';
  /** Absolute. */
  file?: string;
  /** The test's name. An error outside any test has none. */
  name?: string;
  change: string;
  /** The start of the error. */
  error?: string;
  cause: string;
}

function firstLines(error: string | undefined): string | undefined {
  if (!error) return undefined;
  const lines = stripVTControlCharacters(error)
    .split('\n')
    .filter((line) => line.trim() && !/^\s+at /.test(line));
  return lines
    .slice(0, 3)
    .map((line) => line.trim().slice(0, 300))
    .join('\n');
}

function byIdentity(tests: TestResult[]): Map<string, TestResult[]> {
  const groups = new Map<string, TestResult[]>();
  for (const test of tests) {
    const key = JSON.stringify([test.file, test.group, test.name]);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(test);
  }
  return groups;
}

function causeOfVerdict(before: TestResult, after: TestResult): string {
  if (after.verdict === 'failed') return causeOfError(after.error);
  if (after.verdict === 'skipped') return 'A hook before it failed, or the run stopped early.';
  return before.verdict === 'failed'
    ? 'Its failing check may no longer run before the test ends. Make sure that it does, or that the test is flaky.'
    : 'Whatever skipped it no longer does.';
}

function compareTest(
  before: TestResult,
  after: TestResult,
): Omit<Difference, 'file' | 'name'> | undefined {
  if (before.verdict !== after.verdict) {
    return {
      kind: 'verdict',
      change: `${before.verdict} before, ${after.verdict} now`,
      error: firstLines(after.error ?? before.error),
      cause: causeOfVerdict(before, after),
    };
  }
  // A failing test stops at its first failure, so its count says little.
  if (after.verdict !== 'passed' || (after.assertions ?? Infinity) >= (before.assertions ?? 0))
    return undefined;
  return {
    kind: 'fewer-assertions',
    change: `assertions run: ${before.assertions} before, ${after.assertions} now`,
    cause:
      'An assertion in a callback (then, subscribe, a timer) no longer runs before the test ends. Await what calls it.',
  };
}

function causeOfVanishing(test: TestResult, errors: SuiteError[], hasNewTests: boolean): string {
  const stopper = errors.find(({ file }) => file === test.file);
  if (stopper) return 'An error outside any test, listed here too, kept it from running.';
  return hasNewTests
    ? 'Its name may differ from run to run: there are new names too.'
    : 'The run stopped early, or the test is no longer declared.';
}

/** The errors after that have no counterpart before. Their text holds line numbers, which move. */
function newErrors(before: SuiteError[], after: SuiteError[]): SuiteError[] {
  const keyOf = ({ file, error }: SuiteError): string =>
    `${file} ${firstLines(error)?.replace(/\S*\d\S*/g, '')}`;
  const known = before.map(keyOf);
  return after.filter((error) => {
    const index = known.indexOf(keyOf(error));
    if (index >= 0) known.splice(index, 1);
    return index < 0;
  });
}

/** Lists what differs between two runs. Tests that share a name are paired in their order. */
export function compareResults(before: Results, after: Results): Difference[] {
  const differences = newErrors(before.errors, after.errors).map(({ file, error }): Difference => ({
    kind: 'error',
    file,
    change: 'a new error outside any test',
    error: firstLines(error),
    cause: causeOfError(error),
  }));
  const [earlier, later] = [byIdentity(before.tests), byIdentity(after.tests)];
  const hasNewTests = [...later.keys()].some((key) => !earlier.has(key));
  for (const [key, tests] of earlier) {
    for (const [index, test] of tests.entries()) {
      const now = later.get(key)?.[index];
      const difference = now
        ? compareTest(test, now)
        : {
            kind: 'vanished' as const,
            change: `${test.verdict} before, missing now`,
            cause: causeOfVanishing(test, after.errors, hasNewTests),
          };
      if (difference) differences.push({ ...difference, file: test.file, name: test.name });
    }
  }
  return differences;
}
