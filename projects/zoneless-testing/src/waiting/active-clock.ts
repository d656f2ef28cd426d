import { describeOrigin } from '../clock/origin';
import { findRunnerSource, findSinonSource, hasLegacyJestTimers } from '../clock/runner-clock';
import type { TimeSource } from '../clock/time-source';
import { TimerQueue } from '../clock/timer-queue';
import { currentScope } from '../scope/scopes';
import type { InstalledClock } from '../scope/test-scope';

const restoredSources = new WeakSet<TimeSource>();

export function noteRestored(source: TimeSource): void {
  restoredSources.add(source);
}

/** Whether `source` belonged to a clock that has been restored. */
export function isRestored(source: TimeSource): boolean {
  return restoredSources.has(source);
}

/** The fake clock in force, whoever installed it. */
export function activeSource(): TimeSource | undefined {
  const installed = currentScope().clock;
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

export function describeClock({ installedBy, origin }: InstalledClock): string {
  return `${installedBy} at ${describeOrigin(origin)}`;
}
