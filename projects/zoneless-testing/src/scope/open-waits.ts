import { describeOrigin, errorAt, type Origin } from '../clock/origin';
import { nextTask } from '../clock/real-time';
import { seeManual } from '../manual';
import { removeItem } from './lists';

/** What a test knows of one call of an asynchronous function of the library. */
export interface OpenWait {
  readonly name: string;
  readonly origin: Origin;
  readonly awaited: boolean;
  /** False during the microtasks that were already queued when it was called. */
  readonly underWay: boolean;
  onFinished: (() => void) | undefined;
  abandon(): void;
}

/** A wait's right to run renders and timers. */
export interface OpenTurn {
  /** Called when it ends, to resume the turns that it interrupted. */
  readonly waiting: (() => void)[];
  abandon(): void;
}

function forgottenAwaitError(wait: OpenWait, cause?: unknown): Error {
  const call = `${wait.name} at ${describeOrigin(wait.origin)}`;
  const problem = wait.awaited
    ? `${call} was still running when its test ended. Unless the test timed out, an await is missing ` +
      'where the function that holds this call is called.'
    : `${call} was not awaited, so the lines after it ran too early. Write \`await\` before it.`;
  const sequel = cause instanceof Error ? `\nThe test then failed with: ${cause.message}` : '';
  return errorAt(wait.origin, problem + sequel + seeManual('a-wait-was-not-awaited'));
}

/** The waits of one test. They are in lists, since V8 rebuilds a set each time that it is emptied. */
export class OpenWaits {
  private readonly running: OpenWait[] = [];
  private readonly unawaited: OpenWait[] = [];
  /** The innermost comes last. */
  readonly turns: OpenTurn[] = [];
  /** Grows with each wait, so two readings tell whether one started between them. */
  started = 0;
  /** For the limit on effect loops. */
  rendersSinceTimer = 0;
  /** Called when a wait finds nothing left to run. Tells whether it has started something. */
  onQuiet: (() => boolean) | undefined;

  get isWaiting(): boolean {
    return this.running.length > 0;
  }

  /** Whether one wait runs inside another, as for a tick in a timer. */
  get areNested(): boolean {
    return this.running.length > 1;
  }

  start(wait: OpenWait): void {
    this.started++;
    this.running.push(wait);
  }

  finish(wait: OpenWait): void {
    removeItem(this.running, wait);
  }

  /** Makes the test fail unless `excuse` follows. */
  requireAwait(wait: OpenWait): void {
    this.unawaited.push(wait);
  }

  /** The wait has been awaited, or need not be. */
  excuse(wait: OpenWait): void {
    removeItem(this.unawaited, wait);
  }

  /** Resolves when no wait is running, nor follows the last one at once. Never, if the test ends first. */
  async finished(): Promise<void> {
    for (let [wait] = this.running; wait; [wait] = this.running) {
      const earlier = wait.onFinished;
      await new Promise<void>((resolve) => (wait!.onFinished = () => (earlier?.(), resolve())));
      await nextTask();
    }
  }

  /**
   * To be called as soon as a test's function has finished: the error for a wait that it ran past, if any.
   * One that a leftover promise callback has only just started is not the function's own.
   */
  findOvertaken(): Error | undefined {
    const overtaken = this.running.filter((wait) => wait.underWay);
    const wait = overtaken.find(({ awaited }) => !awaited) ?? overtaken[0];
    return wait && forgottenAwaitError(wait);
  }

  /** Stops the running waits for good, and gives the error for the first that the test did not await. */
  end(cause?: unknown): Error | undefined {
    const [wait] = [...this.unawaited, ...this.running];
    for (const each of [...this.running, ...this.turns.splice(0)]) each.abandon();
    this.running.length = this.unawaited.length = 0;
    return wait && forgottenAwaitError(wait, cause);
  }
}
