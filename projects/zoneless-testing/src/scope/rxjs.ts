import { animationFrameScheduler, type Subscription } from 'rxjs';
import type { TimeSource } from '../clock/time-source';
import { isRethrowText } from '../clock/rxjs-rethrow';
import { isRunnerConnected, reportError } from './report';
import type { TestScope } from './test-scope';

/** Whether this is the timer from which RxJS throws an error that no subscriber took. */
export function isRethrow(callback: unknown, delay: unknown): callback is () => void {
  return !delay && typeof callback === 'function' && isRethrowText(String(callback));
}

/** Runs such a callback, and reports what it throws. */
export function reportRethrow(rethrow: () => void, scope: TestScope): void {
  try {
    rethrow();
  } catch (error) {
    reportError(error, scope);
  }
}

/** Reports the errors that RxJS has left on a fake clock, where they would wait for time to move. */
export function reportRethrowsOn(source: TimeSource, scope: TestScope): void {
  const next = isRunnerConnected() ? source.peek() : undefined;
  // A runner's clock adds a millisecond to a timer that is set during its own tick.
  if (!next || next.due > source.elapsed() + 1) return;
  for (const { id, callback, delay } of [...source.timers()]) {
    if (!isRethrow(callback, delay)) continue;
    source.cancel(id);
    reportRethrow(callback, scope);
  }
}

/** RxJS asks for one frame for all its actions, and for no other until that one has come. */
export function releaseFrameScheduler(isDropped: (frame: number) => boolean): void {
  const scheduler = animationFrameScheduler as unknown as {
    _scheduled: unknown;
    readonly actions: Subscription[];
  };
  if (!scheduler._scheduled || !isDropped(Number(scheduler._scheduled))) return;
  globalThis.cancelAnimationFrame(scheduler._scheduled as number);
  scheduler._scheduled = undefined;
  for (const action of scheduler.actions.splice(0)) action.unsubscribe();
}
