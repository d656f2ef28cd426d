import { describeTimer, type QueuedTimer, type TimeSource } from '../clock/time-source';
import { isExcused } from '../scope/report';
import { areTimersSteps, crossSteps } from '../scope/steps';
import { isRestored } from './active-clock';
import { Turn } from './turn';

/** New timers that one call may fire without time moving on. A day of one-second ticks is 86,400. */
export const MAX_TIMERS_IN_PLACE = 100_000;
/** New timers that one call may fire in all. */
const MAX_TIMERS = 1_000_000;

/** Fires the timers of a fake clock for one call, settling after each and refusing an endless loop. */
export class Advance {
  private fired = 0;
  private firedInPlace = 0;
  private place = NaN;
  /** Timers that were queued at the start are finite work, however many. */
  private readonly allowance: number;
  /** Whether the call is ending because a timer's own callback threw. */
  timerThrew = false;

  private constructor(
    readonly source: TimeSource,
    readonly turn: Turn,
    private readonly caller: string,
  ) {
    this.allowance = source.size();
  }

  /** Settles, and then lets `work` move the clock. `caller` names the call in errors. */
  static run<T>(
    source: TimeSource,
    caller: string,
    work: (advance: Advance) => Promise<T>,
  ): Promise<T> {
    return Turn.take(source, async (turn) => {
      await turn.settle();
      const advance = new Advance(source, turn, caller);
      advance.checkNotRestored();
      return work(advance);
    });
  }

  /** Fires timers in order while `isDue` accepts the next one. */
  async fireWhile(isDue: (timer: QueuedTimer) => boolean): Promise<void> {
    const { source, turn } = this;
    let step: QueuedTimer | undefined;
    let isTraced = true;
    try {
      for (let timer = source.peek(); timer && isDue(timer); timer = source.peek()) {
        this.count(timer);
        isTraced &&= areTimersSteps();
        crossSteps(step, (step = isTraced ? timer : undefined));
        this.fire();
        await turn.drainAfterTimer();
        const rest = turn.finishTimer();
        if (rest) await rest;
        this.checkNotRestored();
      }
    } finally {
      crossSteps(step);
    }
  }

  /** Fires the timers due up to `target`, and moves there. A nested call may have gone further. */
  async to(target: number): Promise<void> {
    await this.fireWhile((timer) => timer.due <= target);
    this.source.moveTo(Math.max(target, this.source.elapsed()));
  }

  private fire(): void {
    try {
      this.source.fireNext();
    } catch (error) {
      if (isExcused(error, this.turn.scope)) return;
      this.timerThrew = true;
      throw error;
    }
  }

  private count(timer: QueuedTimer): void {
    const place = Math.floor(timer.due);
    this.firedInPlace = place === this.place ? this.firedInPlace + 1 : 1;
    this.place = place;
    if (this.firedInPlace > MAX_TIMERS_IN_PLACE + this.allowance) {
      throw new Error(
        `${this.caller} met an endless loop: ${MAX_TIMERS_IN_PLACE} timers, which is the limit, fired ` +
          `without time moving on. The next is ${describeTimer(timer)}. ` +
          'Give it a delay of 1 ms or more, or a way to stop.',
      );
    }
    if (++this.fired > MAX_TIMERS + this.allowance) {
      throw new Error(
        `${this.caller} fired ${MAX_TIMERS} timers, which is the limit for one call. ` +
          `The next is ${describeTimer(timer)}. Stop that timer, or move time in shorter steps.`,
      );
    }
  }

  private checkNotRestored(): void {
    if (!isRestored(this.source)) return;
    throw new Error(
      `The clock was restored while ${this.caller} was moving it. Await the call before restoring the clock.`,
    );
  }
}
