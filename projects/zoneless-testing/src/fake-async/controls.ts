import type { TimeSource } from '../clock/time-source';
import { inZoneFakeAsync } from '../clock/zone';
import { activeSource } from '../waiting/active-clock';
import { checkDuration, checkOptions, show } from '../arguments';
import { settleNow } from '../waiting/settle';
import { trackWait } from '../waiting/tracked-wait';
import { builtInQueue, flushLikeZone, tickLikeZone } from './zone-time';

/** Options of `tick`. */
export interface TickOptions {
  /** Whether a timer that is set during this tick may fire in it. Default: true. */
  processNewMacroTasksSynchronously?: boolean;
}

function requireClock(name: string): TimeSource {
  const source = activeSource();
  if (source) return source;
  const advice = inZoneFakeAsync()
    ? "This test uses the fakeAsync of '@angular/core/testing': import both from 'zoneless-testing'."
    : "Wrap the test in fakeAsync() from 'zoneless-testing', or call mockClock() first.";
  throw new Error(`${name} needs a fake clock, and none is installed. ${advice}`);
}

/** Moves the fake clock by `ms` and runs the timers that fall due, settling around each. */
export function tick(ms = 0, options: TickOptions = {}): Promise<void> {
  return trackWait('tick()', tick, ({ name }) => {
    checkDuration(ms, name);
    checkOptions(options, ['processNewMacroTasksSynchronously'], name);
    return tickLikeZone(requireClock(name), ms, options.processNewMacroTasksSynchronously ?? true);
  });
}

/**
 * Runs timers until only intervals and animation frames are left, and resolves to the milliseconds that
 * took. Rejects after `maxTurns` timers.
 */
export function flush(maxTurns = 20): Promise<number> {
  return trackWait('flush()', flush, ({ name }) => {
    if (typeof maxTurns !== 'number' || !(maxTurns >= 0)) {
      throw new RangeError(
        `flush() needs a number of turns, 0 or more, but got ${show(maxTurns)}.`,
      );
    }
    return flushLikeZone(requireClock(name), maxTurns);
  });
}

/** Runs microtasks, effects and renders, and no timer. */
export function flushMicrotasks(): Promise<void> {
  return trackWait('flushMicrotasks()', flushMicrotasks, ({ name }) => {
    requireClock(name);
    return settleNow();
  });
}

/** Ends every interval. As in zone.js, each can still fire once. */
export function discardPeriodicTasks(): void {
  const name = 'discardPeriodicTasks()';
  for (const timer of builtInQueue(requireClock(name), name).timers()) timer.repeats = false;
}
