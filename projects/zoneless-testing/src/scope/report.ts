import { restate } from '../clock/origin';
import { realSetTimeout } from '../clock/real-time';
import { zoneApi } from '../clock/zone';
import { seeManual } from '../manual';
import { scopeOfError } from './async-context';
import { isRecording, record, watchesAllErrors } from './records';
import { currentScope, openScopes } from './scopes';
import { messageOf } from './test-errors';
import type { TestScope } from './test-scope';
import { noteLeftBy } from './throw-all';

const ADVICE =
  'Fix its cause, or call allowError() in the test if it means to cause this error.' +
  seeManual('unhandled-error');

/** Fails the run, and no test. Set while a runner entry tells when tests end. */
let failRun: ((error: Error) => void) | undefined;

export function connectRunner(given: (error: Error) => void): void {
  failRun = given;
}

/** Whether the library is told when a test ends. */
export function isRunnerConnected(): boolean {
  return !!failRun;
}

/** Beside zone.js, a test that makes no use of the library keeps the verdict that zone.js gives it. */
export function isLeftToZone(scope: TestScope): boolean {
  return !!zoneApi() && !scope.usesLibrary && !watchesAllErrors();
}

/** The test that an error belongs to. */
export function ownerOf(error: unknown, promise?: object): TestScope {
  // With no runner entry, an async context only marks a `fakeAsync`, and takes no errors.
  return (failRun && scopeOfError(error, promise)) || currentScope();
}

/** The errors that `scope` has kept, as they are shown. */
export function takeUnhandled(scope: TestScope): Error[] {
  const place = openScopes.has(scope)
    ? 'in this test'
    : scope.name === undefined
      ? 'outside any test'
      : `after the test "${scope.name}" had ended`;
  return scope.errors
    .takeKept(!isLeftToZone(scope))
    .map((error) => restate(error, `Unhandled error ${place}: ${messageOf(error)}\n${ADVICE}`));
}

/** Fails the run for something that no running test is to blame for. */
export function reportLate(error: Error): void {
  failRun?.(error);
}

/** Whether a test has allowed an error that its wait is otherwise about to throw. */
export function isExcused(error: unknown, scope: TestScope): boolean {
  recordUnhandled(error, scope);
  return scope.errors.isAllowed(error);
}

function recordUnhandled(error: unknown, scope: TestScope): void {
  if (!isRecording() || scope.errors.isAllowed(error)) return;
  const isLate = !openScopes.has(scope);
  record({ code: 'unhandled-error', message: messageOf(error), isLate }, scope.recorder);
}

/**
 * Fails the test when it ends, or the run if it has ended.
 * @returns a function that takes the error back; nothing if no runner entry is imported.
 */
export function keepError(
  error: unknown,
  scope: TestScope,
  isLogged = false,
): (() => void) | undefined {
  if (!failRun) return undefined;
  recordUnhandled(error, scope);
  const takeBack = scope.errors.keep(error, isLogged);
  if (!openScopes.has(scope)) {
    for (const late of takeUnhandled(scope))
      reportLate(scope.name === undefined ? late : noteLeftBy(scope.name, late));
  }
  return takeBack;
}

/** Rejects the open wait, or else fails the test or the run. False if none of them can take it. */
export function reportError(error: unknown, scope = ownerOf(error), isLogged = false): boolean {
  const { errors } = scope;
  if (errors.hasReader) recordUnhandled(error, scope);
  return errors.isAllowed(error) || errors.post(error) || !!keepError(error, scope, isLogged);
}

/** Fails the test with an error that no caller can take, unless the returned function is called. */
export function failTestLater(error: unknown): () => void {
  if (failRun) {
    return currentScope().onEnd(() => (error instanceof Error ? error : new Error(String(error))));
  }
  let isDue = true;
  realSetTimeout(() => {
    if (isDue) throw error;
  });
  return () => (isDue = false);
}
