import { Application, type RenderObserver } from '../angular/application';
import { deferredChunksLoaded } from '../angular/deferred-chunks';
import { renderIfManual, type Fixture } from '../angular/fixture';
import { guardAgainstEffectLoop } from '../angular/effect-loop';
import {
  hasDivertedRenders,
  leaveDivertedRendersTo,
  runDivertedRenders,
} from '../angular/diverted-renders';
import { describeOrigin } from '../clock/origin';
import { drainWithoutTask, emptyMicrotaskQueue, hasCheapDrain, nextTask } from '../clock/real-time';
import { zoneApi } from '../clock/zone';
import { findSinonSource } from '../clock/runner-clock';
import type { TimeSource } from '../clock/time-source';
import { removeItem } from '../scope/lists';
import type { OpenTurn } from '../scope/open-waits';
import { reportError } from '../scope/report';
import { currentScope } from '../scope/scopes';
import { rejectionsReported } from '../scope/uncaught';

/** Renders that may follow each other with no timer between them. */
const MAX_RENDERS = 1000;
/** The same with no task between them. At 100, Angular throws into whichever promise wrote the signal. */
const MAX_RENDERS_IN_ONE_TASK = 99;
/** How many cheap drains may pass before the runner's timeout gets a chance to fire. */
const DRAINS_BETWEEN_TASKS = 1000;

/** In a browser, a promise chain of up to this many links ends before a render that is already due. */
const LINKS_BEFORE_RENDER = 50;
/** The same for each drain of a turn that avoids tasks. */
const LINKS_WITHOUT_TASK = 500;

/** A promise that never settles. What awaits it runs no further. */
export function never(): Promise<never> {
  return new Promise(() => {});
}

function checkRenderCount(count: number, limit: number, application?: Application): void {
  if (count > limit - 10) application?.traceRenderRequests();
  if (count <= limit) return;
  throw new Error(
    `An effect loop does not end: ${limit} renders in a row, which is the limit, each asked for another. ` +
      `The last request came from ${describeOrigin(application?.lastRenderRequest)}. ` +
      'Look for an effect or a render hook that writes, after a promise, a signal that it reads.',
  );
}

function isInTurn(): boolean {
  return currentScope().waits.turns.length > 0;
}

const observer: RenderObserver = {
  beforeRender(application) {
    if (!isInTurn()) return;
    checkRenderCount(application.microtaskRequests + 1, MAX_RENDERS_IN_ONE_TASK, application);
    checkRenderCount(++currentScope().waits.rendersSinceTimer, MAX_RENDERS, application);
  },
  takeError: (error) => currentScope().errors.hasReader && reportError(error, currentScope()),
};

leaveDivertedRendersTo(isInTurn);

/** The current TestBed's application, with its render errors going to the current wait. */
export function currentApplication(): Application | undefined {
  return Application.current(observer);
}

/**
 * The right to run renders and timers. A turn that starts during another, as for a tick inside a timer,
 * finishes first: that is the order which synchronous calls had under zone.js.
 */
export class Turn implements OpenTurn {
  readonly scope = currentScope();
  private readonly turns = this.scope.waits.turns;
  private readonly closeInbox = this.scope.errors.openInbox();
  readonly waiting: (() => void)[] = [];
  private abandoned = false;
  private cheapDrains = 0;
  /** False if the last drain was only the pause before a render. */
  private isDrained = true;
  /** While this is set, no real work can end during the turn. */
  avoidsTasks = false;

  private constructor(
    private readonly source: TimeSource | undefined,
    private readonly movesTime: boolean,
  ) {}

  /** Runs `work` in a new turn. */
  static async take<T>(
    source: TimeSource | undefined,
    work: (turn: Turn) => Promise<T>,
  ): Promise<T> {
    currentApplication();
    const turn = new Turn(source ?? findSinonSource(), !!source);
    turn.turns.push(turn);
    try {
      return await work(turn);
    } finally {
      turn.end();
    }
  }

