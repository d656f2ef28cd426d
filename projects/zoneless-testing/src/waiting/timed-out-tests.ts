import { callSites, type CallSite, type EntryPoint } from '../clock/origin';
import { isRetired } from './live-tests';
import { isInAbortedTask } from './task-signals';
import { inRetiredZone } from './test-zones';

/*
 * A test that timed out goes on when what it awaited arrives, and its next tick would move the clock of a
 * later test. Where no async context tells the two apart, the test is known by its code.
 */

/** The lines of generated code that make up a test's function, or where that function starts. */
export interface TestCode {
  readonly key: string;
  contains(site: CallSite): boolean;
}

const CALLER_DEPTH = 30;
const RUNNER_DEPTH = 8;
const timedOut = new Map<string, TestCode>();

function startOfFunction(site: CallSite): string {
  return `${site.getFileName()}:${site.getEnclosingLineNumber()}:${site.getEnclosingColumnNumber()}`;
}

/** The function that is calling `entry`. */
export function codeOfCaller(entry: EntryPoint): TestCode | undefined {
  const [caller] = callSites(entry, 1);
  if (!caller?.getEnclosingLineNumber) return undefined;
  const key = startOfFunction(caller);
  return { key, contains: (site) => startOfFunction(site) === key };
}

/** Whatever starts on some lines of a file. */
class Lines implements TestCode {
  readonly key: string;

  constructor(
    private readonly file: string | null,
    private readonly first: number,
    private last: number,
  ) {
    this.key = `${file}:${first}`;
  }

  // By the start of the calling function, since a body may begin a line or two below its call.
  contains(site: CallSite): boolean {
    const line = site.getEnclosingLineNumber();
    return site.getFileName() === this.file && line >= this.first && line <= this.last;
  }

  endBefore({ file, first }: Lines): void {
    if (file === this.file && first > this.first) this.last = Math.min(this.last, first - 1);
  }
}

function codeWrittenAt(caller: CallSite | undefined, body: { name: string }): Lines | undefined {
  if (!caller || body.name) return undefined;
  const text = String(body);
  // Babel puts a wrapper in place of an async function. Its text tells nothing of the function's length.
  const isLowered = text.includes('.apply(') && /\barguments\b/.test(text);
  const length = isLowered ? 2 : text.split('\n').length;
  const first = caller.getLineNumber();
  return new Lines(caller.getFileName(), first, first + length - 1);
}

/** The function `body`, if it is written inside the call of `entry` that is now running. */
export function codeOfArgument(entry: EntryPoint, body: { name: string }): TestCode | undefined {
  return codeWrittenAt(callSites(entry, 1)[0], body);
}

let previousSpec: Lines | undefined;

/** The same for a function that the spec gave to the runner, which is now calling `entry`. */
export function codeOfSpec(entry: EntryPoint, body: { name: string }): TestCode | undefined {
  const sites = callSites(entry, RUNNER_DEPTH);
  const runner = sites[0]?.getFileName();
  const code = codeWrittenAt(
    sites.find((site) => site.getFileName() !== runner),
    body,
  );
  if (!code) return undefined;
  // The earlier body may have been a wrapper, and longer than what is written there.
  previousSpec?.endBefore(code);
  return (previousSpec = code);
}

/** Whether `code` is among the callers of `entry`. */
export function isCalledFrom(code: TestCode | undefined, entry: EntryPoint): boolean {
  return !!code && callSites(entry, CALLER_DEPTH).some((site) => code.contains(site));
}

/** Refuses later waits that come from `code`. */
export function markTimedOut(code: TestCode | undefined): void {
  if (code) timedOut.set(code.key, code);
}

/** The same code runs again as a new test, as in a retry or a table of cases. */
export function markRunning(code: TestCode | undefined): void {
  if (code) timedOut.delete(code.key);
}

function isCalledFromTimedOutCode(entry: EntryPoint): boolean {
  if (!timedOut.size) return false;
  const codes = [...timedOut.values()];
  return callSites(entry, CALLER_DEPTH).some((site) => codes.some((code) => code.contains(site)));
}

/** Whether the call of `entry` comes from a test that timed out. A browser tells a microtask later. */
export function isFromTimedOutTest(entry: EntryPoint): boolean | Promise<boolean> {
  return (
    isRetired() ||
    inRetiredZone() ||
    isCalledFromTimedOutCode(entry) ||
    (isInAbortedTask() ?? false)
  );
}
