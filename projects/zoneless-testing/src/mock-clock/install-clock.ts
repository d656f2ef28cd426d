import { divertRenders } from '../angular/diverted-renders';
import { hasNodeTimers, type DelayReading } from '../clock/delays';
import { stampEvents } from '../clock/event-stamps';
import { fakeDate } from '../clock/fake-date';
import { fakeTimers } from '../clock/fake-timers';
import { GlobalPatches, undoUncoveredPatches } from '../clock/global-patches';
import { addPromisifiedForms } from '../clock/node-timers';
import type { Origin } from '../clock/origin';
import { JasmineSource } from '../clock/jasmine-source';
import { divertWindowTasks } from '../clock/platform-timers';
import { nextTask } from '../clock/real-time';
import { findRunnerSource, installRunnerClock } from '../clock/runner-clock';
import {
  fakeDateFormats,
  fakePerformance,
  fakeTemporal,
  mendTimeOrigin,
} from '../clock/time-readers';
import { TimerQueue } from '../clock/timer-queue';
import { followViewTransitions } from '../clock/view-transitions';
import { forgetZoneErrors, inZoneFakeAsync, zoneApi } from '../clock/zone';
import type { MockClockOptions } from '../config';
import { seeManual } from '../manual';
import { scopeOfCaller } from '../scope/async-context';
import { isRunnerConnected, reportError } from '../scope/report';
import { releaseFrameScheduler, reportRethrowsOn } from '../scope/rxjs';
import { currentScope, isForeignTo, openScopes } from '../scope/scopes';
import type { InstalledClock, TestScope } from '../scope/test-scope';
import { describeClock, isRestored, noteRestored } from '../waiting/active-clock';
import { adaptRunnerClock, copyMarksOf, redirectSystemTime, timerSetters } from './runner-tools';

interface ClockSettings extends Pick<MockClockOptions, 'driver'> {
  now: number;
  readDelay: DelayReading;
}

/** Why no clock can be installed for `scope`, if that is so. */
function findObstacle(scope: TestScope): string | undefined {
  const second = 'cannot install a second clock';
  if (scopeOfCaller()?.isClosed) return 'was called after its test had ended.';
  if (scope.clock) {
    return (
      `${second}: the one of ${describeClock(scope.clock)} is still installed. Restore that one ` +
      "first. To have it restored after each test, import 'zoneless-testing/jasmine', '/jest' or " +
      "'/vitest' in your setup file." +
      seeManual('an-entry-point-is-wrong-or-missing')
    );
  }
  const rival = [...openScopes].find(({ clock }) => clock);
  if (rival) {
    return (
      `${second}: the concurrent test "${rival.name}" has the one of ${describeClock(rival.clock!)}. ` +
      'All tests of a file share the global timers. Remove `concurrent` from those that fake time.'
    );
  }
  if (inZoneFakeAsync()) {
    return (
      "cannot run inside the fakeAsync of '@angular/core/testing'. " +
      "Import fakeAsync from 'zoneless-testing'."
    );
  }
  return (
    findRunnerSource() &&
    `${second}: the runner's fake timers are on. ` +
      'Remove one of the two: tickAsync(), settle() and whenStable() drive either.'
  );
}

/** Installs a fake clock for the current test. Angular's rendering stays off it. */
export function installClock(
  installedBy: string,
  origin: Origin,
  { now, driver, readDelay }: ClockSettings,
): InstalledClock {
  undoUncoveredPatches();
  const scope = currentScope();
  const obstacle = findObstacle(scope);
  if (obstacle) throw new Error(`${installedBy} ${obstacle}`);
  forgetZoneErrors();

  const realSetters = timerSetters();
  const runner = driver === 'runner' ? installRunnerClock(now) : undefined;
  const source = runner?.source ?? new TimerQueue(now);
  const clock: InstalledClock = { source, installedBy, origin, restore };
  scope.clock = clock;
  scope.usesLibrary = true;
  const patches = new GlobalPatches(() => isForeignTo(clock));
  const runnersFakes = runner && { ...timerSetters(), clearTimeout };
  if (source instanceof TimerQueue) {
    fakeTimers(patches, source, readDelay);
    fakeDate(patches, source);
    redirectSystemTime(patches, source);
    if (isRunnerConnected()) source.onRejection = (reason) => reportError(reason);
  } else {
    adaptRunnerClock(patches, realSetters);
  }
  // Jest and Vitest replace `performance` themselves.
  if (!runner || source instanceof JasmineSource) fakePerformance(patches, source);
  else mendTimeOrigin(patches, source);
  fakeDateFormats(patches, source);
  fakeTemporal(patches, source);
  stampEvents(patches);
  const endViewTransitions = followViewTransitions(patches);
  clock.runWindowTasks = divertWindowTasks(patches);
  divertRenders(patches);
  if (runnersFakes) copyMarksOf(runnersFakes);
  if (hasNodeTimers()) addPromisifiedForms();

  function restore(): void {
    if (isRestored(source)) return;
    // A clock from `beforeAll` has gone to the first test.
    const owner = [...openScopes].find((each) => each.clock === clock) ?? scope;
    reportRethrowsOn(source, owner);
    releaseFrameScheduler((frame) => !!source.has?.(frame));
    owner.clock = undefined;
    noteRestored(source);
    patches.restore();
    runner?.uninstall();
    endViewTransitions();
    if (source instanceof TimerQueue) source.clear();
    // A dropped timer may have been the task that zone.js needs to run its stranded microtasks.
    if (zoneApi()) void nextTask();
  }
  return clock;
}
