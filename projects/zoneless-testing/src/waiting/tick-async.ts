import { realSleep } from '../clock/real-time';
import type { TimeSource } from '../clock/time-source';
import { activeSource } from './active-clock';
import { Advance } from './advance';
import { checkDuration } from '../arguments';
import { settleNow } from './settle';
import { trackWait, type Wait } from './tracked-wait';
import { never } from './turn';

/** A longer delay overflows `setTimeout`, which then fires at once. */
const LONGEST_REAL_WAIT = 2 ** 31 - 1;

/** Moves a fake clock by `ms`, settling before, between and after its timers. */
export function advanceBy(source: TimeSource, ms: number, caller: string): Promise<void> {
  return Advance.run(source, caller, (advance) => advance.to(source.elapsed() + ms));
}

async function waitRealTime(ms: number, wait: Wait): Promise<void> {
  if (ms > LONGEST_REAL_WAIT) {
    throw new RangeError(`tickAsync() cannot wait ${ms} ms of real time. Call mockClock() first.`);
  }
  await settleNow();
  await realSleep(ms);
  return wait.abandoned ? never() : settleNow();
}

/**
 * Moves time by `ms` and runs the timers that fall due, settling around each. Drives whichever fake clock
 * is installed. With none, it waits real time.
 */
export function tickAsync(ms = 0): Promise<void> {
  return trackWait('tickAsync()', tickAsync, (wait) => {
    checkDuration(ms, wait.name);
    const source = activeSource();
    return source ? advanceBy(source, ms, wait.name) : waitRealTime(ms, wait);
  });
}
