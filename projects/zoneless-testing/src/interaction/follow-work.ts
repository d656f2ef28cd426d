import type { Fixture } from '../angular/fixture';
import { realNow, realSleep } from '../clock/real-time';
import { defaults } from '../config';
import { activeSource } from '../waiting/active-clock';
import { Advance } from '../waiting/advance';
import { describeBlockers } from '../waiting/blockers';
import { settleNow } from '../waiting/settle';
import type { Wait } from '../waiting/tracked-wait';
import { currentApplication, never } from '../waiting/turn';
import { LEAST_LOAD_TIMEOUT } from './interact';

/** Work of the application that may need timers, and may load code. */
export interface Work {
  isDone(): boolean;
  /** While it loads code: what `queuedTimers` gave as that began. */
  timersBeforeLoad(): ReadonlySet<unknown> | undefined;
}

/** The ids of the timers on the fake clock. */
export function queuedTimers(): Set<unknown> {
  return new Set(Array.from(activeSource()?.timers() ?? [], ({ id }) => id));
}

/** An import takes real time, during which older timers, such as a poll, must not run ahead. */
function needsTime(work: Work): boolean {
  const before = work.timersBeforeLoad();
  return !work.isDone() && (!before || [...queuedTimers()].some((id) => !before.has(id)));
}

/**
 * Settles until one piece of work is done, and moves a fake clock as far as that takes. Other pending
 * tasks are left alone.
 * @returns nothing once it is done; otherwise how long it waited, and for what.
 */
export async function followWork(
  wait: Wait,
  fixture: Fixture,
  work: Work,
): Promise<{ timeout: number; blockers: string } | undefined> {
  await settleNow(fixture);
  const start = realNow();
  let { timeout } = defaults();
  while (!work.isDone()) {
    if (work.timersBeforeLoad()) timeout = Math.max(timeout, LEAST_LOAD_TIMEOUT);
    const isInTime = (): boolean => realNow() < start + timeout;
    const source = activeSource();
    if (!isInTime()) {
      return { timeout, blockers: describeBlockers(currentApplication()!.injector, source) };
    }
    if (source?.peek() && needsTime(work)) {
      await Advance.run(source, wait.name, (advance) =>
        advance.fireWhile(() => needsTime(work) && isInTime()),
      );
    } else {
      await realSleep(1);
    }
    if (wait.abandoned) return never();
    await settleNow(fixture);
  }
  return undefined;
}
