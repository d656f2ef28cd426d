import { toTime } from '../arguments';
import { platformDelay } from '../clock/delays';
import type { GlobalPatches } from '../clock/global-patches';
import { captureOrigin, errorAt } from '../clock/origin';
import { isPlatformTimer } from '../clock/platform-timers';
import { findJasmine, findJest, findSinonSource, findVi } from '../clock/runner-clock';
import type { TimeSource } from '../clock/time-source';

const SETTERS = ['setTimeout', 'setInterval', 'setImmediate', 'requestAnimationFrame'];
const globals = globalThis as unknown as Record<string, (...args: unknown[]) => unknown>;

/** The functions that set timers, as they are now. */
export function timerSetters(): typeof globals {
  return Object.fromEntries(SETTERS.map((name) => [name, globals[name]!]));
}

/** Makes a runner's clock read delays as the platform does, and leave the platform's own timers alone. */
export function adaptRunnerClock(patches: GlobalPatches, real: typeof globals): void {
  for (const name of ['setTimeout', 'setInterval', 'setImmediate']) {
    patches.intercept(globals, name, (args, set) => {
      const hasDelay = name !== 'setImmediate' && args.length > 1;
      if (isPlatformTimer(patches.outermost(name), args[0], hasDelay && args[1]))
        return real[name]!.apply(globalThis, args);
      return set(hasDelay ? [args[0], platformDelay(args[1]), ...args.slice(2)] : args);
    });
  }
}

/** The runners, and Testing Library, know their fakes by the properties on them. */
export function copyMarksOf(fakes: Record<string, object | undefined>): void {
  for (const [name, fake] of Object.entries(fakes)) if (fake) Object.assign(globals[name]!, fake);
}

/**
 * Without Jest's fake timers, `jest.setSystemTime` only logs a warning. Each module has its own
 * `jest` object, so the call cannot be patched, and that warning is turned into an error instead.
 * https://github.com/jestjs/jest/blob/v30.4.2/packages/jest-fake-timers/src/modernFakeTimers.ts
 */
function refuseJestSystemTime(patches: GlobalPatches): void {
  patches.intercept(console, 'warn', (args, warn) => {
    const isJests = String(args[0]).startsWith('A function to advance timers was called');
    const origin = isJests ? captureOrigin() : undefined;
    if (!origin?.stack?.includes('.setSystemTime ')) return warn(args);
    throw errorAt(
      origin,
      "jest.setSystemTime() cannot set the built-in clock, because Jest's fake timers are off. " +
        'Call mockClock({ now }) before fakeAsync() starts, as in beforeEach, or use ' +
        "clock.setSystemTime(). With mockClock({ driver: 'runner' }), Jest's own call works.",
    );
  });
}

/**
 * The runners' own calls would put a frozen `Date` over that of `source`, and leave it there.
 * https://github.com/vitest-dev/vitest/blob/v4.1.11/packages/vitest/src/integrations/mock/timers.ts
 * https://github.com/jasmine/jasmine/blob/v6.3.0/src/core/Clock.js
 */
export function redirectSystemTime(patches: GlobalPatches, source: TimeSource): void {
  patches.intercept(findVi(), 'setSystemTime', (args, own, vi) => {
    if (findSinonSource()) return own(args);
    source.setSystemTime(toTime(new Date(args[0] as number), 'vi.setSystemTime()'));
    return vi;
  });
  patches.intercept(findJasmine()?.clock(), 'mockDate', ([date = new Date()]) =>
    source.setSystemTime(toTime(date, 'jasmine.clock().mockDate()')),
  );
  if (findJest()) refuseJestSystemTime(patches);
}
