import { realNow, realSleep } from '../clock/real-time';
import { TimerQueue } from '../clock/timer-queue';
import { failTestLater } from '../scope/report';
import { currentScope } from '../scope/scopes';
import { tickAsync } from '../waiting/tick-async';

/** One attempt of a runner's polling call, such as `expect.poll`, which waits in real time. */
export interface Look {
  readonly isFirst: boolean;
  readonly interval: number;
  readonly timeout: number;
  run(): unknown;
}

/** Moves the built-in clock by the polling interval between attempts, and while an attempt is pending. */
export function lookUnderClock({ isFirst, interval, timeout, run }: Look): unknown {
  const scope = currentScope();
  const { clock } = scope;
  if (!(clock?.source instanceof TimerQueue)) return run();
  // The poller would take an error for "not yet", and try again.
  const step = (): Promise<unknown> => tickAsync(interval).catch(failTestLater);

  async function stepDuring(look: PromiseLike<unknown>): Promise<unknown> {
    const deadline = realNow() + timeout;
    let isDone = false;
    const finish = (): boolean => (isDone = true);
    const done = Promise.resolve(look).then(finish, finish);
    for (;;) {
      await Promise.race([done, realSleep(interval)]);
      if (isDone || scope.clock !== clock || realNow() + interval > deadline) return look;
      if (!scope.waits.isWaiting) await step();
    }
  }

  const look = (): unknown => {
    const result = run() as Partial<PromiseLike<unknown>> | undefined;
    return typeof result?.then === 'function' ? stepDuring(result as PromiseLike<unknown>) : result;
  };
  return isFirst ? look() : step().then(look);
}
