import type { Fixture } from '../angular/fixture';
import { hasLegacyRendering } from '../angular/legacy-test-bed';
import { hasZoneChangeDetection } from '../angular/ng-zone';
import { isStable } from '../angular/pending-tasks';
import { errorAt } from '../clock/origin';
import { realNow, realSleep } from '../clock/real-time';
import type { QueuedTimer } from '../clock/time-source';
import { defaults } from '../config';
import { activeSource } from './active-clock';
import { Advance } from './advance';
import { checkDuration, checkFixture, checkOptions } from '../arguments';
import { seeManual } from '../manual';
import { record } from '../scope/records';
import { describeBlockers } from './blockers';
import { Pace } from './pace';
import { settleNow } from './settle';
import { trackWait, type Wait } from './tracked-wait';
import { currentApplication, never } from './turn';

/** Options of `whenStable`. */
export interface WhenStableOptions {
  /** Real milliseconds before it gives up. Default: 1000, or what `configureZonelessTesting` set. */
  timeout?: number;
}

function applicationIsStable(): boolean {
  const application = currentApplication();
  return !application || isStable(application.injector);
}

async function waitForTasks(wait: Wait, timeout: number, fixture?: Fixture): Promise<void> {
  // A migrated test that still has NgZone gets the very wait that it was written for.
  const isAsBefore = wait.scope.tracking && hasZoneChangeDetection() && !activeSource();
  if (fixture && isAsBefore) return void (await fixture.whenStable());
  // It stands for `fixture.whenStable()`, which under zone.js rendered nothing.
  if (hasLegacyRendering()) fixture = undefined;
  await settleNow(fixture);
  if (wait.scope.tracking?.flush) await wait.scope.tracking.flush();
  // Counted from here: a slow first render is no blocker.
  const deadline = realNow() + timeout;
  let pace: Pace | undefined;
  while (!applicationIsStable()) {
    const source = activeSource();
    if (realNow() >= deadline) {
      const blockers = describeBlockers(currentApplication()!.injector, source);
      record({ code: 'limit-reached', wait: 'whenStable' });
      const problem = `whenStable() gave up after ${timeout} ms. ${blockers}`;
      throw errorAt(wait.origin, problem + seeManual('whenstable-gave-up'));
    }
    pace ??= source && new Pace(source, timeout);
    const isDue = (timer?: QueuedTimer): boolean =>
      !!timer && pace!.allows(timer.due) && !applicationIsStable() && realNow() < deadline;
    if (source && isDue(source.peek())) {
      await Advance.run(source, wait.name, (advance) => advance.fireWhile(isDue));
    } else {
      await realSleep(1);
    }
    if (wait.abandoned) return never();
    await settleNow(fixture);
  }
}

/**
 * Waits until Angular has no pending task, and moves a fake clock as far as that takes. If they do not end
 * in time, it rejects with what blocks and where it came from.
 */
export function whenStable(fixture?: Fixture, options: WhenStableOptions = {}): Promise<void> {
  return trackWait('whenStable()', whenStable, (wait) => {
    checkFixture(fixture, 'whenStable(fixture, options)');
    checkOptions(options, ['timeout'], wait.name);
    const { timeout = defaults().timeout } = options;
    checkDuration(timeout, 'The timeout of whenStable()');
    return waitForTasks(wait, timeout, fixture);
  });
}
