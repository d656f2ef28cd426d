import { holdRenders } from '../angular/held-renders';
import { fakeDate } from '../clock/fake-date';
import { fakeTimers } from '../clock/fake-timers';
import { GlobalPatches, undoUncoveredPatches } from '../clock/global-patches';
import { describeOrigin, type Origin } from '../clock/origin';
import { nextTask } from '../clock/real-time';
import {
  findRunnerSource,
  findSinonSource,
  hasLegacyJestTimers,
  installRunnerClock,
} from '../clock/runner-clock';
import type { TimeSource } from '../clock/time-source';
import { TimerQueue } from '../clock/timer-queue';
import { forgetZoneErrors, inZoneFakeAsync, zoneApi } from '../clock/zone';
import type { MockClockOptions } from '../config';

/** A clock that the library has installed. */
export interface InstalledClock {
  readonly source: TimeSource;
  readonly installedBy: string;
  readonly origin: Origin;
  restore(): void;
}

let installed: InstalledClock | undefined;
const restoredSources = new WeakSet<TimeSource>();

/** The clock that the library has installed, if any. */
export function installedClock(): InstalledClock | undefined {
  return installed;
}

/** Whether `source` belonged to a clock that has been restored. */
export function isRestored(source: TimeSource): boolean {
  return restoredSources.has(source);
}

/** The fake clock in force, whoever installed it. */
export function activeSource(): TimeSource | undefined {
  if (!installed) {
    const source = findRunnerSource();
    if (!source && hasLegacyJestTimers()) {
      throw new Error(
        "Jest's legacy fake timers are on, and zoneless-testing cannot drive them. " +
          'Use mockClock(), or jest.useFakeTimers() without legacyFakeTimers.',
      );
    }
    return source;
  }
  // New timers go to the clock on top, so driving ours would silently fire none of them.
  if (installed.source instanceof TimerQueue && findSinonSource()) {
    throw new Error(
      `The runner's fake timers were installed on top of the clock of ${describeClock(installed)}. ` +
        "Keep one of them, or use mockClock({ driver: 'runner' }) to have both APIs.",
    );
  }
  return installed.source;
}

function describeClock({ installedBy, origin }: InstalledClock): string {
  return `${installedBy} at ${describeOrigin(origin)}`;
}

function checkNoClock(installedBy: string): void {
  if (installed) {
    throw new Error(
      `${installedBy} cannot install a second clock: the one of ${describeClock(installed)} is still ` +
        'installed. Restore that one first. To have it restored after each test, import ' +
        "'zoneless-testing/jasmine', '/jest' or '/vitest' in your setup file.",
    );
  }
  if (inZoneFakeAsync()) {
    throw new Error(
      `${installedBy} cannot run inside the fakeAsync of '@angular/core/testing'. ` +
        "Import fakeAsync from 'zoneless-testing'.",
    );
  }
  if (activeSource()) {
    throw new Error(
      `${installedBy} cannot install a second clock: the runner's fake timers are on. ` +
        'Remove one of the two: tickAsync(), settle() and whenStable() drive either.',
    );
  }
}

/** Installs a fake clock that Angular's rendering stays off. */
export function installClock(
  installedBy: string,
  origin: Origin,
  now: number,
  driver: MockClockOptions['driver'],
): InstalledClock {
  undoUncoveredPatches();
  checkNoClock(installedBy);
  forgetZoneErrors();
  const patches = new GlobalPatches();
  const runner = driver === 'runner' ? installRunnerClock(now) : undefined;
  const source = runner?.source ?? new TimerQueue(now);
  const runnerTimers = { setTimeout, requestAnimationFrame: globalThis.requestAnimationFrame };
  if (source instanceof TimerQueue) {
    fakeTimers(patches, source);
    fakeDate(patches, source);
  }
  holdRenders(patches);
  // The runners, and Testing Library, know their fakes by the properties on them.
  for (const [name, fake] of runner ? Object.entries(runnerTimers) : []) {
    if (fake) Object.assign(globalThis[name as keyof typeof runnerTimers], fake);
  }

  const clock: InstalledClock = {
    source,
    installedBy,
    origin,
    restore() {
      if (installed !== clock) return;
      installed = undefined;
      restoredSources.add(source);
      patches.restore();
      runner?.uninstall();
      if (source instanceof TimerQueue) source.clear();
      // A dropped timer may have been the task that zone.js needs to run its stranded microtasks.
      if (zoneApi()) void nextTask();
    },
  };
  return (installed = clock);
}
