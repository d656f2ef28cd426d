import type { Fixture } from '../angular/fixture';
import { checkFixture } from '../arguments';
import { captureOrigin, limitStacks, V8Error } from '../clock/origin';
import { ORIGIN_DEPTH, trackWaitFrom } from './tracked-wait';
import { Turn } from './turn';

/** `settle` for use inside another wait. */
export function settleNow(fixture?: Fixture): Promise<void> {
  return Turn.take(undefined, (turn) => turn.settle(fixture));
}

/**
 * Runs microtasks, effects and renders until none is left. Never moves time, and does not wait for
 * pending tasks, so a loading state can be asserted.
 *
 * @param fixture Needed only for one that Angular does not render by itself, as with zone change detection.
 */
export function settle(fixture?: Fixture): Promise<void> {
  // The stack is a quarter of this wait's time, and V8 charges for each frame that it skips, even that of
  // `captureOrigin`.
  const origin = V8Error.captureStackTrace ? {} : captureOrigin();
  const limit = limitStacks(ORIGIN_DEPTH);
  V8Error.captureStackTrace?.(origin, settle);
  limitStacks(limit);
  return trackWaitFrom('settle()', origin, () => {
    checkFixture(fixture, 'settle()');
    return settleNow(fixture);
  });
}
