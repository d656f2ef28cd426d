import type { Timer, TimerQueue } from './timer-queue';

/** esbuild and Babel fall back to this key where the engine has no `Symbol.dispose`. */
export const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose');

/** Stands in for Node's `Timeout` and `Immediate`, whose methods libraries call without checking. */
export class TimerHandle {
  /** Makes Node's `clearImmediate` ignore the handle once the clock is gone. */
  readonly _destroyed = true;
  private readonly id: number;
  private referenced = true;
  private isClosed = false;

  /** @param byId The handles that have been turned into numbers, which stay good after a refresh. */
  constructor(
    private timer: Timer,
    private readonly queue: TimerQueue,
    private readonly byId: Map<number, TimerHandle>,
  ) {
    this.id = timer.id;
    timer.self = this;
  }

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

  /** Starts the delay again, even after the timer has fired. */
  refresh(): this {
    if (this.isClosed) return this;
    const { id, kind, callback, delay, args, origin } = this.timer;
    this.queue.cancel(id);
    this.timer = this.queue.add(kind, callback, delay, args, origin!);
    this.timer.self = this;
    return this;
  }

  close(): this {
    this.isClosed = true;
    this.byId.delete(this.id);
    this.queue.cancel(this.timer.id);
    return this;
  }

  [DISPOSE](): void {
    this.close();
  }

  [Symbol.toPrimitive](): number {
    this.byId.set(this.id, this);
    return this.id;
  }
}

const PROMISIFIED = Symbol.for('nodejs.util.promisify.custom');

function abortError({ reason }: AbortSignal): Error {
  const error = new Error('The operation was aborted', { cause: reason });
  return Object.assign(error, { name: 'AbortError', code: 'ABORT_ERR' });
}

function promiseOf(
  start: (fire: () => void) => unknown,
  clear: (handle: unknown) => unknown,
  value: unknown,
  { signal }: { signal?: AbortSignal } = {},
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    if (signal?.aborted) return reject(abortError(signal));
    const abort = (): void => {
      clear(handle);
      reject(abortError(signal!));
    };
    const handle = start(() => {
      signal?.removeEventListener('abort', abort);
      resolve(value);
    });
    signal?.addEventListener('abort', abort, { once: true });
  });
}

/** Tells `util.promisify` what to make of the global timer functions that are now installed. */
export function addPromisifiedForms(): void {
  const timers = globalThis as unknown as Record<string, (...args: unknown[]) => unknown>;
  const { setTimeout: timeout, setImmediate: immediate, clearTimeout, clearImmediate } = timers;
  type Options = Parameters<typeof promiseOf>[3];
  Reflect.set(timeout!, PROMISIFIED, (ms: number, value: unknown, options: Options) =>
    promiseOf((fire) => timeout!(fire, ms), clearTimeout!, value, options),
  );
  if (!immediate) return;
  Reflect.set(immediate, PROMISIFIED, (value: unknown, options: Options) =>
    promiseOf(immediate, clearImmediate!, value, options),
  );
}
