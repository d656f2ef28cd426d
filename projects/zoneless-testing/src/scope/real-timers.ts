import { isRaceCallback, isRequestingRender } from '../angular/diverted-renders';
import { TIMER_FUNCTIONS } from '../clock/fake-timers';
import { GlobalPatches } from '../clock/global-patches';
import { captureOrigin } from '../clock/origin';
import { findJasmine, isRunnerFake, noteRealSetTimeout } from '../clock/runner-clock';
import { describeTimer, type TimerKind } from '../clock/time-source';
import { inZoneFakeAsync } from '../clock/zone';
import { hasAsyncContext, noteOwner, runInScope, scopeOfWork } from './async-context';
import { RaceFrames } from './race-frames';
import { isRethrow, reportRethrow } from './rxjs';
import { betweenTests, runningTest } from './scopes';
import { areTimersSteps, asStep } from './steps';
import type { TestScope, TimerListener, TimerWatch } from './test-scope';

/* Ties each real timer to the test that set it. No timer fires sooner or later for that. */

type TimerFunction = (...args: unknown[]) => unknown;
/** Calls the platform's own function. */
type RealCall = (args: unknown[]) => unknown;

const { apply } = Reflect;
const globals = globalThis as unknown as Record<string, TimerFunction | undefined>;
const followers = new Map<string, { real: TimerFunction; follower: TimerFunction }>();

/** The watches on each timer that is not done, by its id. A frame's id can equal a timeout's. */
const watches = {
  timers: new Map<unknown, TimerWatch[]>(),
  frames: new Map<unknown, TimerWatch[]>(),
};

const raceFrames = new RaceFrames();
/** jsdom sets an interval of its own as it is asked for a frame. */
let isInPlatformCall = false;

function watchesOf(kind: TimerKind): Map<unknown, TimerWatch[]> {
  return kind === 'frame' ? watches.frames : watches.timers;
}

function idOf(kind: TimerKind, handle: unknown): unknown {
  return kind === 'immediate' ? handle : Number(handle);
}

function end(kind: TimerKind, handle: unknown): void {
  if (kind === 'timeout') raceFrames.endTimeout(handle);
  const open = watchesOf(kind);
  if (!open.size) return;
  const id = idOf(kind, handle);
  const ended = open.get(id);
  if (!ended) return;
  open.delete(id);
  for (const watch of ended) watch.done?.();
}

/** Makes `rethrow` run once: in its timer, or when `reportRealRethrows` gets there first. */
function rethrowOnce(rethrow: () => void, { rethrows }: TestScope): () => void {
  rethrows.add(rethrow);
  return () => rethrows.delete(rethrow) && rethrow();
}

/** What an earlier test's timer starts must not land on the clock of the test that is running now. */
function liftFakeTimers(): () => void {
  const patches = new GlobalPatches();
  for (const [name, { follower }] of followers) {
    if (globals[name] !== follower) patches.replace(globals, name, () => follower);
  }
  return () => patches.restore();
}

function setFor(scope: TestScope, kind: TimerKind, set: RealCall, args: unknown[]): unknown {
  if (kind === 'frame') {
    // Angular asks for its frame right after its timeout, and reading a callback's text takes time.
    const mayBeRace = isRequestingRender() || isRaceCallback(args);
    if (mayBeRace && raceFrames.postpone(() => setFor(scope, kind, set, args))) return undefined;
    raceFrames.requestAll();
  }
  const isRace = isRaceCallback(args);
  const given = args[0] as TimerFunction;
  const callback =
    kind === 'timeout' && !isRace && isRethrow(given, args[1]) ? rethrowOnce(given, scope) : given;
  const isStep = !isRace && areTimersSteps();
  const origin = isStep || scope.timerListeners.size ? captureOrigin() : undefined;
  const step = { kind, delay: Number(args[1] ?? 0) || 0, origin };
  const own: TimerWatch[] = [];

  const followed = args.slice();
  followed[0] = function (this: unknown, ...values: unknown[]): void {
    const call = (): unknown => callback.apply(this, values as []);
    const run = own.reduce<() => void>(
      (inner, { around }) => (around ? () => around(inner) : inner),
      () => runInScope(scope, () => asStep(isStep && areTimersSteps() ? step : undefined, call)),
    );
    const putClockBack = scope.isClosed ? liftFakeTimers() : undefined;
    try {
      run();
    } finally {
      putClockBack?.();
      if (kind !== 'interval') end(kind, handle);
    }
  };
  const handle = callPlatform(set, followed);

  if (isRace && kind === 'timeout') raceFrames.noteTimeout(handle);
  for (const listener of scope.timerListeners) {
    const watch = listener({ kind, describe: () => describeTimer(step) });
    if (watch) own.push(watch);
  }
  if (own.length || kind === 'frame') watchesOf(kind).set(idOf(kind, handle), own);
  return handle;
}

