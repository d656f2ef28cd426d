import { describeOrigin, type Origin } from './origin';
import type { QueuedTimer, TimerKind, TimeSource } from './time-source';
import { TimerHeap, type HeapEntry } from './timer-heap';
import { trackInZone, type ZoneTimer } from './zone';

/** A timer of the built-in clock. */
export interface Timer extends QueuedTimer, HeapEntry {
  readonly id: number;
  due: number;
  readonly callback: (...args: unknown[]) => void;
  readonly args: unknown[];
  readonly inZone: ZoneTimer | undefined;
  /** The callback's `this`, where that is not the global object. */
  self: object | undefined;
  /** True for an interval until it is discarded. */
  repeats: boolean;
  /** Runs the callback, where `onNewTimer` has asked to. */
  around: ((run: () => void) => void) | undefined;
}

/** Each timer holds a call stack, so a runaway producer would otherwise exhaust the heap. */
const MAX_PENDING = 250_000;

// Far above any real id, so that the two never mix, and below 2^31, where browsers wrap ids.
let nextId = 1_000_000_000;

function isAsync(callback: object): boolean {
  return Reflect.get(callback, Symbol.toStringTag) === 'AsyncFunction';
}

/** The built-in clock's time and timers. It touches no global. */
export class TimerQueue implements TimeSource {
  private readonly heap = new TimerHeap<Timer>();
  private readonly byId = new Map<number, Timer>();
  private now = 0;
  private order = 0;
  private heldBack: Timer[] | undefined;
  /** The timer whose callback is running. */
  running: Timer | undefined;

  /** Told of what an `async` callback rejects with. Nothing else holds its promise. */
  onRejection: ((reason: unknown) => void) | undefined;

  /** Told of each timer that is set. */
  onNewTimer: ((timer: Timer) => void) | undefined;

  constructor(private startTime: number) {}

  elapsed(): number {
    return this.now;
  }

  systemTime(): number {
    return this.startTime + this.now;
  }

  setSystemTime(time: number): void {
    this.startTime = time - this.now;
  }

  add(
    kind: TimerKind,
    callback: Timer['callback'],
    delay: number,
    args: unknown[],
    origin: Origin,
  ): Timer {
    if (this.byId.size >= MAX_PENDING) {
      throw new Error(
        `The mock clock holds ${MAX_PENDING} timers, which is its limit, and one more was set at ` +
          `${describeOrigin(origin)}. Clear timers that are no longer needed, or move time between batches.`,
      );
    }
    const repeats = kind === 'interval';
    const timer: Timer = {
      id: nextId++,
      kind,
      delay,
      due: this.now + delay,
      order: this.order++,
      heapIndex: -1,
      callback,
      args,
      origin,
      repeats,
      self: undefined,
      around: undefined,
      inZone: trackInZone(() => this.run(timer), delay, repeats),
    };
    this.byId.set(timer.id, timer);
    if (this.heldBack) this.heldBack.push(timer);
    else this.heap.add(timer);
    this.onNewTimer?.(timer);
    return timer;
  }

  /** Cancels a timer, and tells whether it was queued here. */
  cancel(id: unknown): boolean {
    const timer = this.byId.get(id as number);
    if (!timer) return false;
    this.byId.delete(timer.id);
    this.heap.remove(timer);
    timer.inZone?.cancel();
    return true;
  }

  clear(): void {
    for (const id of this.byId.keys()) this.cancel(id);
  }

  peek(): Timer | undefined {
    return this.heap.peek();
  }

  fireNext(): void {
    const timer = this.heap.peek()!;
    this.heap.remove(timer);
    if (timer.kind !== 'interval') this.byId.delete(timer.id);
    this.now = timer.due;
    const run = (): void => (timer.inZone ? timer.inZone.invoke() : this.run(timer));
    if (timer.around) timer.around(run);
    else run();
  }

  moveTo(elapsed: number): void {
    this.now = elapsed;
  }

  timers(): Iterable<Timer> {
    return this.byId.values();
  }

  has(id: unknown): boolean {
    return this.byId.has(id as number);
  }

  followNewTimers(): () => Timer[] {
    let id = nextId;
    return () => {
      const timers: Timer[] = [];
      for (; id < nextId; id++) if (this.byId.has(id)) timers.push(this.byId.get(id)!);
      return timers;
    };
  }

  size(): number {
    return this.byId.size;
  }

  /** Keeps timers that are set from now on from firing, until the returned function is called. */
  holdBackNewTimers(): () => void {
    const outer = this.heldBack;
    const held: Timer[] = (this.heldBack = []);
    return () => {
      this.heldBack = outer;
      for (const timer of held) if (this.byId.has(timer.id)) this.heap.add(timer);
    };
  }

  /**
   * Runs wholly inside the timer's zone task, because zone.js may run microtasks when that task
   * ends.
   */
  private run(timer: Timer): void {
    this.running = timer;
    let completed = false;
    try {
      const result: unknown = timer.callback.apply(timer.self ?? globalThis, timer.args);
      // The cheap test comes first: isAsync() reads two globals, which is slow in Jest's sandbox.
      if (typeof result === 'object' && this.onRejection && isAsync(timer.callback)) {
        (result as Promise<unknown>).catch(this.onRejection);
      }
      completed = true;
    } finally {
      this.running = undefined;
      if (timer.kind === 'interval') this.finishInterval(timer, completed);
    }
  }

  /**
   * As in zone.js, the next round is queued behind what the callback set, and a throw ends it.
   * https://github.com/angular/angular/blob/962b59b14e9dad166973be72d74d1e04d25db5a4/packages/zone.js/lib/zone-spec/fake-async-test.ts
   */
  private finishInterval(timer: Timer, completed: boolean): void {
    if (completed && timer.repeats && this.byId.has(timer.id)) {
      timer.due = this.now + timer.delay;
      timer.order = this.order++;
      this.heap.add(timer);
    } else {
      this.cancel(timer.id);
    }
  }
}
