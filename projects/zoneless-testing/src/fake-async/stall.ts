import { errorAt, type Origin } from '../clock/origin';
import { realClearTimeout, realSetTimeout } from '../clock/real-time';
import { describeTimer, type TimeSource } from '../clock/time-source';
import { listenToRealTimers } from '../scope/real-timers';
import type { TestScope } from '../scope/test-scope';
import { Advance } from '../waiting/advance';
import { fireToLastTimer } from './zone-time';

/** Real time that a test may await something other than the library before its timers are run for it. */
const STALL_MS = 500;
/** The stall is measured in steps, so that work which blocks the thread counts as only one step. */
const STEP_MS = 25;

/**
 * Lets a test await a fake timer. That passed with zone.js, which ran the remaining timers as soon
 * as an async test reached its first `await`.
 *
 * Here the timers run once the test has stalled. They fire with no task between them, so no real
 * work can finish meanwhile: a test that goes on was waiting for them. One that does not go on now
 * has a wrong clock, and fails. So a slow machine cannot make a test pass.
 * https://github.com/angular/angular/blob/962b59b14e9dad166973be72d74d1e04d25db5a4/packages/zone.js/lib/zone-spec/fake-async-test.ts
 */
export class StallWatch {
  private timer: unknown;
  private realTimeouts = 0;
  private readonly stopListening: () => void;

  /** @param fail Fails the test. */
  constructor(
    private readonly scope: TestScope,
    private readonly source: TimeSource,
    private readonly origin: Origin,
    private readonly fail: (error: unknown) => void,
  ) {
    this.stopListening = listenToRealTimers(scope, ({ kind }) => {
      if (kind !== 'timeout') return undefined;
      this.realTimeouts++;
      return { done: () => this.realTimeouts-- };
    });
    this.watch(0);
  }

  /** To be called as soon as the test's function has finished. */
  stop(): void {
    realClearTimeout(this.timer);
    this.timer = undefined;
    this.stopListening();
  }

  private watch(stalledMs: number): void {
    const { waits } = this.scope;
    const { started, isWaiting } = waits;
    const isStalled = (): boolean => this.timer !== undefined && waits.started === started;
    this.timer = realSetTimeout(() => {
      const total = isStalled() && !isWaiting && !this.realTimeouts ? stalledMs + STEP_MS : 0;
      if (total >= STALL_MS) this.runTimers(isStalled).catch(this.fail);
      this.watch(total % STALL_MS);
    }, STEP_MS);
  }

  private runTimers(isStalled: () => boolean): Promise<void> {
    const { source } = this;
    return Advance.run(source, 'The end of fakeAsync()', async (advance) => {
      const first = source.peek();
      let hasFired = false;
      advance.turn.avoidsTasks = true;
      await fireToLastTimer(advance, () => isStalled() && (hasFired = true));
      if (!hasFired || !isStalled()) return;
      throw errorAt(
        this.origin,
        `This fakeAsync() test awaited something for ${STALL_MS} ms of real time. Its fake timers were ` +
          'run in case it needed them, but it did not go on, and its clock is now wrong. ' +
          `The first was ${describeTimer(first!)}.\nIf it awaits real work, such as an import or a ` +
          'request, do that before fakeAsync(), or use mockClock(), which never moves by itself. ' +
          'If it awaits a timer, keep the promise, tick, and then await it.',
      );
    });
  }
}
