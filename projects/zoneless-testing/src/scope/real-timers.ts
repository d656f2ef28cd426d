import { isRaceCallback } from '../angular/held-renders';
import { TIMER_FUNCTIONS } from '../clock/fake-timers';
import { GlobalPatches } from '../clock/global-patches';
import { captureOrigin } from '../clock/origin';
import { findJasmine, isRunnerFake, noteRealSetTimeout } from '../clock/runner-clock';
import { describeTimer, type TimerKind } from '../clock/time-source';
import { inZoneFakeAsync } from '../clock/zone';
import { hasAsyncContext, noteOwner, runInScope, scopeOfWork } from './async-context';
import { isRethrow, reportRethrow } from './rxjs';
import { betweenTests, runningTest } from './scopes';
import { areTimersSteps, asStep } from './steps';
import type { TestScope } from './test-scope';

/* Ties each real timer to the test that set it. No timer fires sooner or later for that. */

type TimerFunction = (...args: unknown[]) => unknown;

const globals = globalThis as unknown as Record<string, TimerFunction | undefined>;
const followers = new Map<string, { real: TimerFunction; follower: TimerFunction }>();

/** What to do when a timer is done, by its id. A frame's id can equal a timeout's. */
const endings = { timers: new Map<number, () => void>(), frames: new Map<number, () => void>() };
const rethrows = new WeakMap<TestScope, Set<() => void>>();

const nothing = (): void => {};

function endingsOf(kind: TimerKind): Map<number, () => void> {
  return kind === 'frame' ? endings.frames : endings.timers;
}

function end(kind: TimerKind, handle: unknown): void {
  const open = endingsOf(kind);
  const ending = open.size ? open.get(Number(handle)) : undefined;
  if (!ending) return;
  open.delete(Number(handle));
  ending();
}

/** Makes `rethrow` run once: in its timer, or when `reportRealRethrows` gets there first. */
function owe(rethrow: () => void, scope: TestScope): () => void {
  const owed = rethrows.get(scope) ?? new Set();
  rethrows.set(scope, owed.add(rethrow));
  return () => owed.delete(rethrow) && rethrow();
}

/** What an earlier test's timer starts must not land on the clock of the test that is running now. */
function liftFakeTimers(): () => void {
  const patches = new GlobalPatches();
  for (const [name, { follower }] of followers) {
    if (globals[name] !== follower) patches.replace(globals, name, () => follower);
  }
  return () => patches.restore();
}

function setFor(scope: TestScope, kind: TimerKind, set: TimerFunction, args: unknown[]): unknown {
  const [given, ...rest] = args as [TimerFunction, ...unknown[]];
  const callback = kind === 'timeout' && isRethrow(given, rest[0]) ? owe(given, scope) : given;
  const handle = set(
    function (this: unknown, ...values: unknown[]) {
      const run = (): unknown =>
        runInScope(scope, () =>
          asStep(areTimersSteps() ? step : undefined, () => callback.apply(this, values as [])),
        );
      const putClockBack = scope.isClosed ? liftFakeTimers() : undefined;
      try {
        if (listener?.around) listener.around(run);
        else run();
      } finally {
        putClockBack?.();
        if (kind !== 'interval') end(kind, handle);
      }
    },
    ...rest,
  );

  const isStep = areTimersSteps() && !isRaceCallback(args);
  const origin = isStep || scope.onRealTimer ? captureOrigin() : undefined;
  const delay = Number(rest[0]) || 0;
  const step = isStep ? { kind, delay, origin } : undefined;
  const listener = scope.onRealTimer?.(() => describeTimer({ kind, delay, origin }));
  const ending = listener?.done ?? (kind === 'frame' ? nothing : undefined);
  if (ending) endingsOf(kind).set(Number(handle), ending);
  return handle;
}

/** A proxy keeps what else is on the function, such as Node's promisified form. */
function follow(name: string, call: (real: TimerFunction, args: unknown[]) => unknown): void {
  const real = globals[name];
  if (!real || isRunnerFake(real)) return;
  const follower = new Proxy(real, {
    apply: (_, self, args) => call((...given) => Reflect.apply(real, self, given), args),
  });
  followers.set(name, { real, follower });
  if (name === 'setTimeout') noteRealSetTimeout(follower);
}

function swap(from: 'real' | 'follower', to: 'real' | 'follower'): void {
  for (const [name, forms] of followers)
    if (globals[name] === forms[from]) globals[name] = forms[to];
}

/** Starts to follow the real timers. */
export function followRealTimers(): void {
  if (followers.size) return resumeFollowingRealTimers();
  for (const [kind, set, clear] of TIMER_FUNCTIONS) {
    if (kind === 'immediate' || kind === 'idle') continue;
    follow(set, (real, args) => {
      const scope = scopeOfWork() ?? runningTest() ?? (betweenTests.onRealTimer && betweenTests);
      const isFollowed = scope && typeof args[0] === 'function' && !inZoneFakeAsync();
      return isFollowed ? setFor(scope, kind, real, args) : real(...args);
    });
    follow(clear, (real, args) => (end(kind, args[0]), real(...args)));
  }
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
  resumeFollowingRealTimers();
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
  return endings.frames.has(id);
}

/** Reports the errors that RxJS is about to throw from the real timers of a test. */
export function reportRealRethrows(scope: TestScope): void {
  const owed = rethrows.get(scope);
  for (const rethrow of owed ?? []) {
    owed!.delete(rethrow);
    reportRethrow(rethrow, scope);
  }
}
