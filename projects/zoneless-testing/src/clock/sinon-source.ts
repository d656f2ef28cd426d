import type { QueuedTimer, TimerKind, TimeSource } from './time-source';

interface SinonTimer {
  readonly id: number;
  readonly func: unknown;
  readonly type?: string;
  readonly callAt: number;
  readonly delay?: number;
  readonly interval?: number;
  readonly immediate?: boolean;
  readonly animation?: boolean;
  readonly requestIdleCallback?: boolean;
}

/** The `@sinonjs/fake-timers` clock behind Jest's and Vitest's fake timers. */
export interface SinonClock {
  readonly now: number;
  /** A record in older versions; in newer ones a map, with a heap beside it. */
  readonly timers?: Record<string, SinonTimer> | Map<number, SinonTimer>;
  readonly timerHeap?: { peek(): SinonTimer | undefined };
  readonly jobs?: { func(...args: unknown[]): void; args?: unknown[] }[];
  countTimers(): number;
  clearTimeout(id: unknown): void;
  next(): void;
  tick(ms: number): void;
  setSystemTime(time: number): void;
}

/** Faked microtasks run in batches, so that an endless chain of them reaches the wait's limit. */
const JOBS_AT_A_TIME = 1000;

function kindOf(timer: SinonTimer): TimerKind {
  if (timer.interval !== undefined) return 'interval';
  if (timer.animation) return 'frame';
  if (timer.immediate) return 'immediate';
  return timer.requestIdleCallback || timer.type === 'IdleCallback' ? 'idle' : 'timeout';
}

/** Not `instanceof`: under Jest the map comes from another realm. */
function isMap(timers: object): timers is Map<number, SinonTimer> {
  return Symbol.iterator in timers;
}

/** Drives Jest's or Vitest's fake timers. */
export class SinonSource implements TimeSource {
  /** This clock has one scale for the date and for due times, and shifts both when the date is set. */
  private shift = 0;

  constructor(private readonly clock: SinonClock) {}

  elapsed(): number {
    return this.clock.now - this.shift;
  }

  systemTime(): number {
    return this.clock.now;
  }

  setSystemTime(time: number): void {
    this.shift += time - this.clock.now;
    this.clock.setSystemTime(time);
  }

  peek(): QueuedTimer | undefined {
    let first = this.clock.timerHeap?.peek();
    if (!this.clock.timerHeap) {
      for (const timer of this.queued()) if (!first || timer.callAt < first.callAt) first = timer;
    }
    return first && this.describe(first);
  }

  fireNext(): void {
    // While this is set, the clock delays a new zero-delay timer by 1 ms.
    // https://github.com/sinonjs/fake-timers/blob/v15.3.2/src/fake-timers-src.js
    const flag = { configurable: true, enumerable: true };
    Object.defineProperty(this.clock, 'duringTick', { ...flag, get: () => false, set: () => {} });
    try {
      this.clock.next();
    } finally {
      Object.defineProperty(this.clock, 'duringTick', { ...flag, value: false, writable: true });
    }
  }

  cancel(id: unknown): void {
    this.clock.clearTimeout(id);
  }

  moveTo(elapsed: number): void {
    if (elapsed > this.elapsed()) this.clock.tick(elapsed - this.elapsed());
  }

  *timers(): Iterable<QueuedTimer> {
    for (const timer of this.queued()) yield this.describe(timer);
  }

  size(): number {
    return this.clock.countTimers();
  }

  has(id: unknown): boolean {
    const { timers = {} } = this.clock;
    return isMap(timers) ? timers.has(id as number) : (id as number) in timers;
  }

  // The clock's own `runJobs` keeps its list when a job throws, and would run them all again.
  // https://github.com/sinonjs/fake-timers/blob/v15.3.2/src/fake-timers-src.js
  runFakedMicrotasks(onError: (error: unknown) => void): boolean {
    const jobs = this.clock.jobs ?? [];
    const hadJobs = jobs.length > 0;
    for (let count = 0; jobs.length && count < JOBS_AT_A_TIME; count++) {
      const { func, args } = jobs.shift()!;
      try {
        func(...(args ?? []));
      } catch (error) {
        onError(error);
      }
    }
    return hadJobs;
  }

  private queued(): Iterable<SinonTimer> {
    const { timers = {} } = this.clock;
    return isMap(timers) ? timers.values() : Object.values(timers);
  }

  private describe(timer: SinonTimer): QueuedTimer {
    const { id, callAt, delay, func: callback } = timer;
    return {
      id,
      callback,
      kind: kindOf(timer),
      delay: Number(delay) || 0,
      due: callAt - this.shift,
    };
  }
}
