import { nextTask, realSleep } from '../clock/real-time';
import type { TimeSource } from '../clock/time-source';
import { failTestLater, reportError } from '../scope/report';
import { currentScope } from '../scope/scopes';
import { isRestored } from '../waiting/active-clock';
import { settleNow } from '../waiting/settle';

/** Timers that may fire before the real clock gets a millisecond, so that an interval does not spin. */
const BURST = 1000;

const ticking = new WeakSet<TimeSource>();

async function run(source: TimeSource): Promise<void> {
  const isWaiting = (): boolean => currentScope().waits.isWaiting;
  for (let fired = 1; ; fired++) {
    await (fired % BURST === 0 ? realSleep(1) : nextTask());
    while (!isRestored(source) && (isWaiting() || !source.peek())) await realSleep(1);
    if (isRestored(source)) return;
    try {
      source.fireNext();
      await settleNow();
    } catch (error) {
      if (!reportError(error, currentScope())) failTestLater(error);
    }
  }
}

/** Fires the timers of `source` as they come, until its clock is restored. It pauses during each wait. */
export function tickAutomatically(source: TimeSource): void {
  if (ticking.has(source)) return;
  ticking.add(source);
  void run(source);
}
