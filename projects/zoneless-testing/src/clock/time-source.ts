import { describeOrigin, type Origin } from './origin';

/** What scheduled a timer. */
export type TimerKind = 'timeout' | 'interval' | 'frame' | 'idle' | 'immediate' | 'abort';

/** A timer in some fake clock's queue. */
export interface QueuedTimer {
  readonly id: unknown;
  readonly kind: TimerKind;
  readonly delay: number;
  /** On the scale of `TimeSource.elapsed`. */
  readonly due: number;
  readonly callback: unknown;
  readonly origin?: Origin;
}

/** A fake clock, ours or a runner's, that can be driven one timer at a time. */
export interface TimeSource {
  /** Milliseconds from an arbitrary start. Setting the system time does not change it. */
  elapsed(): number;
  systemTime(): number;
  setSystemTime(time: number): void;
  /** The timer that fires next. */
  peek(): QueuedTimer | undefined;
  /** Moves to the next timer and runs it alone. Throws what it throws. */
  fireNext(): void;
  cancel(id: unknown): void;
  /** Moves to `elapsed`, which must lie before the next timer. */
  moveTo(elapsed: number): void;
  /** The queued timers, in no order. */
  timers(): Iterable<QueuedTimer>;
  size(): number;
  /** Whether a timer is queued, on a clock that can tell without a search. */
  has?(id: unknown): boolean;
  /** Gives a function that lists the queued timers which were set since it last ran. Needs `has`. */
  followNewTimers?(): () => QueuedTimer[];
  /** Runs the microtasks that this clock has faked, and tells whether there were any. */
  runFakedMicrotasks?(onError: (error: unknown) => void): boolean;
}

const NAMES: Record<TimerKind, (delay: number) => string> = {
  timeout: (delay) => `a timeout of ${delay} ms`,
  interval: (delay) => `an interval of ${delay} ms`,
  frame: () => 'an animation frame',
  idle: () => 'an idle callback',
  immediate: () => 'a setImmediate callback',
  abort: (delay) => `an AbortSignal.timeout of ${delay} ms`,
};

/** A timer and the place that set it, for use in a sentence. */
export function describeTimer(timer: Pick<QueuedTimer, 'kind' | 'delay' | 'origin'>): string {
  const place = timer.origin ? `at ${describeOrigin(timer.origin)}` : "on the runner's clock";
  return `${NAMES[timer.kind](timer.delay)}, set ${place}`;
}

const LISTED = 10;

/** Indented lines that describe the first few of `items`. */
export function listOf<T>(items: Iterable<T>, describe: (item: T) => string): string {
  const all = [...items];
  const lines = all.slice(0, LISTED).map(describe);
  if (all.length > LISTED) lines.push(`and ${all.length - LISTED} more`);
  return lines.map((line) => `  ${line}`).join('\n');
}