  /** Stops for good, so that a test that is over touches nothing of the next. */
  abandon(): void {
    this.abandoned = true;
    this.closeInbox();
  }

  /** Runs microtasks, effects and renders until none is left. */
  settle(fixture?: Fixture): Promise<void> {
    this.scope.waits.rendersSinceTimer = 0;
    const quiet = this.runUntilQuiet();
    if (!fixture) return quiet;
    return quiet.then(() =>
      guardAgainstEffectLoop(() => renderIfManual(fixture)) ? this.runUntilQuiet() : undefined,
    );
  }

  /** Lets the microtasks of a timer run. Follow it with `finishTimer`. */
  drainAfterTimer(): Promise<void> {
    this.scope.waits.rendersSinceTimer = 0;
    if (this.isSupervised || !hasCheapDrain) return this.drainOrPause();
    return ++this.cheapDrains % DRAINS_BETWEEN_TASKS === 0 ? this.drain() : emptyMicrotaskQueue();
  }

  /** Runs what that timer has left to do. Gives nothing to await if that is nothing. */
  finishTimer(): Promise<void> | undefined {
    if (this.isQuiet() && this.isDrained) return undefined;
    return this.runUntilQuiet(this.turns.at(-1) === this && this.isRenderDue);
  }

  /** Whether nothing is left to do, given that the microtasks have just run. Throws what they reported. */
  private isQuiet(): boolean {
    if (this.turns.at(-1) !== this) return false;
    this.scope.errors.throwPosted();
    const report = (error: unknown): boolean => reportError(error, this.scope);
    if (this.source?.runFakedMicrotasks?.(report) || deferredChunksLoaded()) return false;
    if (this.isRenderDue) return false;
    if (this.movesTime && this.scope.clock?.runWindowTasks?.()) return false;
    return !this.isDrained || !this.scope.waits.onQuiet?.();
  }

  private get isRenderDue(): boolean {
    return hasDivertedRenders() || !!currentApplication()?.needsRender;
  }

  /** Then each drain lasts until the platform has reported the unhandled rejections. */
  private get isSupervised(): boolean {
    return this.scope.errors.supervisors > 0;
  }

  private drain(): Promise<void> {
    this.isDrained = true;
    if (this.avoidsTasks) return drainWithoutTask(LINKS_WITHOUT_TASK);
    return this.isSupervised ? rejectionsReported() : nextTask();
  }

  /** A render that is due is followed by a drain anyway, so the one before it needs no task. */
  private drainOrPause(): Promise<void> {
    // zone.js has a microtask queue of its own, which only a task is sure to empty.
    if (zoneApi() || !currentApplication()?.needsRender) return this.drain();
    this.isDrained = false;
    return drainWithoutTask(LINKS_BEFORE_RENDER);
  }

  /** @param canRenderAtOnce Whether a render is due, and the microtasks before it have just run. */
  private async runUntilQuiet(canRenderAtOnce = false): Promise<void> {
    let drain = canRenderAtOnce ? undefined : this.drainOrPause();
    for (let rounds = 0; ; drain = this.drain()) {
      if (drain) await drain;
      if (this.abandoned) return never();
      const latest = this.turns.at(-1)!;
      if (latest !== this) {
        await new Promise<void>((resolve) => latest.waiting.push(resolve));
        continue;
      }
      if (this.isQuiet()) {
        if (this.isDrained) return;
        continue;
      }
      // The observer counts the TestBed's renders. This bounds those of any other application.
      checkRenderCount(++rounds, MAX_RENDERS + 1);
      const application = currentApplication();
      if (application?.needsRender) application.render();
      runDivertedRenders();
      const chunks = deferredChunksLoaded();
      if (chunks) await chunks;
    }
  }

  private end(): void {
    if (this.abandoned) return;
    removeItem(this.turns, this);
    this.closeInbox();
    for (const resume of this.waiting) resume();
  }
}
