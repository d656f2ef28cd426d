import {
  captureOrigin,
  describeOrigin,
  errorAt,
  type EntryPoint,
  type Origin,
} from '../clock/origin';
import { nextTask } from '../clock/real-time';
import { inZoneFakeAsync } from '../clock/zone';
import { checkStaleViews } from '../stale-views/check';
import { openInbox, throwInboxError } from './error-inbox';
import { isRunnerConnected, onTestEnd } from './test-lifecycle';
import { isFromTimedOutTest } from './timed-out-tests';
import { currentApplication, never, Turn } from './turn';

/** One call of an asynchronous function of the library. */
export interface Wait {
  /** As in `tick()`. */
  readonly name: string;
  /** Where the spec called it. */
  readonly origin: Origin;
  /** Its test has ended. Work that polls must stop when it sees this. */
  readonly abandoned: boolean;
}

class TrackedWait implements Wait {
  abandoned = false;
  awaited = false;
  /** False during the microtasks that were already queued when it was called. */
  underWay = false;
  onFinished: (() => void) | undefined;
  readonly closeInbox = openInbox();

  constructor(
    readonly name: string,
    readonly origin: Origin,
  ) {}
}

const ORIGIN_DEPTH = 8;

const running = new Set<TrackedWait>();
const unawaited = new Set<TrackedWait>();
let started = 0;
let auditors = 0;

/** A promise that knows whether it was awaited. `await` calls `then` on anything but a native promise. */
class WatchedPromise<T> implements Promise<T> {
  readonly [Symbol.toStringTag] = 'Promise';

  constructor(
    private readonly promise: Promise<T>,
    private readonly wait: TrackedWait,
  ) {}

  then<A = T, B = never>(
    onFulfilled?: ((value: T) => A | PromiseLike<A>) | null,
    onRejected?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.wait.awaited = true;
    unawaited.delete(this.wait);
    return this.promise.then(onFulfilled, onRejected);
  }

  catch<B = never>(onRejected?: ((reason: unknown) => B | PromiseLike<B>) | null): Promise<T | B> {
    return this.then(undefined, onRejected);
  }

  finally(onFinally?: (() => void) | null): Promise<T> {
    return this.then().finally(onFinally);
  }
}

async function perform<T>(wait: TrackedWait, work: (wait: Wait) => Promise<T>): Promise<T> {
  if (wait.abandoned) return never();
  try {
    currentApplication();
    const result = await work(wait);
    if (wait.abandoned) return never();
    throwInboxError();
    // A wait inside another, such as a tick in a timer, ends in the middle of that one's work.
    if (running.size === 1) checkStaleViews(wait);
    return result;
  } catch (error) {
    if (wait.abandoned) return never();
    throw error;
  } finally {
    running.delete(wait);
    wait.closeInbox();
    if (!wait.abandoned) wait.onFinished?.();
  }
}

/** A wait of a test that has timed out never runs, nor ends. */
function stopStray(name: string, origin: Origin): Promise<never> {
  console.warn(`${name} at ${describeOrigin(origin)} was stopped: its test has timed out.`);
  return never();
}

function dropStray(wait: TrackedWait): Promise<never> {
  running.delete(wait);
  unawaited.delete(wait);
  wait.closeInbox();
  wait.onFinished?.();
  return stopStray(wait.name, wait.origin);
}

/**
 * Runs the work of a public asynchronous function. The test fails if it does not await the result, errors
 * of renders reject it, and it ends with the check for stale views.
 */
export function trackWait<T>(
  name: string,
  entry: EntryPoint,
  work: (wait: Wait) => Promise<T>,
): Promise<T> {
  const origin = captureOrigin(entry, ORIGIN_DEPTH);
  if (inZoneFakeAsync()) {
    throw errorAt(
      origin,
      `${name} cannot be awaited inside the fakeAsync of '@angular/core/testing', which would end the ` +
        "test before it resolves. Import fakeAsync from 'zoneless-testing'.",
    );
  }
  const isStray = isFromTimedOutTest(entry);
  if (isStray === true) return stopStray(name, origin);

  const wait = new TrackedWait(name, origin);
  started++;
  running.add(wait);
  void Promise.resolve().then(() => (wait.underWay = true));
  const promise = isStray
    ? isStray.then((stray) => (stray ? dropStray(wait) : perform(wait, work)))
    : perform(wait, work);
  if (auditors > 0 || isRunnerConnected()) {
    unawaited.add(wait);
    onTestEnd(endWaits);
    // A forgotten await is reported as such, which says more than its unhandled rejection would.
    promise.catch(() => {});
  }
  return new WatchedPromise(promise, wait);
}

/** Whether some wait is running. */
export function isWaiting(): boolean {
  return running.size > 0;
}

/** Resolves when no wait is running, nor follows the last one at once. Never, if the test ends first. */
export async function runningWaitsFinished(): Promise<void> {
  for (let [wait] = running; wait; [wait] = running) {
    await new Promise<void>((resolve) => (wait!.onFinished = resolve));
    await nextTask();
  }
}

/** Grows with each wait, so two readings tell whether one started between them. */
export function waitCount(): number {
  return started;
}

/** Promises to call `endWaits` before calling the returned function. */
export function auditWaits(): () => void {
  auditors++;
  return () => auditors--;
}

function forgottenAwaitError(wait: TrackedWait, cause?: unknown): Error {
  const call = `${wait.name} at ${describeOrigin(wait.origin)}`;
  const problem = wait.awaited
    ? `${call} was still running when its test ended. Unless the test timed out, an await is missing ` +
      'where the function that holds this call is called.'
    : `${call} was not awaited, so the lines after it ran too early. Write \`await\` before it.`;
  const sequel = cause instanceof Error ? `\nThe test then failed with: ${cause.message}` : '';
  return errorAt(wait.origin, problem + sequel);
}

/**
 * To be called as soon as a test's function has finished: the error for a wait that it ran past, if any.
 * One that a leftover promise callback has only just started is not the function's own.
 */
export function findOvertakenWait(): Error | undefined {
  const overtaken = [...running].filter((wait) => wait.underWay);
  const wait = overtaken.find(({ awaited }) => !awaited) ?? overtaken[0];
  return wait && forgottenAwaitError(wait);
}

/** Stops the running waits for good, and gives the error for the first that the test did not await. */
export function endWaits(cause?: unknown): Error | undefined {
  const [wait] = [...unawaited, ...running];
  for (const each of running) {
    each.abandoned = true;
    each.closeInbox();
  }
  running.clear();
  unawaited.clear();
  Turn.abandonAll();
  return wait && forgottenAwaitError(wait, cause);
}
