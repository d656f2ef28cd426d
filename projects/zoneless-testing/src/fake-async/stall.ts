import { errorAt, type Origin } from '../clock/origin';
import { realClearTimeout, realSetTimeout } from '../clock/real-time';
import { describeTimer, type TimeSource } from '../clock/time-source';
import { listenToRealTimers } from '../scope/real-timers';
import type { TestScope } from '../scope/test-scope';
import { Advance } from '../waiting/advance';
import { fireToLastTimer } from './zone-time';

/** Real time that a test may await something other than the library before its timers are run for it. */
const STALL_MS = 500;
/** It is counted in steps, so that work which keeps the thread busy counts as one. */
const STEP_MS = 25;

/**
 * zone.js ran its closing tick as soon as an async function first yielded, so one that awaits a fake timer
 * passed. Here that is suspected once the test makes no progress, and then put to the proof: its timers
 * fire with no task between them, in which real work could end. If the test does not go on, time has moved
 * for nothing, and it fails. So the speed of a machine cannot make it pass.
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
