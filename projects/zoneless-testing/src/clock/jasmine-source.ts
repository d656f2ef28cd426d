import { jasminePrototype } from './jasmine-classes';
import { realNow } from './real-time';
import type { QueuedTimer, TimeSource } from './time-source';

interface JasmineTimer {
  readonly timeoutKey: unknown;
  readonly runAtMillis: number;
  readonly millis: number;
  readonly recurring?: boolean;
  readonly params?: unknown[];
  readonly funcToCall: (...args: unknown[]) => void;
}

interface Scheduler {
  readonly scheduledLookup_: number[];
  readonly scheduledFunctions_: Record<number, JasmineTimer[]>;
  currentTime_: number;
  delayedFnCount_?: number;
  removeFunctionWithId(id: unknown): void;
  reschedule_(timer: JasmineTimer): void;
  runScheduledFunctions_(endTime: number, tickDate: (ms: number) => void): void;
}

/** The part of the `jasmine` global that concerns its clock. */
export interface Jasmine {
  clock(): {
    install(): void;
    uninstall(): void;
    mockDate(date: Date): void;
    tick(ms: number): void;
  };
}

/**
 * Drives `jasmine.clock()`. Its own `tick` runs no promise between two timers and cannot tell what is
 * queued, so this works on the scheduler behind it.
 * https://github.com/jasmine/jasmine/blob/v6.3.0/src/core/DelayedFunctionScheduler.js
 */
export class JasmineSource implements TimeSource {
  private constructor(
    private readonly jasmine: Jasmine,
    private readonly scheduler: Scheduler,
    private readonly tickDate: (ms: number) => void,
  ) {}

  /** The source for the installed clock, or undefined if none is installed. */
  static find(jasmine: Jasmine): JasmineSource | undefined {
    const prototype = jasminePrototype<Scheduler>('DelayedFunctionScheduler');
    const run = prototype?.runScheduledFunctions_;
    let source: JasmineSource | undefined;
    if (run) {
      prototype.runScheduledFunctions_ = function (_, tickDate) {
        if (Array.isArray(this.scheduledLookup_))
          source = new JasmineSource(jasmine, this, tickDate);
      };
    }
    try {
      jasmine.clock().tick(0);
    } catch {
      return undefined;
    } finally {
      if (run) prototype.runScheduledFunctions_ = run;
    }
    if (source) return source;
    throw new Error(
      'zoneless-testing cannot drive jasmine.clock() in this version of Jasmine. ' +
        'Use mockClock() in place of jasmine.clock().install().',
    );
  }

  /**
   * Jasmine 4 counts ids from 1, so clearing a real timer would cancel the fake one with its id.
   * https://github.com/jasmine/jasmine/blob/v4.6.0/src/core/DelayedFunctionScheduler.js
   */
  avoidRealIds(): void {
    if (this.scheduler.delayedFnCount_ === 0) this.scheduler.delayedFnCount_ = 1_000_000_000;
  }

  elapsed(): number {
    return this.scheduler.currentTime_;
  }

  systemTime(): number {
    return Date.now();
  }

  setSystemTime(time: number): void {
    this.jasmine.clock().mockDate(new Date(time));
  }

  peek(): QueuedTimer | undefined {
    const timer = this.dueFirst()?.[0];
    return timer && describe(timer);
  }

  fireNext(): void {
    const { scheduler } = this;
    const group = this.dueFirst()!;
    const timer = group.shift()!;
    if (!group.length) delete scheduler.scheduledFunctions_[scheduler.scheduledLookup_.shift()!];
    this.moveTo(timer.runAtMillis);
    if (timer.recurring) scheduler.reschedule_(timer);
    timer.funcToCall.apply(null, timer.params ?? []);
  }

  cancel(id: unknown): void {
    this.scheduler.removeFunctionWithId(id);
  }

  moveTo(elapsed: number): void {
    if (elapsed <= this.elapsed()) return;
    // RxJS reads the date to see whether a delay is over, so it must move with the timers.
    if (Date.now === realNow) this.setSystemTime(realNow() + this.elapsed());
    this.tickDate(elapsed - this.elapsed());
    this.scheduler.currentTime_ = elapsed;
  }

  timers(): Iterable<QueuedTimer> {
    return Object.values(this.scheduler.scheduledFunctions_).flat().map(describe);
  }

  size(): number {
    const groups = Object.values(this.scheduler.scheduledFunctions_);
    return groups.reduce((sum, group) => sum + group.length, 0);
  }

  private dueFirst(): JasmineTimer[] | undefined {
    return this.scheduler.scheduledFunctions_[this.scheduler.scheduledLookup_[0]!];
  }
}

function describe(timer: JasmineTimer): QueuedTimer {
  const { timeoutKey, funcToCall, recurring, millis, runAtMillis } = timer;
  return {
    id: timeoutKey,
    callback: funcToCall,
    kind: recurring ? 'interval' : 'timeout',
    delay: millis,
    due: runAtMillis,
  };
}
