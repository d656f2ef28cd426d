import { zoneDelay } from '../clock/delays';
import { GlobalPatches } from '../clock/global-patches';
import { captureOrigin, describeOrigin, errorAt, type Origin } from '../clock/origin';
import { describeTimer, listOf, type TimeSource } from '../clock/time-source';
import { TimerQueue } from '../clock/timer-queue';
import { findRunnerSource } from '../clock/runner-clock';
import { checkOptions } from '../arguments';
import { installClock } from '../mock-clock/install-clock';
import { runInScope, scopeOfCaller } from '../scope/async-context';
import { isRunnerConnected } from '../scope/report';
import { currentScope } from '../scope/scopes';
import { TestScope, type InstalledClock } from '../scope/test-scope';
import { activeSource } from '../waiting/active-clock';
import { settleNow } from '../waiting/settle';
import { Stability } from './stability';
import { StallWatch } from './stall';
import { runBody, superviseTest, wrapTest, type TestFunction } from './test-wrapper';
import { checkNoTimersLeft, tickToLastTimer } from './zone-time';

/** Options of `fakeAsync`. */
export interface FakeAsyncOptions {
  /** True, the default, runs the timers that are left at the end. False makes them an error. */
  flush?: boolean;
}

const runs = new WeakMap<TestScope, FakeAsyncRun>();

function forbidRealRequests(patches: GlobalPatches): void {
  const prototype = globalThis.XMLHttpRequest?.prototype;
  const requests = new WeakMap<object, string>();
  patches.intercept(prototype, 'open', (args, open, request) => {
    // source-map-support loads maps with synchronous requests whenever a stack is read.
    if (args[2] !== false) requests.set(request as object, String(args[1]));
    return open(args);
  });
  patches.intercept(prototype, 'send', (args, send, request) => {
    const url = requests.get(request as object);
    if (url === undefined) return send(args);
    throw new Error(
      `Cannot make XHRs from within a fake async test. Request URL: ${url}. ` +
        'Provide provideHttpClientTesting(), and answer it with HttpTestingController.',
    );
  });
}

/** One call of a function that `fakeAsync` has wrapped. */
class FakeAsyncRun {
  private readonly scope = currentScope();
  /** With no runner entry, this marks the body's async context. Nothing else tells the tests apart. */
  private readonly context = isRunnerConnected() ? undefined : new TestScope();
  private readonly clock: InstalledClock | undefined;
  private readonly source: TimeSource;
  private readonly patches = new GlobalPatches();
  private readonly stopSupervising: () => void;
  private readonly cancelCleanup: () => void;
  private readonly stability: Stability | undefined;
  private stallWatch: StallWatch | undefined;
  private bodyIsOnStack = false;
  private bodyIsDone = false;
  private ended = false;
  private interrupt: (error: unknown) => void = () => {};

  constructor(
    private readonly origin: Origin,
    private readonly flushAtEnd: boolean,
  ) {
    // A clock from beforeEach is driven as it is: its timers and its date are part of the test.
    const existing = this.scope.clock ? activeSource() : findRunnerSource();
    this.clock = existing
      ? undefined
      : installClock('fakeAsync()', origin, { now: Date.now(), readDelay: zoneDelay });
    this.source = existing ?? this.clock!.source;
    forbidRealRequests(this.patches);
    if (this.source instanceof TimerQueue)
      this.stability = new Stability(this.scope, this.source, () => this.bodyIsDone);
    this.stopSupervising = superviseTest(this.scope);
    this.cancelCleanup = this.scope.onEnd(() => this.abandon());
    this.scope.hasRunFakeAsync = true;
    runs.set(this.scope, this);
  }

  /** Ends this run so that another can start, or throws if the other is nested in this one. */
  yieldTo(origin: Origin): void {
    const message =
      `fakeAsync() calls can not be nested: the one at ${describeOrigin(origin)} started while the one ` +
      `at ${describeOrigin(this.origin)} was running. Remove the inner wrapper, and await its function.`;
    if (this.bodyIsOnStack || !this.context || scopeOfCaller() === this.context) {
      throw errorAt(origin, message);
    }
    // Nobody reports the ends of tests, so most likely this one has timed out.
    this.abandon();
    this.context.isClosed = this.context.hasTimedOut = true;
    this.interrupt(
      errorAt(this.origin, `${message} If the outer test timed out, that is the cause.`),
    );
  }

  async run<Result>(body: () => Result): Promise<Awaited<Result>> {
    try {
      return await new Promise<Awaited<Result>>((resolve, reject) => {
        this.interrupt = reject;
        this.runToEnd(body).then(resolve, reject);
      });
    } catch (error) {
      this.scope.errors.noteDelivered(error);
      throw error;
    } finally {
      this.end();
    }
  }

  private async runToEnd<Result>(body: () => Result): Promise<Awaited<Result>> {
    if (this.flushAtEnd)
      this.stallWatch = new StallWatch(this.scope, this.source, this.origin, this.interrupt);
    this.bodyIsOnStack = true;
    const { context, scope } = this;
    const { waits } = scope;
    const start = context ? () => runInScope(context, body) : body;
    const outcome = runBody(start, scope, () => this.ended);
    this.bodyIsOnStack = false;
    const result = await outcome;
    this.bodyIsDone = true;
    this.stallWatch?.stop();

    // A promise callback or a timer that the function left behind may have waits of its own.
    // With none running, the closing turn must start at once, or it would jump ahead of the next.
    if (waits.isWaiting) await waits.finished();
    await (this.flushAtEnd ? tickToLastTimer(this.source) : settleNow());
    await waits.finished();
    if (this.stability?.giveUp()) {
      await settleNow();
      await waits.finished();
    }
    const forgotten = waits.end();
    if (forgotten) throw forgotten;
    if (!this.flushAtEnd) checkNoTimersLeft(this.source);
    return result;
  }

  /** Gives up a run that has outlived its test. */
  private abandon(): Error {
    const timers = [...this.source.timers()];
    const held = timers.length ? ` Its clock held:\n${listOf(timers, describeTimer)}` : '';
    return (
      this.end() ??
      errorAt(
        this.origin,
        `fakeAsync() at ${describeOrigin(this.origin)} had not finished when its test ended. Either ` +
          `its result was not awaited, or the test timed out while time stood still.${held}`,
      )
    );
  }

  private end(): Error | undefined {
    if (this.ended) return undefined;
    this.ended = true;
    runs.delete(this.scope);
    this.stallWatch?.stop();
    this.stability?.stop();
    this.cancelCleanup();
    const forgotten = this.scope.waits.end();
    this.stopSupervising();
    this.patches.restore();
    this.clock?.restore();
    return forgotten;
  }
}

/**
 * Runs a test under a fake clock, like the `fakeAsync` of zone.js. Make the function `async`, and await
 * each `tick`, `flush` and `flushMicrotasks`: a forgotten `await` fails the test.
 */
export function fakeAsync<This, Args extends unknown[], Result>(
  fn: TestFunction<This, Args, Result>,
  options: FakeAsyncOptions = {},
): TestFunction<This, Args, Promise<Awaited<Result>>> {
  checkOptions(options, ['flush'], 'fakeAsync()');
  const origin = captureOrigin(fakeAsync, 3);
  return wrapTest('fakeAsync()', fn, (body) => {
    runs.get(currentScope())?.yieldTo(origin);
    return new FakeAsyncRun(origin, options.flush ?? true).run(body);
  });
}
