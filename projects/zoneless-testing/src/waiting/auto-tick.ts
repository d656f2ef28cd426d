import { nextTask, realSleep } from '../clock/real-time';
import type { TimeSource } from '../clock/time-source';
import { isRestored } from './active-clock';
import { failTestLater } from './fail-test';
import { settleNow } from './settle';
import { isWaiting } from './tracked-wait';

/** Timers that may fire before the real clock gets a millisecond, so that an interval does not spin. */
const BURST = 1000;

const ticking = new WeakSet<TimeSource>();

async function run(source: TimeSource): Promise<void> {
  for (let fired = 1; ; fired++) {
    await (fired % BURST === 0 ? realSleep(1) : nextTask());
    while (!isRestored(source) && (isWaiting() || !source.peek())) await realSleep(1);
    if (isRestored(source)) return;
    try {
      source.fireNext();
      await settleNow();
    } catch (error) {
      // No call ran the timer. Left uncaught, its error would end a Karma run from Jasmine 5 on.
      failTestLater(error);
    }
  }
}

/** Fires the timers of `source` as they come, until its clock is restored. It pauses during each wait. */
export function tickAutomatically(source: TimeSource): void {
  if (ticking.has(source)) return;
  ticking.add(source);
  void run(source);
}
