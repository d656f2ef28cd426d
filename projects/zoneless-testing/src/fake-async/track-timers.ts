import { ComponentFixture, getTestBed } from '@angular/core/testing';
import { liveInjector, testBedInjector } from '../angular/application';
import { hasZoneChangeDetection } from '../angular/ng-zone';
import { pendingTaskAdder } from '../angular/pending-tasks';
import { currentSide, runOnSide, watchSides } from '../angular/zone-side';
import { checkOptions } from '../arguments';
import { GlobalPatches } from '../clock/global-patches';
import { nextTask } from '../clock/real-time';
import { hasRealSetTimeout } from '../clock/runner-clock';
import { listOf } from '../clock/time-source';
import { followRealTimers, listenToRealTimers } from '../scope/real-timers';
import { isRunnerConnected } from '../scope/report';
import { betweenTests, runningTest } from '../scope/scopes';
import type { TestScope } from '../scope/test-scope';
import { flush } from './controls';
import { flushLikeZone } from './zone-time';

/** Options of `trackTimers`. */
export interface TrackTimersOptions {
  /**
   * Under a fake clock, makes `whenStable()`, `fixture.whenStable()` and so each call of a CDK harness run `flush()`.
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

/** With no runner entry, the reset of its TestBed is the only sign that a test has ended. */
function onTestBedReset(cleanup: () => void): void {
  const patches = new GlobalPatches();
  patches.intercept(getTestBed(), 'resetTestingModule', (args, reset) => {
    if (testBedInjector()) {
      patches.restore();
      cleanup();
    }
    return reset(args);
  });
}

/** @returns a function that stops it. */
function trackRealTimers(scope: TestScope): () => void {
  const addPendingTask = pendingTaskAdder('trackTimers()');
  const tracked = new Map<() => string, () => void>();
  const stopWatchingSides = watchSides();
  const stopListening = listenToRealTimers(scope, ({ kind, describe }) => {
    const injector = liveInjector();
    if (currentSide() === 'outside' || !injector)
      return { around: (run) => runOnSide('outside', run) };
    // Under Vitest, libraries that serve the runner itself use `setImmediate`.
    if (hasZoneChangeDetection() || kind === 'immediate') return undefined;
    const remove = addPendingTask(injector, describe);
    tracked.set(describe, remove);
    // The promise callbacks of a timer may set the next one.
    return { done: () => void nextTask().then(() => tracked.delete(describe) && remove()) };
  });
  scope.tracking = {};
  return () => {
    const timers = [...tracked.keys()];
    if (scope !== betweenTests) scope.onTimeout(() => explainTimeout(timers));
    stopListening();
    stopWatchingSides();
    scope.tracking = undefined;
    for (const remove of tracked.values()) remove();
    tracked.clear();
  };
}

/**
 * Until the test ends, makes real timers count as Angular's pending tasks, as they did under zone.js.
 * `whenStable()`, `fixture.whenStable()` and CDK harnesses then wait for them. Left out are those set
 * before the TestBed is instantiated, and those set in `NgZone.runOutsideAngular()`.
 */
export function trackTimers(options: TrackTimersOptions = {}): void {
  checkOptions(options, ['flush'], 'trackTimers()');
  const scope = isRunnerConnected() ? runningTest() : betweenTests;
  if (!scope) {
    throw new Error('trackTimers() holds for one test. Call it in the test or in beforeEach.');
  }
  if (scope === betweenTests && hasRealSetTimeout()) followRealTimers();
  const patches = new GlobalPatches();
  const stopTracking = scope.tracking ? undefined : trackRealTimers(scope);
  const stop = (): void => {
    patches.restore();
    stopTracking?.();
  };
  if (scope === betweenTests) onTestBedReset(stop);
  else scope.onEnd(stop);
  if (!options.flush) return;
  scope.tracking!.flush = async () => scope.clock && flushLikeZone(scope.clock.source);
  patches.intercept(ComponentFixture.prototype, 'whenStable', (args, whenStable) =>
    scope.clock ? flush().then(() => true) : whenStable(args),
  );
}
