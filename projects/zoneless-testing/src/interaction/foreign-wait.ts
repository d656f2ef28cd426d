import { isDestroyed } from '../angular/fixture';
import { restate, type EntryPoint } from '../clock/origin';
import { realSleep } from '../clock/real-time';
import { inZoneFakeAsync } from '../clock/zone';
import { activeSource } from '../waiting/active-clock';
import { findRunnerSource } from '../clock/runner-clock';
import { keepError } from '../scope/report';
import { messageOf } from '../scope/test-errors';
import { currentScope } from '../scope/scopes';
import { settleNow } from '../waiting/settle';
import { runEndChecks, trackWait, type Wait } from '../waiting/tracked-wait';
import { currentApplication } from '../waiting/turn';
import { PauseDriver, PollDriver } from './clock-drivers';

/** A call of another library that waits on the global timers. */
export interface ForeignWait<T> {
  name: string;
  entry: EntryPoint;
  /** Whether it polls until a timeout, and so wants time to pass. Otherwise it only pauses. */
  polls: boolean;
  start(): Promise<T>;
}

const stepListeners: (() => void)[] = [];
const driving = new Set<Wait>();
let isPartOfWait = false;

/** Resolves after the clock's next step. Undefined if `driveForeignWait` is not moving one. */
export function nextClockStep(): Promise<void> | undefined {
  return driving.size > 0 ? new Promise((resolve) => stepListeners.push(resolve)) : undefined;
}

function announceStep(): void {
  stepListeners.splice(0).forEach((listener) => listener());
}

/** A render's error or a stale view explains a failed `waitFor` better than its own error, so those come first. */
async function resultOf<T>(call: Promise<T>, wait: Wait): Promise<T> {
  try {
    return await call;
  } catch (error) {
    // On a slow machine a real timeout can overtake the render that was due before it.
    if (!wait.abandoned && currentApplication()?.needsRender) await settleNow();
    if (wait.abandoned) throw error;
    wait.scope.errors.throwPosted();
    runEndChecks(wait);
    throw error;
  }
}

async function drive<T>(wait: Wait, { polls, start }: ForeignWait<T>): Promise<T> {
  const source = activeSource();
  if (!source) {
    const result = await resultOf(start(), wait);
    await settleNow();
    return result;
  }
  driving.add(wait);
  const driver = new (polls ? PollDriver : PauseDriver)(wait, source, announceStep);
  const stop = (): void => {
    cancelCleanup();
    driver.cutShort();
    driving.delete(wait);
    // A poller that is left over must not wake in the next test.
    if (!driving.size) stepListeners.length = 0;
  };
  const cancelCleanup = wait.scope.onEnd(stop);
  try {
    const call = Promise.resolve(driver.start(start));
    const finish = (): void => void (driver.isDone = true);
    call.then(finish, finish);
    await driver.run();
    return await resultOf(call, wait);
  } finally {
    stop();
  }
}

/**
 * A rejection is how a poller says "not found", so a spec may catch it unread. An error that arose
 * beside it, as in a render, therefore counts as handled only once its message has been read.
 */
async function poll<T>(wait: Wait, foreign: ForeignWait<T>): Promise<T> {
  try {
    return await drive(wait, foreign);
  } catch (error) {
    if (error !== wait.scope.errors.lastPosted || wait.abandoned) throw error;
    const message = messageOf(error);
    const takeBack = keepError(error, wait.scope);
    if (!takeBack) throw error;
    throw Object.defineProperty(restate(error, message), 'message', {
      get: () => (takeBack(), message),
      set: () => {},
    });
  }
}

/** Starts a call of user-event from a wait of ours, which must not become a second wait. */
export function asPartOfWait<T>(start: () => T): T {
  const before = isPartOfWait;
  isPartOfWait = true;
  try {
    return start();
  } finally {
    isPartOfWait = before;
  }
}

/** Runs another library's wait as one of ours: it drives any fake clock, and ends settled. */
export function driveForeignWait<T>(foreign: ForeignWait<T>): Promise<T> {
  // Those specs have not moved to this library yet, and drive their clock themselves.
  if (isPartOfWait || inZoneFakeAsync()) return foreign.start();
  return trackWait(foreign.name, foreign.entry, (wait) =>
    foreign.polls ? poll(wait, foreign) : drive(wait, foreign),
  );
}

/**
 * Keeps Angular rendering until `promise` ends. Under fake timers that the spec installed itself,
 * Angular's render waits on that clock. No time moves.
 */
export function renderUntil<T>(promise: Promise<T>, fixture: object): Promise<T> {
  if (inZoneFakeAsync() || currentScope().clock || !findRunnerSource()) return promise;
  let isDone = false;
  const render = async (): Promise<T> => {
    while (!isDone && !isDestroyed(fixture)) {
      await settleNow();
      if (!isDone) await realSleep(1);
    }
    return promise;
  };
  return Promise.race([promise.finally(() => (isDone = true)), render()]);
}
