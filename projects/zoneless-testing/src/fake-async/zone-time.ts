import { describeTimer, listOf, type QueuedTimer, type TimeSource } from '../clock/time-source';
import { TimerQueue } from '../clock/timer-queue';
import { TimerSearch } from '../clock/timer-search';
import { seeManual } from '../manual';
import { record } from '../scope/records';
import { Advance } from '../waiting/advance';

/*
 * How the fakeAsync of zone.js moves time, quirks included, so that a converted test means the same.
 * https://github.com/angular/angular/blob/962b59b14e9dad166973be72d74d1e04d25db5a4/packages/zone.js/lib/zone-spec/fake-async-test.ts
 */

function isTimeout({ kind }: QueuedTimer): boolean {
  return kind === 'timeout' || kind === 'immediate';
}

/** zone.js fakes neither idle callbacks nor `AbortSignal.timeout`, so they never prolong a test. */
export function isKnownToZone({ kind }: QueuedTimer): boolean {
  return kind !== 'idle' && kind !== 'abort';
}

/** The built-in clock, which `feature` cannot do without. */
export function builtInQueue(source: TimeSource, feature: string): TimerQueue {
  if (source instanceof TimerQueue) return source;
  throw new Error(
    `${feature} does not work on the runner's fake timers. Remove them from this test: ` +
      'fakeAsync() brings a clock of its own.',
  );
}

async function tickTo(advance: Advance, target: number): Promise<void> {
  const { source } = advance;
  try {
    await advance.fireWhile((timer) => timer.due <= target);
  } catch (error) {
    // After a timer throws, zone.js still moves to the end of the tick, and leaves the other timers
    // overdue.
    if (advance.timerThrew && source instanceof TimerQueue) source.moveTo(target);
    throw error;
  }
  source.moveTo(target);
}

/** zone.js's `tick`. */
export function tickLikeZone(
  source: TimeSource,
  ms: number,
  fireNewTimers: boolean,
): Promise<void> {
  return Advance.run(source, 'tick()', async (advance) => {
    const release = fireNewTimers
      ? undefined
      : builtInQueue(source, 'processNewMacroTasksSynchronously: false').holdBackNewTimers();
    try {
      await tickTo(advance, source.elapsed() + ms);
    } finally {
      release?.();
    }
  });
}

/** zone.js's `flush`. */
export function flushLikeZone(source: TimeSource, maxTurns = 20): Promise<number> {
  return Advance.run(source, 'flush()', async (advance) => {
    const start = source.elapsed();
    let turns = 0;
    const timeouts = new TimerSearch(source, isTimeout);
    await advance.fireWhile((next) => {
      if (isKnownToZone(next) && ++turns > maxTurns) {
        const timeout = isTimeout(next) ? next : timeouts.last();
        record({ code: 'limit-reached', wait: 'flush' });
        throw new Error(
          `flush failed after reaching the limit of ${maxTurns} tasks. Still queued is ` +
            `${describeTimer(timeout ?? next)}. If it polls, use tick(ms); if not, raise flush(maxTurns).` +
            seeManual('timers-are-left-or-flush-reaches-its-limit'),
        );
      }
      return isTimeout(next) || timeouts.findsAny();
    });
    return source.elapsed() - start;
  });
}

/** Fires timers up to the last that is queued, while `goOn` holds. */
export async function fireToLastTimer(advance: Advance, goOn = (): boolean => true): Promise<void> {
  const target = new TimerSearch(advance.source, isKnownToZone).last()?.due;
  if (target !== undefined) await advance.fireWhile((timer) => timer.due <= target && goOn());
}

/** What zone.js does after the test's function: one tick to the last queued timer. */
export function tickToLastTimer(source: TimeSource): Promise<void> {
  return Advance.run(source, 'The end of fakeAsync()', fireToLastTimer);
}

/** Throws if a timeout or an interval is left. Frames may be. */
export function checkNoTimersLeft(source: TimeSource): void {
  const timers = [...source.timers()];
  const intervals = timers.filter(
    (timer) => timer.kind === 'interval' && (timer as { repeats?: boolean }).repeats !== false,
  );
  const [left, noun, advice] = intervals.length
    ? [intervals, 'periodic timer(s)', 'Clear them, or call discardPeriodicTasks().']
    : [timers.filter(isTimeout), 'timer(s)', 'Clear them, or run them with `await flush()`.'];
  if (!left.length) return;
  throw new Error(
    `${left.length} ${noun} still in the queue.\n${listOf(left, describeTimer)}\n${advice}` +
      seeManual('timers-are-left-or-flush-reaches-its-limit'),
  );
}
