import { expect, vi } from 'vitest';
import { _runner } from 'zoneless-testing';

/* Vitest's pollers move its own fake timers by their interval between two looks. These move ours. */

type Poller = (look: (...args: unknown[]) => unknown, options?: unknown) => unknown;

const ORIGINAL = Symbol.for('zoneless-testing/vitest/poller');

function moveClockIn(owner: object, name: string): void {
  const current = Reflect.get(owner, name) as Poller & { [ORIGINAL]?: Poller };
  const original = current[ORIGINAL] ?? current;
  const poller: Poller = function (this: unknown, look, options) {
    if (typeof look !== 'function') return original.call(this, look, options);
    const given = typeof options === 'number' ? { timeout: options } : Object(options);
    const { interval = 50, timeout = 1000 } = given as { interval?: number; timeout?: number };
    let looks = 0;
    function lookLater(this: unknown, ...args: unknown[]): unknown {
      const run = (): unknown => look.apply(this, args);
      return _runner.lookUnderClock({ isFirst: looks++ === 0, interval, timeout, run });
    }
    return original.call(this, lookLater, options);
  };
  Reflect.set(owner, name, Object.assign(poller, { [ORIGINAL]: original }));
}

moveClockIn(vi, 'waitFor');
moveClockIn(vi, 'waitUntil');
// `expect.element` is built on it.
moveClockIn(expect, 'poll');
