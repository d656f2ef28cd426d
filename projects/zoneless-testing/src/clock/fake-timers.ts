import { hasNodeTimers, type DelayReading } from './delays';
import type { GlobalPatches } from './global-patches';
import { TimerHandle } from './node-timers';
import { captureOrigin } from './origin';
import { isPlatformTimer } from './platform-timers';
import type { TimerKind } from './time-source';
import type { Timer, TimerQueue } from './timer-queue';

const FRAME_MS = 16;
const IDLE_BUDGET_MS = 50;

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
export function fakeTimers(patches: GlobalPatches, queue: TimerQueue, toDelay: DelayReading): void {
  const handles = new Map<number, TimerHandle>();
  const add = (
    kind: TimerKind,
    run: Timer['callback'],
    delay: number,
    args: unknown[] = [],
  ): Timer =>
    queue.add(kind, run, delay, args, captureOrigin(patches.outermost(SET_BY.get(kind)!)));
  const handleOf = (timer: Timer): unknown =>
    hasNodeTimers() ? new TimerHandle(timer, queue, handles) : timer.id;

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
    patches.intercept(globalThis, set, (args, setReal) => {
      const [run, ...rest] = args;
      if (isPlatformTimer(patches.outermost(set), run, kind !== 'immediate' && rest[0]))
        return setReal(args);
      return schedulers[kind](toCallback(run, set), rest);
    });
    patches.intercept(globalThis, clear, ([given], clearReal) => {
      const isId = typeof given !== 'object';
      const handle = isId ? handles.get(Number(given)) : given;
      if (handle instanceof TimerHandle) handle.close();
      else if (!(isId && queue.cancel(Number(given)))) clearReal([given]);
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
