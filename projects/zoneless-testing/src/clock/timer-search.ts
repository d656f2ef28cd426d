import type { QueuedTimer, TimeSource } from './time-source';

/**
 * Repeatedly finds the queued timers that `counts` accepts, while time moves. A pass over the whole
 * queue each time would be quadratic, so `counts` must never accept a timer that it has refused
 * before.
 */
export class TimerSearch {
  private found: QueuedTimer[] = [];
  private takeNewTimers: (() => QueuedTimer[]) | undefined;

  constructor(
    private readonly source: TimeSource,
    private readonly counts: (timer: QueuedTimer) => boolean,
  ) {}

  /** The one that is due last, if any is queued. */
  last(): QueuedTimer | undefined {
    let last: QueuedTimer | undefined;
    for (const timer of this.refresh()) if (!last || timer.due >= last.due) last = timer;
    return last;
  }

  /** Whether any is queued, for a `counts` whose answer on a timer never changes. */
  findsAny(): boolean {
    const { found } = this;
    while (found.length && !this.isQueued(found[found.length - 1]!)) found.pop();
    return found.length > 0 || this.refresh().length > 0;
  }

  /** False where the clock cannot tell, which leads to a new search. */
  private isQueued({ id }: QueuedTimer): boolean {
    return !!this.source.has?.(id);
  }

  private refresh(): QueuedTimer[] {
    const candidates = this.takeNewTimers
      ? this.found.filter((timer) => this.isQueued(timer)).concat(this.takeNewTimers())
      : Array.from(this.source.timers());
    this.takeNewTimers ??= this.source.followNewTimers?.();
    return (this.found = candidates.filter(this.counts));
  }
}
