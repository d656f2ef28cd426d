import type { GlobalPatches } from '../clock/global-patches';
import { callSites, captureOrigin, type EntryPoint } from '../clock/origin';
import { realClearTimeout, realSetTimeout } from '../clock/real-time';
import { privateApiError } from './private-api-error';

/*
 * Angular schedules a render by racing the global setTimeout against requestAnimationFrame. Under a
 * mock clock those callbacks are diverted here instead: the next wait runs them, or else a real
 * timer does. On the clock they would show as pending timers, and if the clock dropped them,
 * Angular would never schedule a render again.
 * https://github.com/angular/angular/blob/v22.3.4/packages/core/src/util/callback_scheduler.ts
 */

const RACE_FUNCTION = 'scheduleCallbackWithRafRace';
const RACE_CALLBACK = /^\(\)\s*=>\s*\{\s*callback\w*\(\);\s*cleanup\w*\(\);?\s*\}$/;
/**
 * Stack frames cost time, so a few are read first, and more only if a spy sits between Angular and
 * the clock.
 */
const CALLER_DEPTHS = [3, 12];

const diverted: (() => void)[] = [];
let realTimer: unknown;
let lastRaceText: string | undefined;
let frameFollows = false;
let timersPassedOn = 0;
let isRequesting = false;
let isBeingSettled = (): boolean => false;

/** Tells how to know that a wait is about to run the diverted renders, and to report their errors. */
export function leaveDivertedRendersTo(isSettling: () => boolean): void {
  isBeingSettled = isSettling;
}

/** Whether Angular has asked for a render that has not been run from here. */
export function hasDivertedRenders(): boolean {
  return diverted.length > 0;
}

/** Runs the diverted renders. One that Angular has cancelled since does nothing. */
export function runDivertedRenders(): void {
  for (let count = diverted.length; count > 0; count--) diverted.shift()?.();
}

function setRealTimer(): void {
  if (realTimer || !diverted.length) return;
  realTimer = realSetTimeout(() => {
    realTimer = undefined;
    try {
      if (!isBeingSettled()) runDivertedRenders();
    } finally {
      setRealTimer();
    }
  });
}

/** Whether the arguments of a timer are those of Angular's race. */
export function isRaceCallback(args: unknown[]): args is [() => void] {
  if (args.length !== 1 || typeof args[0] !== 'function') return false;
  const text = `${args[0]}`;
  // Each render asks twice, and comparing is cheaper than matching.
  if (text !== lastRaceText && !RACE_CALLBACK.test(text)) return false;
  lastRaceText = text;
  return true;
}

/** Whether the caller runs inside a request for a render of the TestBed's application. */
export function isRequestingRender(): boolean {
  return isRequesting;
}

function isCalledByAngular(entry: EntryPoint): boolean {
  for (const depth of CALLER_DEPTHS) {
    const sites = callSites(entry, depth);
    if (!sites.length) return !!captureOrigin().stack?.includes(RACE_FUNCTION);
    if (sites.some((site) => site.getFunctionName()?.startsWith(RACE_FUNCTION))) return true;
  }
  return false;
}

/**
 * Requests a render, and throws if Angular's timer lands on the clock, where it would look like the
 * test's own.
 */
export function checkRaceIsDiverted(requestRender: () => void): void {
  const [divertedBefore, passedBefore] = [diverted.length, timersPassedOn];
  isRequesting = true;
  try {
    requestRender();
  } finally {
    isRequesting = false;
  }
  if (diverted.length === divertedBefore && timersPassedOn > passedBefore) {
    throw privateApiError(`${RACE_FUNCTION} in its known form`);
  }
}

/** Keeps Angular's scheduling out of the timer functions that are now installed. */
export function divertRenders(patches: GlobalPatches): void {
  // An earlier test's timer would run this test's renders as that test's work.
  if (realTimer) realClearTimeout(realTimer);
  realTimer = undefined;
  setRealTimer();
  // Angular gets no handle, so it never tries to clear one.
  patches.intercept(globalThis, 'setTimeout', function divert(args, original) {
    frameFollows = false;
    if (!isRaceCallback(args) || !(isRequesting || isCalledByAngular(divert))) {
      // A spy on top may have wrapped Angular's callback, which is no fault of Angular's.
      if (globalThis.setTimeout === patched) timersPassedOn++;
      return original(args);
    }
    frameFollows = true;
    diverted.push(args[0]);
    setRealTimer();
    return undefined;
  });
  const patched = globalThis.setTimeout;
  patches.intercept(globalThis, 'requestAnimationFrame', (args, original) => {
    const isAngulars = frameFollows && isRaceCallback(args);
    frameFollows = false;
    return isAngulars ? undefined : original(args);
  });
}
