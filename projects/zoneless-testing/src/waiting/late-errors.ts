import { liveInjector } from '../angular/application';
import { isStable, pendingTasks } from '../angular/pending-tasks';
import { realNow, realSleep } from '../clock/real-time';

const PAUSE_MS = 100;
/** The runners end a hook after five seconds. */
const LONGEST_WAIT_MS = 2000;

/** A request to `HttpTestingController` is no pending task, and does not fail by itself. */
function hasRequestUnderWay(): boolean {
  const injector = liveInjector();
  if (!injector) return false;
  return !isStable(injector) && pendingTasks(injector).some(({ request }) => request);
}

/** Gives a test's timers a moment to throw, and its requests the time that they take to fail. */
async function waitForErrors(): Promise<void> {
  const end = realNow() + LONGEST_WAIT_MS;
  let wasUnderWay: boolean;
  do {
    // RxJS throws the error of a request one timer after it has ended.
    wasUnderWay = hasRequestUnderWay();
    await realSleep(PAUSE_MS);
  } while (wasUnderWay && realNow() < end);
}

/** Defines the hook that `migrate --keep-green` adds while it looks for the errors that zone.js swallows. */
export function offerWaitForErrors(): void {
  Object.defineProperty(globalThis, '__zonelessTestingWaitForErrors', {
    value: waitForErrors,
    configurable: true,
  });
}
