import type { Origin } from '../clock/origin';
import type { TimerKind, TimeSource } from '../clock/time-source';
import { OpenWaits } from './open-waits';
import { currentRecorder } from './records';
import { TestErrors } from './test-errors';

/** A clock that the library has installed. */
export interface InstalledClock {
  readonly source: TimeSource;
  readonly installedBy: string;
  readonly origin: Origin;
  /** Runs the tasks that jsdom has queued beside the clock, and tells whether there were any. */
  runWindowTasks?: () => boolean;
  restore(): void;
}

/** Cleans up after a test. May return a problem that fails the test. */
export type TestCleanup = () => Error | undefined | void;

/** A real timer that a test has set. */
export interface RealTimer {
  readonly kind: TimerKind;
  describe(): string;
}

/** What a listener wants of one real timer. */
export interface TimerWatch {
  /** Runs the callback. */
  around?(run: () => void): void;
  /** The timer has fired for the last time, or has been cleared. */
  done?(): void;
}

/** Told of each real timer that a test sets. */
export type TimerListener = (timer: RealTimer) => TimerWatch | undefined;

/** All that one test owns, from before its first hook until after its last. */
export class TestScope {
  clock: InstalledClock | undefined;
  readonly waits = new OpenWaits();
  readonly errors = new TestErrors();
  readonly timerListeners = new Set<TimerListener>();
  /** The callbacks of its real timers in which RxJS is going to throw an error. */
  readonly rethrows = new Set<() => void>();
  /** Set by `trackTimers`. */
  tracking: { flush?: () => Promise<unknown> } | undefined;
  /** Whether it has called a wait or a clock. Beside zone.js, others are not migrated yet. */
  usesLibrary = false;
  hasRunFakeAsync = false;
  readonly dateAtStart = Date;
  /** Files a record under this test, also after it has ended. */
  readonly recorder = currentRecorder();
  /** Further concurrent tests that it stands for, in a browser that cannot tell them apart. */
  sharers = 0;
  isClosed = false;
  hasTimedOut = false;
  private cleanups = new Set<TestCleanup>();
  private timeoutHandlers: (() => void)[] = [];

  /** @param name Undefined for the code between tests. */
  constructor(public name?: string) {}

  /** Runs `cleanup` when the test ends, unless the returned function is called first. */
  onEnd(cleanup: TestCleanup): () => void {
    const { cleanups } = this;
    cleanups.add(cleanup);
    return () => cleanups.delete(cleanup);
  }

  /** Runs `handler` after the clean-ups, if the test turns out to have timed out. */
  onTimeout(handler: () => void): void {
    this.timeoutHandlers.push(handler);
  }

  /** Takes over what was set up before the test, such as the clock of a `beforeAll`. */
  inherit(earlier: TestScope): void {
    [this.cleanups, earlier.cleanups] = [earlier.cleanups, this.cleanups];
    [this.clock, earlier.clock] = [earlier.clock, undefined];
  }

  /** Runs the clean-ups and stops the waits. Gives what makes the test's verdict doubtful. */
  cleanUp(): Error[] {
    const due = [...this.cleanups, () => this.waits.end()];
    this.cleanups.clear();
    return due.map((cleanup) => attempt(cleanup)).filter((problem) => !!problem);
  }

  noteTimeout(): void {
    this.hasTimedOut = true;
    for (const handler of this.timeoutHandlers.splice(0)) handler();
  }
}

/** One clean-up that throws must not leave the clock of another installed. */
function attempt(cleanup: TestCleanup): ReturnType<TestCleanup> {
  try {
    return cleanup();
  } catch (error) {
    return error instanceof Error ? error : new Error(String(error));
  }
}
