import type { Origin } from '../clock/origin';
import type { TimeSource } from '../clock/time-source';
import { OpenWaits } from './open-waits';
import { currentRecorder } from './records';
import { TestErrors } from './test-errors';

/** A clock that the library has installed. */
export interface InstalledClock {
  readonly source: TimeSource;
  readonly installedBy: string;
  readonly origin: Origin;
  restore(): void;
}

/** Cleans up after a test. May return a problem that fails the test. */
export type TestCleanup = () => Error | undefined | void;

/** Told of a real timer that a test sets. It may ask to run the callback, and to hear when the timer is done. */
export type TimerListener = (describe: () => string) => {
  around?(run: () => unknown): unknown;
  done?(): void;
};

/** All that one test owns, from before its first hook until after its last. */
export class TestScope {
  clock: InstalledClock | undefined;
  readonly waits = new OpenWaits();
  readonly errors = new TestErrors();
  onRealTimer: TimerListener | undefined;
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
