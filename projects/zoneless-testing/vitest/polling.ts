import { expect, vi } from 'vitest';
import { _runner } from 'zoneless-testing';

/*
 * Vitest's pollers move its own fake timers by their interval between two attempts. These move ours.
 * https://github.com/vitest-dev/vitest/blob/v4.1.11/packages/vitest/src/integrations/wait.ts
 * https://github.com/vitest-dev/vitest/blob/v4.1.11/packages/vitest/src/integrations/chai/poll.ts
 */

type Poller = (look: (...args: unknown[]) => unknown, options?: unknown) => unknown;

const ORIGINAL = Symbol.for('zoneless-testing/vitest/poller');

interface Timing {
  interval?: number;
  timeout?: number;
}

/** The `expect.poll` of Vitest's configuration, which has no public way to be read. */
function configuredPolling(): Timing | undefined {
  const { __vitest_worker__: worker } = globalThis as {
    __vitest_worker__?: { config: { expect?: { poll?: Timing } } };
  };
  return worker?.config.expect?.poll;
}

function moveClockIn(owner: object, name: string, defaults?: () => Timing | undefined): void {
  const current = Reflect.get(owner, name) as Poller & { [ORIGINAL]?: Poller };
  const original = current[ORIGINAL] ?? current;
  const poller: Poller = function (this: unknown, look, options) {
    if (typeof look !== 'function') return original.call(this, look, options);
    const given = typeof options === 'number' ? { timeout: options } : Object(options);
    const { interval = defaults?.()?.interval ?? 50, timeout = defaults?.()?.timeout ?? 1000 } =
      given as Timing;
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
moveClockIn(expect, 'poll', configuredPolling);
