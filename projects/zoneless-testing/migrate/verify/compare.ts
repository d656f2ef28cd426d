import { stripVTControlCharacters } from 'node:util';
import { append } from '../engine/memo';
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
  /** Empty where nothing shows it. */
  cause: string;
}

/** A test whose result is not what it was. It has vanished if there is no `after`. */
export interface Change {
  before: TestResult;
  after?: TestResult;
}

/** The start of an error, without its stack. */
export function firstLines(error: string | undefined, count = 3): string | undefined {
  if (!error) return undefined;
  const lines = stripVTControlCharacters(error)
    .split('\n')
    .filter((line) => line.trim() && !/^\s+at /.test(line));
  return lines
    .slice(0, count)
    .map((line) => line.trim().slice(0, 300))
    .join('\n');
}

/** What a test is known by from one run to the next. */
export function identityOf({ file, group, name }: TestResult): string {
  return JSON.stringify([file, group, name]);
}

/** Whether a passing test ran fewer assertions, and not merely because a `waitFor` needed fewer tries. */
export function hasLostAssertions(before: TestResult, after: TestResult): boolean {
  const triedLess = (after.failedAssertions ?? 0) < (before.failedAssertions ?? 0);
  const least = triedLess ? Math.min(1, before.assertions ?? 0) : (before.assertions ?? 0);
  return (after.assertions ?? Infinity) < least;
}

/** Whether a test has kept its result. */
export function isSame(before: TestResult, after: TestResult): boolean {
  if (before.verdict !== after.verdict) return false;
  // A failing test stops at its first failure, so its count says little.
  if (after.verdict !== 'passed') return true;
  return !hasLostAssertions(before, after) && (!after.wasRetried || !!before.wasRetried);
}

/** Each earlier test with its later result. Tests that share a name are paired in their order. */
export function pairTests(earlier: TestResult[], later: TestResult[]): Change[] {
  const waiting = new Map<string, TestResult[]>();
  for (const test of later) append(waiting, identityOf(test), test);
  return earlier.map((before) => ({ before, after: waiting.get(identityOf(before))?.shift() }));
}

/** The tests whose result changed. */
export function changedTests(earlier: TestResult[], later: TestResult[]): Change[] {
  return pairTests(earlier, later).filter(({ before, after }) => !after || !isSame(before, after));
}

/** The errors after that have no counterpart before. Their text holds line numbers, which move. */
export function newErrors(before: SuiteError[], after: SuiteError[]): SuiteError[] {
  const keyOf = ({ file, error }: SuiteError): string =>
    `${file} ${firstLines(error)?.replace(/\S*\d\S*/g, '')}`;
  const known = before.map(keyOf);
  return after.filter((error) => {
    const index = known.indexOf(keyOf(error));
    if (index >= 0) known.splice(index, 1);
    return index < 0;
  });
}

function explain(error: string | undefined): string {
  const cause = causeOfError(error);
  return cause ? `${cause.summary}. ${cause.advice}` : '';
}

/** How a test changed. `errors` are those outside any test in the later run. */
export function describeChange({ before, after }: Change, errors: SuiteError[] = []): Difference {
  const test = { file: before.file, name: before.name };
  if (!after) {
    const isStopped = errors.some(({ file }) => file === before.file);
    const cause = isStopped
      ? 'An error outside any test, listed here too, kept it from running.'
      : '';
    return { kind: 'vanished', change: `${before.verdict} before, missing now`, cause, ...test };
  }
  if (before.verdict === after.verdict && !hasLostAssertions(before, after))
    return { kind: 'verdict', change: 'passed before, only on a retry now', cause: '', ...test };
  if (before.verdict === after.verdict) {
    const change = `assertions run: ${before.assertions} before, ${after.assertions} now`;
    return { kind: 'fewer-assertions', change, cause: '', ...test };
  }
  return {
    kind: 'verdict',
    change: `${before.verdict} before, ${after.verdict} now`,
    error: firstLines(after.error ?? before.error),
    cause: explain(after.error),
    ...test,
  };
}

/** Lists what differs between two runs. */
export function compareResults(before: Results, after: Results): Difference[] {
  const errors = newErrors(before.errors, after.errors).map(({ file, error }): Difference => ({
    kind: 'error',
    file,
    change: 'a new error outside any test',
    error: firstLines(error),
    cause: explain(error),
  }));
  // A run that has no result at all did not get as far as its old errors.
  const gone = (after.tests.length ? newErrors(after.errors, before.errors) : []).map(
    ({ file, error }): Difference => ({
      kind: 'error',
      file,
      change: 'an error outside any test is gone',
      error: firstLines(error),
      cause: '',
    }),
  );
  const changes = changedTests(before.tests, after.tests);
  return [...errors, ...gone, ...changes.map((change) => describeChange(change, after.errors))];
}
