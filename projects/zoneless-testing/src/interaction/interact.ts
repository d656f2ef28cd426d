import type { Fixture } from '../angular/fixture';
import { loadingRoutes } from '../angular/lazy-routes';
import { watchListenerErrors } from '../angular/listener-errors';
import { errorAt } from '../clock/origin';
import { realNow, realSleep } from '../clock/real-time';
import { defaults } from '../config';
import { superviseErrors } from '../scope/error-sources';
import { reportError } from '../scope/report';
import type { TestScope } from '../scope/test-scope';
import { settleNow } from '../waiting/settle';
import type { Wait } from '../waiting/tracked-wait';
import { never } from '../waiting/turn';

/** A runner may have to compile a lazy route first. This stays below Jasmine's and Jest's 5 s. */
export const LEAST_LOAD_TIMEOUT = 4000;

/** `dispatchEvent` never throws: a listener's error goes to the window, or is a rejection. */
function sendErrorsToWait(scope: TestScope, fixture: Fixture): () => void {
  const report = (error: unknown): boolean => reportError(error, scope);
  const onError = (event: ErrorEvent): void => {
    event.preventDefault();
    report(event.error ?? new Error(event.message));
  };
  const stops = [
    watchListenerErrors(fixture, report),
    superviseErrors(scope),
    () => window.removeEventListener('error', onError),
  ];
  window.addEventListener('error', onError);
  const stop = (): void => {
    cancelCleanup();
    stops.splice(0).forEach((each) => each());
  };
  const cancelCleanup = scope.onEnd(stop);
  return stop;
}

async function settleWithRoutes(wait: Wait, fixture: Fixture): Promise<void> {
  await settleNow(fixture);
  const timeout = Math.max(defaults().timeout, LEAST_LOAD_TIMEOUT);
  const deadline = realNow() + timeout;
  for (let paths = loadingRoutes(); paths.length; paths = loadingRoutes()) {
    if (realNow() >= deadline) {
      throw errorAt(
        wait.origin,
        `${wait.name} gave up after ${timeout} ms: the lazy route "${paths[0]}" has not loaded.\n` +
          'An action moves no fake time. If the test holds the route back on purpose, call ' +
          'element().click() and then settle().',
      );
    }
    await realSleep(1);
    if (wait.abandoned) return never();
    await settleNow(fixture);
  }
}

/**
 * Does what a user does, settling before and after and waiting for the code of a lazy route. An
 * error in an event handler rejects it. `act` gets a function that settles between its steps.
 */
export async function interact(
  wait: Wait,
  fixture: Fixture,
  act: (settle: () => Promise<void>) => Promise<void>,
): Promise<void> {
  await settleWithRoutes(wait, fixture);
  const stop = sendErrorsToWait(wait.scope, fixture);
  try {
    await act(() => settleNow(fixture));
    if (wait.abandoned) return never();
    await settleWithRoutes(wait, fixture);
  } finally {
    stop();
  }
}
