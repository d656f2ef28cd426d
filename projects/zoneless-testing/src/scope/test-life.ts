import { watchErrorHandler } from '../angular/error-handler';
import { applyModuleScopes } from '../angular/test-bed-providers';
import { undoUncoveredPatches } from '../clock/global-patches';
import { findRunnerSource } from '../clock/runner-clock';
import { forgetZoneErrors, zoneApi } from '../clock/zone';
import { forgetThrownError, giveEachTestAZone, hasAsyncContext } from './async-context';
import { watchUncaught } from './error-sources';
import { dropLeftoverDate } from './leftover-date';
import {
  followRealTimers,
  isRealFrame,
  reportRealRethrows,
  resumeFollowingRealTimers,
} from './real-timers';
import {
  connectRunner,
  isLeftToZone,
  isRunnerConnected,
  ownerOf,
  reportError,
  reportLate,
  takeUnhandled,
} from './report';
import { releaseFrameScheduler, reportRethrowsOn } from './rxjs';
import { betweenTests, openScopes, runningTest } from './scopes';
import { TestScope } from './test-scope';
import { noteProcessListeners, rejectionsReported } from './uncaught';
import { throwAll } from './throw-all';

/* What a runner entry calls as its runner starts and ends tests. */

const lateErrors: Error[] = [];
let hasMigratedTests = false;
let stopWatching: (() => void) | undefined;

/** @param failRun For a runner that can itself fail a run and no test. Otherwise `endRun` throws. */
export function connect(failRun = (error: Error): unknown => lateErrors.push(error)): void {
  if (isRunnerConnected()) return;
  connectRunner(failRun);
  followRealTimers();
  watchErrorHandler((error) => stopWatching && reportError(error, ownerOf(error), true));
}

/**
 * To be called from a hook that zone.js has patched, if it is loaded.
 * @param testOf Tells concurrent tests apart by what the runner passes to their functions.
 */
export function adoptProxyZone(testOf?: (firstArgument: unknown) => TestScope | undefined): void {
  giveEachTestAZone(
    (first) => testOf?.(first) ?? runningTest(),
    (error, scope) => reportError(error, scope, true),
  );
}

/** From now until `endRun`, no uncaught error reaches the runner. */
export function beginRun(): void {
  stopWatching ??= watchUncaught();
}

/** To be called before the first hook of a test. */
export function openScope(name: string): TestScope {
  beginRun();
  applyModuleScopes();
  const shared = hasAsyncContext ? undefined : runningTest();
  if (shared) return (shared.sharers++, shared);
  const scope = new TestScope(name);
  scope.inherit(betweenTests);
  const forgotten = betweenTests.waits.end();
  if (forgotten) scope.onEnd(() => forgotten);
  openScopes.add(scope);
  // Jasmine takes its spies off only after the last hook, which can uncover a patch of the test before.
  undoUncoveredPatches();
  resumeFollowingRealTimers();
  noteProcessListeners();
  forgetThrownError();
  forgetZoneErrors();
  return scope;
}

/** Reports now what RxJS would throw in a timer of the test, or never if that timer is dropped. */
export function reportRethrows(scope: TestScope): void {
  if (!isRunnerConnected()) return;
  reportRealRethrows(scope);
  const source = scope.clock?.source ?? findRunnerSource();
  if (source) reportRethrowsOn(source, scope);
}

/** To be called after the last hook of a test. Rejects with what the test must fail for. */
export async function closeScope(scope: TestScope): Promise<void> {
  if (scope.sharers) return void scope.sharers--;
  const problems = scope.cleanUp();
  if (!isLeftToZone(scope)) {
    hasMigratedTests = true;
    await rejectionsReported();
    // What the test left behind may have gone on meanwhile.
    problems.push(...scope.cleanUp());
    reportRethrows(scope);
  }
  problems.push(...takeUnhandled(scope));
  openScopes.delete(scope);
  scope.isClosed = true;
  if (!openScopes.size) {
    dropLeftoverDate(scope);
    releaseFrameScheduler((id) => !isRealFrame(id) && !findRunnerSource());
  }
  throwAll(problems);
}

/** To be called after the last hook of all. Rejects with the errors that no test could take. */
export async function endRun({ keepWatching = false } = {}): Promise<void> {
  // In a file that is all left to zone.js, a task would let timers fire that never have.
  if (!zoneApi() || hasMigratedTests) await rejectionsReported();
  for (const scope of [...openScopes, betweenTests]) {
    scope.cleanUp();
    openScopes.delete(scope);
    takeUnhandled(scope).forEach(reportLate);
  }
  if (!keepWatching) {
    stopWatching?.();
    stopWatching = undefined;
  }
  throwAll(lateErrors.splice(0));
}
