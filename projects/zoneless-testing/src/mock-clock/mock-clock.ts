import { platformDelay } from '../clock/delays';
import { DISPOSE } from '../clock/node-timers';
import { captureOrigin, describeOrigin, type EntryPoint } from '../clock/origin';
import {
  describeTimer,
  listOf,
  type QueuedTimer,
  type TimerKind,
  type TimeSource,
} from '../clock/time-source';
import { defaults, type MockClockOptions } from '../config';
import { checkChoice, checkDuration, checkOptions, toTime } from '../arguments';
import { currentScope, onTestEnd } from '../scope/scopes';
import type { InstalledClock } from '../scope/test-scope';
import { activeSource, isRestored } from '../waiting/active-clock';
import { advanceBy } from '../waiting/tick-async';
import { trackWait } from '../waiting/tracked-wait';
import { tickAutomatically } from './auto-tick';
import { flushAll } from './flush-all';
import { installClock } from './install-clock';

/** A timer that a mock clock has yet to fire. */
export interface PendingTimer {
  readonly kind: TimerKind;
  /** The delay that it was set with. */
  readonly delay: number;
  /** Milliseconds from now until it fires. */
  readonly dueIn: number;
  /** `file:line:column` of the code that set it. The runners' clocks do not keep this. */
  readonly createdAt: string | undefined;
}

/** A fake clock. Angular's rendering is not on it. */
export interface MockClock {
  /** Moves time by `ms` and runs the timers that fall due, settling around each. */
  tick(ms?: number): Promise<void>;
  /** Runs timers until only repeating ones are left. Resolves to the milliseconds that took. */
  flush(): Promise<number>;
  /** The fake time, as `Date.now()` gives it. */
  now(): number;
  /** Sets the date. No timer fires, and none comes nearer. */
  setSystemTime(time: number | Date): void;
  /** The timers that have yet to fire, the next one first. */
  pending(): PendingTimer[];
  /** From now on, moves to the next timer whenever the test awaits something other than the library. */
  autoTick(): void;
  /** Brings real time back and drops the pending timers. A second call does nothing. */
  restore(): void;
  /** `restore`, for `using clock = mockClock()`. */
  [Symbol.dispose](): void;
}

declare global {
  // So that these types also compile in a project whose `lib` has no explicit resource management.
  interface SymbolConstructor {
    readonly dispose: unique symbol;
  }
}

function toPendingTimer({ kind, delay, due, origin }: QueuedTimer, now: number): PendingTimer {
  return {
    kind,
    delay,
    dueIn: due - now,
    get createdAt() {
      return origin && describeOrigin(origin);
    },
  };
}

function explainTimeout(timers: QueuedTimer[]): void {
  if (!timers.length) return;
  console.warn(
    `The test timed out while its mock clock held:\n${listOf(timers, describeTimer)}\n` +
      'A fake timer fires only when time is moved. If the test awaits one, call tickAsync(ms) first, ' +
      'or clock.autoTick().',
  );
}

/** Throws unless `options` are those of a mock clock. */
export function checkClockOptions(options: MockClockOptions, subject: string): void {
  checkOptions(options, ['now', 'driver'], subject);
  checkChoice(options.driver ?? 'builtin', ['builtin', 'runner'], `The driver of ${subject}`);
  toTime(options.now ?? 0, `The option \`now\` of ${subject}`);
}

function controlsOf(installed: InstalledClock, restore: () => void): MockClock {
  const { source } = installed;
  const live = (method: string): TimeSource => {
    if (!isRestored(source)) return activeSource()!;
    throw new Error(
      `${method} was called on the clock of ${describeOrigin(installed.origin)}, which has been ` +
        'restored. A clock lasts for one test: call mockClock() in the test or in beforeEach.',
    );
  };
  const move = <T>(
    name: string,
    entry: EntryPoint,
    work: (source: TimeSource) => Promise<T>,
  ): Promise<T> => trackWait(name, entry, () => work(live(name)));

  const clock: MockClock = {
    tick: (ms = 0) =>
      move('clock.tick()', clock.tick, (source) => {
        checkDuration(ms, 'clock.tick()');
        return advanceBy(source, ms, 'clock.tick()');
      }),
    flush: () => move('clock.flush()', clock.flush, (source) => flushAll(source, 'clock.flush()')),
    now: () => Math.floor(live('clock.now()').systemTime()),
    setSystemTime: (time) =>
      live('clock.setSystemTime()').setSystemTime(toTime(time, 'clock.setSystemTime()')),
    pending: () =>
      Array.from(source.timers(), (timer) => toPendingTimer(timer, source.elapsed())).sort(
        (a, b) => a.dueIn - b.dueIn,
      ),
    autoTick: () => tickAutomatically(live('clock.autoTick()')),
    restore,
    [DISPOSE]: restore,
  } as MockClock;
  return clock;
}

/**
 * Fakes timers, animation frames, `Date` and `performance.now()` until the clock is restored. The entry
 * point for your runner restores it after each test.
 */
export function mockClock(options: MockClockOptions = {}): MockClock {
  checkClockOptions(options, 'mockClock()');
  const now = toTime(options.now ?? defaults().clock.now ?? Date.now(), 'mockClock()');
  const driver = options.driver ?? defaults().clock.driver;
  const installed = installClock('mockClock()', captureOrigin(mockClock), {
    now,
    driver,
    readDelay: platformDelay,
  });

  const cancelCleanup = onTestEnd(() => {
    const timers = [...installed.source.timers()];
    currentScope().onTimeout(() => explainTimeout(timers));
    installed.restore();
  });
  const restore = (): void => {
    cancelCleanup();
    installed.restore();
  };
  return controlsOf(installed, restore);
}