/** A proxy keeps what else is on the function, such as Node's promisified form. */
function follow(name: string, call: (real: RealCall, args: unknown[]) => unknown): void {
  const real = globals[name];
  if (!real || followers.has(name) || isRunnerFake(real)) return;
  const follower = new Proxy(real, {
    apply: (_, self, args) => call((given) => apply(real, self, given), args),
  });
  followers.set(name, { real, follower });
  if (name === 'setTimeout') noteRealSetTimeout(follower);
}

function swap(from: 'real' | 'follower', to: 'real' | 'follower'): void {
  for (const [name, forms] of followers)
    if (globals[name] === forms[from]) globals[name] = forms[to];
}

function callPlatform(real: RealCall, args: unknown[]): unknown {
  isInPlatformCall = true;
  try {
    return real(args);
  } finally {
    isInPlatformCall = false;
  }
}

/** The test that the caller's timer of this kind belongs to, if it is to be followed. */
function ownerOfTimer(kind: TimerKind): TestScope | undefined {
  const scope = scopeOfWork() ?? runningTest() ?? betweenTests;
  const isAlwaysFollowed = scope !== betweenTests && kind !== 'immediate';
  return isAlwaysFollowed || scope.timerListeners.size ? scope : undefined;
}

/** Tells `listener` of the real timers of a test, until the returned function is called. */
export function listenToRealTimers(scope: TestScope, listener: TimerListener): () => void {
  scope.timerListeners.add(listener);
  return () => scope.timerListeners.delete(listener);
}

/** Follows the real timers from now on. No fake clock of ours or of Jasmine's may be installed. */
export function followRealTimers(): void {
  const isFirst = !followers.size;
  for (const [kind, set, clear] of TIMER_FUNCTIONS) {
    if (kind === 'idle') continue;
    follow(set, (real, args) => {
      const scope = ownerOfTimer(kind);
      if (!scope || isInPlatformCall || typeof args[0] !== 'function' || inZoneFakeAsync())
        return real(args);
      return setFor(scope, kind, real, args);
    });
    follow(clear, (real, args) => (end(kind, args[0]), real(args)));
  }
  resumeFollowingRealTimers();
  if (!isFirst) return;
  // Jasmine's clock installs over the platform's own functions only.
  const [patches, clock] = [new GlobalPatches(), findJasmine()?.clock()];
  for (const method of ['install', 'uninstall']) {
    patches.intercept(clock, method, (args, original) => {
      swap('follower', 'real');
      try {
        return original(args);
      } finally {
        resumeFollowingRealTimers();
      }
    });
  }
  if (!hasAsyncContext) followRequests(patches);
}

/** A client that reconnects goes from timer to request and back. */
function followRequests(patches: GlobalPatches): void {
  patches.intercept(globalThis.XMLHttpRequest?.prototype, 'send', (args, send, request) => {
    const scope = scopeOfWork() ?? runningTest();
    if (scope) noteOwner(request as object, scope);
    return send(args);
  });
}

/** Jest's legacy timers, like Jasmine's clock, put back the platform's functions when they go. */
export function resumeFollowingRealTimers(): void {
  swap('real', 'follower');
}

/** Whether the platform has yet to run this frame of a test. */
export function isRealFrame(id: number): boolean {
  return watches.frames.has(id);
}

/** Reports the errors that RxJS is about to throw from the real timers of a test. */
export function reportRealRethrows(scope: TestScope): void {
  for (const rethrow of scope.rethrows) {
    scope.rethrows.delete(rethrow);
    reportRethrow(rethrow, scope);
  }
}
