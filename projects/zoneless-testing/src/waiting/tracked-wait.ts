import {
  captureOrigin,
  describeOrigin,
  errorAt,
  type EntryPoint,
  type Origin,
} from '../clock/origin';
import { inZoneFakeAsync } from '../clock/zone';
import { scopeOfCaller } from '../scope/async-context';
import type { OpenWait } from '../scope/open-waits';
import { isRunnerConnected, reportLate } from '../scope/report';
import { currentScope } from '../scope/scopes';
import { crossSteps } from '../scope/steps';
import { isInAbortedTask } from '../scope/task-signals';
import { reportRethrows } from '../scope/test-life';
import type { TestScope } from '../scope/test-scope';
import { currentApplication, never } from './turn';

/** One call of an asynchronous function of the library. */
export interface Wait {
  /** As in `tick()`. */
  readonly name: string;
  /** Where the spec called it. */
  readonly origin: Origin;
  readonly scope: TestScope;
  /** Its test has ended. Work that polls must stop when it sees this. */
  readonly abandoned: boolean;
}

class TrackedWait implements Wait, OpenWait {
  abandoned = false;
  awaited = false;
  underWay = false;
  onFinished: (() => void) | undefined;
  private readonly closeInbox: () => void;

  constructor(
    readonly name: string,
    readonly origin: Origin,
    readonly scope: TestScope,
  ) {
    this.closeInbox = scope.errors.openInbox();
  }

  abandon(): void {
    this.abandoned = true;
    this.closeInbox();
  }

  finish(): void {
    this.scope.waits.finish(this);
    this.closeInbox();
    if (!this.abandoned) this.onFinished?.();
  }
}

/** How many frames of its caller a wait keeps. */
export const ORIGIN_DEPTH = 8;
const RESOLVED = Promise.resolve();
const ignore = (): void => {};

const endChecks = new Set<(wait: Wait) => void>();

/** Adds a check to the end of each wait. What it throws rejects the wait. */
export function addEndCheck(check: (wait: Wait) => void): void {
  endChecks.add(check);
}

/** Runs those checks. A wait that gives up calls this first, since they say more than its own error. */
export function runEndChecks(wait: Wait): void {
  for (const check of endChecks) check(wait);
}

/** A promise that knows whether it was awaited. `await` calls `then` on anything but a native promise. */
class WatchedPromise<T> implements Promise<T> {
  constructor(
    private readonly promise: Promise<T>,
    private readonly wait: TrackedWait,
  ) {}

  get [Symbol.toStringTag](): string {
    return 'Promise';
  }

  then<A = T, B = never>(
    onFulfilled?: ((value: T) => A | PromiseLike<A>) | null,
    onRejected?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.wait.awaited = true;
    this.wait.scope.waits.excuse(this.wait);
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
  const { errors, waits } = wait.scope;
  try {
    currentApplication();
    crossSteps(undefined, wait);
    const result = await work(wait);
    if (wait.abandoned) return never();
    // A wait inside another, such as a tick in a timer, ends in the middle of that one's work.
    const isOutermost = !waits.areNested;
    // In fakeAsync, as under zone.js, it takes a tick for RxJS to throw.
    if (isOutermost && !errors.supervisors) reportRethrows(wait.scope);
    errors.throwPosted();
    if (isOutermost) runEndChecks(wait);
    return result;
  } catch (error) {
    if (wait.abandoned) return never();
    errors.noteDelivered(error);
    throw error;
  } finally {
    if (!wait.abandoned) crossSteps(wait);
    wait.finish();
  }
}

/** A wait of a test that is over would move the clock of the next. It never runs, nor ends. */
function stopLateWait(name: string, origin: Origin, test?: TestScope): Promise<never> {
  const call = `${name} at ${describeOrigin(origin)} was stopped`;
  if (!test || test.hasTimedOut) {
    console.warn(`${call}: its test has timed out.`);
  } else {
    const advice = 'An await is missing where the function that holds this call is called.';
    reportLate(errorAt(origin, `${call}: the test "${test.name}" had ended. ${advice}`));
  }
  return never();
}

function dropLateWait(wait: TrackedWait): Promise<never> {
  wait.scope.waits.excuse(wait);
  wait.finish();
  return stopLateWait(wait.name, wait.origin);
}

/**
 * Runs the work of a public asynchronous function. The test fails if it does not await the result, the
 * test's errors reject it, and it finishes with the end checks.
 */
export function trackWait<T>(
  name: string,
  entry: EntryPoint,
  work: (wait: Wait) => Promise<T>,
): Promise<T> {
  return trackWaitFrom(name, captureOrigin(entry, ORIGIN_DEPTH), work);
}

/** `trackWait` for a function that captures its own origin. */
export function trackWaitFrom<T>(
  name: string,
  origin: Origin,
  work: (wait: Wait) => Promise<T>,
): Promise<T> {
  if (inZoneFakeAsync()) {
    throw errorAt(
      origin,
      `${name} cannot be awaited inside the fakeAsync of '@angular/core/testing', which would end the ` +
        "test before it resolves. Import fakeAsync from 'zoneless-testing'.",
    );
  }
  const caller = scopeOfCaller();
  if (caller?.isClosed) return stopLateWait(name, origin, caller);

  const scope = currentScope();
  const { waits } = scope;
  const wait = new TrackedWait(name, origin, scope);
  scope.usesLibrary = true;
  waits.start(wait);
  void RESOLVED.then(() => (wait.underWay = true));
  const promise =
    isInAbortedTask()?.then((isLate) => (isLate ? dropLateWait(wait) : perform(wait, work))) ??
    perform(wait, work);
  if (scope.errors.supervisors || isRunnerConnected()) {
    waits.requireAwait(wait);
    // A forgotten await is reported as such, which says more than its unhandled rejection would.
    promise.catch(ignore);
  }
  return new WatchedPromise(promise, wait);
}
