import { RealDate } from '../clock/real-time';
import { findRunnerSource } from '../clock/runner-clock';
import type { TestScope } from './test-scope';

/** The `Date` that a test last left in place, as `jasmine.clock().mockDate()` does if nothing undoes it. */
let leftover: DateConstructor | undefined;

/**
 * The `fakeAsync` of zone.js ends by putting the real `Date` back, whatever it found. Suites rely on that
 * unawares: under a frozen `Date`, no later `debounceTime` ever emits. One from `beforeAll` stays.
 */
export function dropLeftoverDate({ dateAtStart, hasRunFakeAsync }: TestScope): void {
  if (Date !== dateAtStart) leftover = Date;
  if (hasRunFakeAsync && Date === leftover && !findRunnerSource()) globalThis.Date = RealDate;
}
