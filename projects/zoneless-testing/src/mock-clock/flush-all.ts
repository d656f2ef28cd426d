import { describeTimer, type QueuedTimer, type TimeSource } from '../clock/time-source';
import { TimerSearch } from '../clock/timer-search';
import { Advance, MAX_TIMERS_IN_PLACE } from '../waiting/advance';

/**
 * Runs timers until only repeating ones are left, and returns the time that took. A new interval gets to
 * fire once, because RxJS builds `debounceTime`, `delay` and `timer` on intervals.
 */
export function flushAll(source: TimeSource, caller: string): Promise<number> {
  return Advance.run(source, caller, async (advance) => {
    const start = source.elapsed();
    const limit = MAX_TIMERS_IN_PLACE + source.size();
    const firedIntervals = new Set<unknown>();
    const firedKinds = new Set<string>();
    let fired = 0;

    // An animation asks for a new frame from each frame, so later frames count as repeats. Idle loops too.
    const isNew = ({ id, kind }: QueuedTimer): boolean =>
      kind === 'frame' || kind === 'idle' ? !firedKinds.has(kind) : !firedIntervals.has(id);

    const newTimers = new TimerSearch(source, isNew);
    for (let last = newTimers.last(); last; last = newTimers.last()) {
      const target = last.due;
      // Only timers that an outer tick holds back are left, and no call inside it may fire them.
      if ((source.peek()?.due ?? Infinity) > target) break;
      await advance.fireWhile((timer) => {
        if (timer.due > target) return false;
        if (isNew(timer) && ++fired > limit) {
          throw new Error(
            `${caller} met an endless loop: ${MAX_TIMERS_IN_PLACE} new timers, which is the limit, have ` +
              `fired and more follow. The next is ${describeTimer(timer)}. Stop it, or use tick(ms).`,
          );
        }
        firedKinds.add(timer.kind);
        if (timer.kind === 'interval') firedIntervals.add(timer.id);
        return true;
      });
    }
    return source.elapsed() - start;
  });
}
