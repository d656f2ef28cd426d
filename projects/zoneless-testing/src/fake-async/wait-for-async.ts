import { captureOrigin, describeOrigin, errorAt, type Origin } from '../clock/origin';
import { realSleep } from '../clock/real-time';
import { isExcused } from '../scope/report';
import { currentScope } from '../scope/scopes';
import { activeSource } from '../waiting/active-clock';
import { settleNow } from '../waiting/settle';
import { never } from '../waiting/turn';
import { RealWork } from './real-work';
import { runBody, superviseTest, wrapTest, type TestFunction } from './test-wrapper';

/** An error beside the timers, such as an unhandled rejection, is seen within this many milliseconds. */
const POLL_MS = 10;

async function runUntilDone(origin: Origin, body: () => unknown): Promise<void> {
  const scope = currentScope();
  const { waits } = scope;
  let fail: (error: unknown) => void;
  const failure = new Promise<never>((_, reject) => (fail = reject));
  const work = new RealWork((error) => isExcused(error, scope) || fail(error));
  // Fake timers never fire by themselves, and zone.js did not wait for them either.
  if (!activeSource()) work.start(scope);
  const stopSupervising = superviseTest(scope);

  let isOver = false;
  const end = (): Error | undefined => {
    if (isOver) return undefined;
    isOver = true;
    cancelCleanup();
    work.stop();
    stopSupervising();
    return waits.end();
  };
  const cancelCleanup = scope.onEnd(() => {
    const open = work.isDone
      ? 'its function had not finished.'
      : `it was waiting for:\n${work.describe()}`;
    const message = `waitForAsync() at ${describeOrigin(origin)} was still running when its test ended: ${open}`;
    return end() ?? errorAt(origin, message);
  });

  const finish = async (): Promise<void> => {
    await runBody(body, scope, () => isOver);
    for (;;) {
      const { steps } = work;
      await settleNow();
      // A timer that fired during the settle may have left a rejection that is yet to be reported.
      if (work.steps === steps) {
        if (work.isDone && !waits.isWaiting) break;
        await Promise.race([work.progress(), realSleep(POLL_MS)]);
      }
      if (isOver) return never();
    }
    const forgotten = waits.end();
    if (forgotten) throw forgotten;
  };

  try {
    await Promise.race([finish(), failure]);
  } catch (error) {
    scope.errors.noteDelivered(error);
    throw error;
  } finally {
    end();
  }
}

/**
 * Runs a test in real time, like the `waitForAsync` of zone.js. The test ends when the promise that it
 * returns and every timer, microtask and XHR that it started are done, and it fails on their errors.
 */
export function waitForAsync<This, Args extends unknown[]>(
  fn: TestFunction<This, Args, unknown>,
): TestFunction<This, Args, Promise<void>> {
  const origin = captureOrigin(waitForAsync, 3);
  return wrapTest('waitForAsync()', fn, (body) => runUntilDone(origin, body));
}
