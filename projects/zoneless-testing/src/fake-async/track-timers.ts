import { ComponentFixture } from '@angular/core/testing';
import { testBedInjector } from '../angular/application';
import { hasZoneChangeDetection, watchZoneRequests } from '../angular/ng-zone';
import { addPendingTask } from '../angular/pending-tasks';
import { checkOptions } from '../arguments';
import { GlobalPatches } from '../clock/global-patches';
import { listOf } from '../clock/time-source';
import { runningTest } from '../scope/scopes';
import type { TestScope } from '../scope/test-scope';
import { flush } from './controls';

/** Options of `trackTimers`. */
export interface TrackTimersOptions {
  /**
   * Under a fake clock, makes `fixture.whenStable()`, and so each call of a CDK harness, run `flush()`.
   * That is what a harness does inside the `fakeAsync` of zone.js.
   */
  flush?: boolean;
}

function explainTimeout(timers: (() => string)[]): void {
  if (!timers.length) return;
  console.warn(
    `The test timed out, and trackTimers() kept Angular waiting for:\n` +
      `${listOf(timers, (describe) => describe())}\n` +
      'Stop that timer, start it in NgZone.runOutsideAngular(), or remove trackTimers().',
  );
}

function trackRealTimers(scope: TestScope, patches: GlobalPatches): void {
  const tracked = new Map<() => string, () => void>();
  let isOutside = false;
  const enter = <T>(outside: boolean, run: () => T): T => {
    const outer = isOutside;
    isOutside = outside;
    try {
      return run();
    } finally {
      isOutside = outer;
    }
  };
  watchZoneRequests(patches, enter);

  scope.onRealTimer = (describe) => {
    const injector = testBedInjector();
    const isGone = !injector || Reflect.get(injector, 'destroyed');
    if (isOutside || isGone) return { around: (run) => enter(true, run) };
    if (hasZoneChangeDetection()) return {};
    const remove = addPendingTask(injector, describe);
    tracked.set(describe, remove);
    return { done: () => tracked.delete(describe) && remove() };
  };
  scope.onEnd(() => {
    const timers = [...tracked.keys()];
    scope.onTimeout(() => explainTimeout(timers));
    scope.onRealTimer = undefined;
    for (const remove of tracked.values()) remove();
    tracked.clear();
  });
}

/**
 * Until the test ends, makes real timers count as Angular's pending tasks, as they did under zone.js.
 * `whenStable()`, `fixture.whenStable()` and CDK harnesses then wait for them. Left out are those set
 * before the TestBed is instantiated, and those set in `NgZone.runOutsideAngular()`.
 */
export function trackTimers(options: TrackTimersOptions = {}): void {
  checkOptions(options, ['flush'], 'trackTimers()');
  const scope = runningTest();
  if (!scope) {
    throw new Error(
      'trackTimers() holds for one test. Call it in the test or in beforeEach, and import ' +
        "'zoneless-testing/jasmine', '/jest' or '/vitest' in your setup file.",
    );
  }
  const patches = new GlobalPatches();
  scope.onEnd(() => patches.restore());
  if (!scope.onRealTimer) trackRealTimers(scope, patches);
  if (!options.flush) return;
  patches.intercept(ComponentFixture.prototype, 'whenStable', (args, whenStable) =>
    scope.clock ? flush().then(() => true) : whenStable(args),
  );
}
