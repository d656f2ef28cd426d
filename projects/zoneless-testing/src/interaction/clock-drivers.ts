import { GlobalPatches } from '../clock/global-patches';
import { realNow, realSleep } from '../clock/real-time';
import type { TimeSource } from '../clock/time-source';
import { Advance } from '../waiting/advance';
import { Pace } from '../waiting/pace';
import { settleNow } from '../waiting/settle';
import type { Wait } from '../waiting/tracked-wait';
import { never } from '../waiting/turn';

/** How far the clock moves between two attempts of `waitFor`: Testing Library's own interval. */
const STEP_MS = 50;
/**
 * After this many real pauses, a call that is still not done is taken to be waiting for a later
 * timer.
 */
const PATIENCE = 20;

/** Moves a fake clock for a call of another library that waits on the global timers. */
export abstract class ClockDriver {
  isDone = false;

  /** @param announceStep Wakes a poller that waits for the clock to move. */
  constructor(
    protected readonly wait: Wait,
    protected readonly source: TimeSource,
    protected readonly announceStep: () => void,
  ) {}

  /** Starts the call. */
  start<T>(call: () => T): T {
    return call();
  }

  /** Ends a call that is still running. */
  cutShort(): void {}

  async run(): Promise<void> {
    await settleNow();
    let lastLook: number | undefined;
    while (!this.isDone) {
      const target = await this.nextTarget();
      if (this.wait.abandoned) return never();
      await Advance.run(this.source, this.wait.name, async (advance) => {
        await advance.fireWhile((timer) => !this.isDone && timer.due <= target);
        if (!this.isDone) await advance.to(target);
      });
      // One attempt for each instant: if every attempt set a zero-delay timer, time would never move.
      if (target !== lastLook || this.isDone) this.announceStep();
      lastLook = target;
      await settleNow();
    }
  }

  protected abstract nextTarget(): Promise<number>;
}

/**
 * For user-event, which pauses. A pause of no length, its default, must not move time.
 * https://github.com/testing-library/user-event/blob/v14.6.1/src/utils/misc/wait.ts
 */
export class PauseDriver extends ClockDriver {
  private idlePauses = 0;

  protected async nextTarget(): Promise<number> {
    const [now, next] = [this.source.elapsed(), this.source.peek()];
    if (next && (next.due <= now || this.idlePauses >= PATIENCE)) return Math.max(now, next.due);
    this.idlePauses++;
    await realSleep(2);
    return now;
  }
}

/** For `waitFor`, which gives up only when its timeout has passed in both fake and real time. */
export class PollDriver extends ClockDriver {
  private pace = new Pace(this.source, Infinity);
  private horizon = Infinity;
  private deadline = Infinity;
  private giveUp: (() => void) | undefined;
  private look: (() => void) | undefined;

  /**
   * The first timer that `waitFor` sets is its timeout, which is kept off the clock.
   * https://github.com/testing-library/dom-testing-library/blob/v10.4.1/src/wait-for.js
   */
  override start<T>(call: () => T): T {
    const patches = new GlobalPatches();
    const fake = setTimeout;
    patches.intercept(globalThis, 'setInterval', (args, set) => {
      const callback = args[0] as () => void;
      if (callback?.name === 'checkRealTimersCallback') this.look = callback;
      return set(args);
    });
    patches.intercept(globalThis, 'setTimeout', (args, set) => {
      if (this.giveUp) return set(args);
      const timeout = Number(args[1]) || 0;
      this.giveUp = args[0] as () => void;
      this.pace = new Pace(this.source, timeout);
      this.horizon = this.source.elapsed() + timeout;
      this.deadline = realNow() + timeout;
      return undefined;
    });
    // Testing Library knows Jest's fake timers by the properties on them.
    // https://github.com/testing-library/dom-testing-library/blob/v10.4.1/src/helpers.ts
    Object.assign(setTimeout, fake);
    try {
      return call();
    } finally {
      patches.restore();
    }
  }

  /** `waitFor` would otherwise keep watching the DOM after its test. */
  override cutShort(): void {
    if (!this.isDone) this.giveUp?.();
    this.isDone = true;
  }

  protected async nextTarget(): Promise<number> {
    const { source, horizon } = this;
    const now = source.elapsed();
    const next = source.peek()?.due ?? Infinity;
    const target = Math.max(now, Math.min(next, now + STEP_MS, horizon));
    if (now >= horizon && next > now) {
      await this.waitRealTime(
        Math.min(this.deadline, realNow() + STEP_MS),
        () => source.peek()?.due === now,
      );
      this.lookInRealTime();
    } else if (this.hasTimerToRun()) {
      await this.waitRealTime(Infinity, () => this.pace.allows(target));
    } else {
      // Only real work can help, and may yet set a timer: fake time follows real time.
      await this.waitRealTime(realNow() + target - now, () => this.hasTimerToRun());
      return Math.max(now, Math.min(target, source.peek()?.due ?? Infinity));
    }
    return target;
  }

  private hasTimerToRun(): boolean {
    for (const { due, callback } of this.source.timers()) {
      if (due <= this.horizon && callback !== this.look) return true;
    }
    return false;
  }

  private async waitRealTime(end: number, isOver: () => boolean): Promise<void> {
    while (!this.isDone && realNow() < end && !isOver()) {
      await realSleep(1);
      if (this.wait.abandoned) return never();
      await settleNow();
    }
  }

  private lookInRealTime(): void {
    if (this.isDone) return;
    if (realNow() >= this.deadline) return this.giveUp?.();
    this.look?.();
    this.announceStep();
  }
}
