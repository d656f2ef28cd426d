import { isDestroyed } from '../angular/fixture';
import type { EntryPoint } from '../clock/origin';
import { realNow, realSleep } from '../clock/real-time';
import type { TimeSource } from '../clock/time-source';
import { inZoneFakeAsync } from '../clock/zone';
import { activeSource } from '../waiting/active-clock';
import { Advance } from '../waiting/advance';
import { findRunnerSource } from '../clock/runner-clock';
import { keepError, restate } from '../scope/report';
import { messageOf } from '../scope/test-errors';
import { currentScope } from '../scope/scopes';
import { settleNow } from '../waiting/settle';
import { runEndChecks, trackWait, type Wait } from '../waiting/tracked-wait';
import { never } from '../waiting/turn';

/** A call of another library that waits on the global timers. */
export interface ForeignWait<T> {
  name: string;
  entry: EntryPoint;
  /** Whether it polls until a timeout, and so wants time to pass. Otherwise it only pauses. */
  polls: boolean;
  start(): Promise<T>;
}

/** How far the clock moves before a poller gets another look: Testing Library's own interval. */
const STEP_MS = 50;
/** Real pauses after which a call that is still not done must be waiting for a later timer. */
const PATIENCE = 20;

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

class Driver {
  isDone = false;
  private idlePauses = 0;

  /** @param ownTimers How many timers a poller has set for itself; undefined for any other call. */
  constructor(
    private readonly wait: Wait,
    private readonly source: TimeSource,
    private readonly ownTimers: number | undefined,
  ) {}

  async run(): Promise<void> {
    await settleNow();
    let lastLook: number | undefined;
    while (!this.isDone) {
      const target = await (this.ownTimers === undefined ? this.endOfPause() : this.nextPoll());
      if (this.wait.abandoned) return never();
      await Advance.run(this.source, this.wait.name, async (advance) => {
        await advance.fireWhile((timer) => !this.isDone && timer.due <= target);
        if (!this.isDone) await advance.to(target);
      });
      // One look at each instant: a poller that sets a zero-delay timer at each would stop time.
      if (target !== lastLook || this.isDone) announceStep();
      lastLook = target;
      await settleNow();
    }
  }

  /** A pause of no length, which is user-event's default, must not move time. */
  private async endOfPause(): Promise<number> {
    const [now, next] = [this.source.elapsed(), this.source.peek()];
    if (next && (next.due <= now || this.idlePauses >= PATIENCE)) return Math.max(now, next.due);
    this.idlePauses++;
    await realSleep(2);
    return now;
  }

  private async nextPoll(): Promise<number> {
    const now = this.source.elapsed();
    const target = Math.max(now, Math.min(this.source.peek()?.due ?? Infinity, now + STEP_MS));
    // With no other timer, only real work can help, such as a lazy import: give it real time.
    const end = realNow() + target - now;
    while (!this.isDone && this.source.size() <= this.ownTimers! && realNow() < end) {
      await realSleep(1);
      if (this.wait.abandoned) return never();
      await settleNow();
    }
    return target;
  }
}

/** Starts a poller, and hands over the callback of its first timer, which is its timeout. */
function noteFirstTimeout<T>(start: () => T, note: (fire: () => void) => void): T {
  const fake = globalThis.setTimeout;
  const restore = (): void => void (globalThis.setTimeout = fake);
  globalThis.setTimeout = ((fire: () => void, delay?: number) => {
    restore();
    note(fire);
    return fake(fire, delay);
  }) as typeof setTimeout;
  try {
    return start();
  } finally {
    restore();
  }
}

/** An error in a render, or a stale view, says more of why a poller gave up than its own error. */
async function resultOf<T>(call: Promise<T>, wait: Wait): Promise<T> {
  try {
    return await call;
  } catch (error) {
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
  let giveUp: (() => void) | undefined;
  const stop = (): void => {
    cancelCleanup();
    // Its timeout goes with the clock, so a poller that is cut short would watch the DOM for good.
    giveUp?.();
    giveUp = undefined;
    driving.delete(wait);
    // A poller that is left over must not wake in the next test.
    if (!driving.size) stepListeners.length = 0;
  };
  const cancelCleanup = wait.scope.onEnd(stop);
  try {
    const timersBefore = source.size();
    const call = Promise.resolve(
      polls ? noteFirstTimeout(start, (fire) => (giveUp = fire)) : start(),
    );
    const driver = new Driver(wait, source, polls ? source.size() - timersBefore : undefined);
    const finish = (): void => {
      driver.isDone = true;
      giveUp = undefined;
    };
    call.then(finish, finish);
    await driver.run();
    return await resultOf(call, wait);
  } finally {
    stop();
  }
}

/**
 * A rejection is how a poller says "not found", so a spec may catch it without a look. An error that arose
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
