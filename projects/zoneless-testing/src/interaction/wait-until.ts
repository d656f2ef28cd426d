import type { Fixture } from '../angular/fixture';
import { realNow, realSleep } from '../clock/real-time';
import { describeTimer, listOf } from '../clock/time-source';
import { activeSource } from '../waiting/active-clock';
import { Advance } from '../waiting/advance';
import { Pace } from '../waiting/pace';
import { settleNow } from '../waiting/settle';
import { runEndChecks, type Wait } from '../waiting/tracked-wait';
import { never } from '../waiting/turn';

const POLL_MS = 4;

/**
 * Settles until `isMet`, for at most `timeout` of real time and as much of a fake clock's.
 * @returns nothing once it is met; otherwise what to add to the error.
 */
export async function waitUntil(
  wait: Wait,
  fixture: Fixture,
  timeout: number,
  isMet: () => boolean,
): Promise<{ hint: string } | undefined> {
  await settleNow(fixture);
  const deadline = realNow() + timeout;
  const source = activeSource();
  const horizon = (source?.elapsed() ?? 0) + timeout;
  const pace = source && new Pace(source, timeout);
  while (!isMet()) {
    const next = source?.peek();
    if (source && next && next.due <= horizon && pace!.allows(next.due)) {
      await Advance.run(source, wait.name, (advance) => advance.to(next.due));
    } else if (realNow() < deadline) {
      await realSleep(POLL_MS);
    } else {
      // Report a stale view first: it is the likeliest cause, and the DOM does not show it.
      runEndChecks(wait);
      const timers = next && listOf(source!.timers(), describeTimer);
      return { hint: timers ? `The fake clock has timers beyond that:\n${timers}` : '' };
    }
    if (wait.abandoned) return never();
    await settleNow(fixture);
  }
  return undefined;
}
