import { nodeProcess } from '../clock/real-time';
import { onZoneRejectionHandled, watchProxyZone, watchZoneRejections } from '../clock/zone';
import { isLeftToZone, isRunnerConnected, keepError, ownerOf, reportError } from './report';
import { currentScope } from './scopes';
import type { TestScope } from './test-scope';
import { sendUncaughtTo, type UncaughtListener } from './uncaught';

/** By promise, or for zone.js by reason: takes back a rejection that the test went on to catch. */
const takeBacks = new WeakMap<object, () => void>();
let lastPrimitive: { reason: unknown; takeBack: () => void } | undefined;

function reportRejection(
  reason: unknown,
  scope: TestScope,
  key: unknown,
  isLogged = false,
): boolean {
  if (scope.errors.supervisors) return reportError(reason, scope);
  // A test may hold a promise across a wait and catch it afterwards, so only its end can tell.
  const takeBack = keepError(reason, scope, isLogged);
  if (takeBack && key === Object(key)) takeBacks.set(key as object, takeBack);
  else if (takeBack) lastPrimitive = { reason, takeBack };
  return !!takeBack;
}

function noteHandled(key: unknown): boolean {
  const isLast = lastPrimitive && lastPrimitive.reason === key;
  const takeBack = isLast ? lastPrimitive!.takeBack : takeBacks.get(key as object);
  takeBack?.();
  return !!takeBack;
}

let watchers = 0;
let stopWatchingZone: (() => void) | undefined;

const listener: UncaughtListener = {
  // With no runner entry, Jest and Vitest keep the errors that are no rejections.
  error: (error) => (isRunnerConnected() || !nodeProcess) && reportError(error),
  rejection: (reason, promise) => reportRejection(reason, ownerOf(reason, promise), promise),
  handled: noteHandled,
};

/*
 * zone.js also says so when a promise rejects just before its first callback is added. The browser then
 * reports that event's copy of the promise as unhandled, so the event must not be sent.
 */
onZoneRejectionHandled(
  (reason) => noteHandled(reason) || watchers > 0 || currentScope().errors.hasReader,
);

function takeZoneRejection(reason: unknown): boolean {
  const scope = ownerOf(reason);
  return reportRejection(reason, scope, reason, true) && !isLeftToZone(scope);
}

/** Sends uncaught errors and unhandled rejections to their tests, until the result is called. */
export function watchUncaught(): () => void {
  if (watchers++ === 0) {
    sendUncaughtTo(listener);
    stopWatchingZone = watchZoneRejections(takeZoneRejection);
  }
  let isWatching = true;
  return () => {
    if (isWatching && --watchers === 0) {
      sendUncaughtTo(undefined);
      stopWatchingZone?.();
    }
    isWatching = false;
  };
}

/**
 * Until the result is called, an unhandled rejection rejects the wait in which it arises, as does an
 * error that `NgZone` would swallow. That costs a task after each timer.
 */
export function superviseErrors(scope: TestScope): () => void {
  scope.errors.supervisors++;
  const stops = [
    watchUncaught(),
    watchProxyZone((error) => reportError(error)),
    () => scope.errors.supervisors--,
  ];
  return () => stops.splice(0).forEach((stop) => stop());
}
