import { realClearTimeout, realSetTimeout } from './real-time';

/** Reads the delay that the code under test gave a timer, which may be anything. */
export type DelayReading = (value: unknown) => number;

const LONGEST_DELAY = 2 ** 31 - 1;

let handlesAreObjects: boolean | undefined;

/** Whether the global timers are Node's, and not those of a browser or of jsdom's window. */
export function hasNodeTimers(): boolean {
  if (handlesAreObjects === undefined) {
    const handle = realSetTimeout(() => {});
    realClearTimeout(handle);
    handlesAreObjects = typeof handle === 'object';
  }
  return handlesAreObjects;
}

/** A fraction is cut. What overflows 32 bits wraps around in a browser, and fires at once in Node. */
export const platformDelay: DelayReading = (value) => {
  const delay = Number(value);
  if (hasNodeTimers() && !(delay >= 0 && delay <= LONGEST_DELAY)) return 0;
  return Math.max(0, delay | 0);
};

/**
 * The `fakeAsync` of zone.js keeps fractions, and knows no overflow.
 * https://github.com/angular/angular/blob/962b59b14e9dad166973be72d74d1e04d25db5a4/packages/zone.js/lib/zone-spec/fake-async-test.ts
 */
export const zoneDelay: DelayReading = (value) => {
  const delay = Number(value);
  if (delay === Infinity) return LONGEST_DELAY;
  return delay > 0 ? delay : 0;
};
