import type { GlobalPatches } from './global-patches';
import { captureOrigin } from './origin';
import { realClearTimeout, realSetTimeout } from './real-time';
import type { TimerKind } from './time-source';
import type { Timer, TimerQueue } from './timer-queue';

const FRAME_MS = 16;
const IDLE_BUDGET_MS = 50;
const LONGEST_REAL_DELAY = 2 ** 31 - 1;

/** Stands in for Node's `Timeout`, whose methods libraries call without checking. */
class TimerHandle {
  /** Makes Node's `clearImmediate` ignore the handle once the clock is gone. */
  readonly _destroyed = true;
  private referenced = true;

  constructor(
    private timer: Timer,
    private readonly queue: TimerQueue,
  ) {}

  ref(): this {
    this.referenced = true;
    return this;
  }

  unref(): this {
    this.referenced = false;
    return this;
  }

  hasRef(): boolean {
    return this.referenced;
  }

  refresh(): this {
    const { id, kind, callback, delay, args, origin } = this.timer;
    this.queue.cancel(id);
    this.timer = this.queue.add(kind, callback, delay, args, origin!);
    return this;
  }

  [Symbol.toPrimitive](): number {
    return this.timer.id;
  }
}

let handlesAreObjects: boolean | undefined;

function platformHandlesAreObjects(): boolean {
  if (handlesAreObjects === undefined) {
    const handle = realSetTimeout(() => {});
    realClearTimeout(handle);
    handlesAreObjects = typeof handle === 'object';
  }
  return handlesAreObjects;
}

/** The code under test may pass anything, and the platform reads what is no positive number as 0. */
function toDelay(value: unknown): number {
  const delay = Number(value);
  if (delay === Infinity) return LONGEST_REAL_DELAY;
  return delay > 0 ? delay : 0;
}

function toCallback(value: unknown, functionName: string): Timer['callback'] {
  if (typeof value === 'function') return value as Timer['callback'];
  throw new TypeError(
    `${functionName}() needs a function under a mock clock, but got ${typeof value}.`,
  );
}

/** The global functions that set and clear each kind of timer. */
export const TIMER_FUNCTIONS = [
  ['timeout', 'setTimeout', 'clearTimeout'],
  ['interval', 'setInterval', 'clearInterval'],
  ['immediate', 'setImmediate', 'clearImmediate'],
  ['frame', 'requestAnimationFrame', 'cancelAnimationFrame'],
  ['idle', 'requestIdleCallback', 'cancelIdleCallback'],
] as const;

const SET_BY = new Map<TimerKind, string>([
  ...TIMER_FUNCTIONS.map(([kind, set]) => [kind, set] as const),
  ['abort', 'timeout'],
]);

/** Sends every kind of timer that the platform has to `queue`. */
export function fakeTimers(patches: GlobalPatches, queue: TimerQueue): void {
  const add = (
    kind: TimerKind,
    run: Timer['callback'],
    delay: number,
    args: unknown[] = [],
  ): Timer =>
    queue.add(kind, run, delay, args, captureOrigin(patches.outermost(SET_BY.get(kind)!)));
  const handleOf = (timer: Timer): unknown =>
    platformHandlesAreObjects() ? new TimerHandle(timer, queue) : timer.id;

  const schedulers: Record<
    (typeof TIMER_FUNCTIONS)[number][0],
    (run: Timer['callback'], rest: unknown[]) => unknown
  > = {
    timeout: (run, [delay, ...args]) => handleOf(add('timeout', run, toDelay(delay), args)),
    interval: (run, [delay, ...args]) => handleOf(add('interval', run, toDelay(delay), args)),
    immediate: (run, args) => handleOf(add('immediate', run, 0, args)),
    frame: (run) => add('frame', () => run(performance.now()), FRAME_MS).id,
    idle: (run) => {
      // As in a browser, an idle callback that asks for another waits for the next idle period.
      const delay = queue.running?.kind === 'idle' ? FRAME_MS : 0;
      const deadline = { didTimeout: false, timeRemaining: () => IDLE_BUDGET_MS };
      return add('idle', run, delay, [deadline]).id;
    },
  };

  for (const [kind, set, clear] of TIMER_FUNCTIONS) {
    patches.intercept(globalThis, set, ([run, ...rest]) =>
      schedulers[kind](toCallback(run, set), rest),
    );
    patches.intercept(globalThis, clear, ([handle], clearReal) => {
      const isOurs = handle instanceof TimerHandle || typeof handle !== 'object';
      if (!(isOurs && queue.cancel(Number(handle)))) clearReal([handle]);
    });
  }

  patches.intercept(globalThis.AbortSignal, 'timeout', ([delay], original) => {
    // The platform has its own error for a bad delay.
    if (!(Number(delay) >= 0 && Number(delay) < Infinity)) return original([delay]);
    const controller = new AbortController();
    const abort = (): void =>
      controller.abort(new DOMException('signal timed out', 'TimeoutError'));
    add('abort', abort, Number(delay));
    return controller.signal;
  });
}
