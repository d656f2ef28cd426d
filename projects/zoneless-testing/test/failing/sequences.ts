import { fakeAsync, allowError, mockClock, settle, tickAsync } from 'zoneless-testing';
import { silenceConsoleErrors } from '../support/console';
import { ERROR_SOURCES, stage } from '../support/error-sources';
import { realDelay, runnerTimers } from '../support/time';

// Declares the tests that scripts/lib/error-plan.mjs has drawn. That script also checks their verdicts.

const STEPS = {
  settle: () => settle(),
  tick: () => tickAsync(2),
  render: () => (stage(), settle()),
  realTime: () => realDelay(1),
  microtask: () => Promise.resolve(),
};

const NEED_A_TICK = ['timer', 'async timer', 'render', 'effect'];

/** Each starts in a test, and calls `fail` in a real timer once a later test has begun. */
const LATE_SOURCES = {
  timer: (fail) => fail(),
  'async timer': async (fail) => fail(),
  subscriber: ERROR_SOURCES['subscriber'],
};

export function declareSequence(tests) {
  const leftovers = new Set<number>();
  let running;

  function leave(id, source, fail) {
    leftovers.add(id);
    const interval = setInterval(() => {
      if (running === id) return undefined;
      clearInterval(interval);
      leftovers.delete(id);
      return LATE_SOURCES[source](fail);
    }, 1);
  }

  describe('a sequence', () => {
    silenceConsoleErrors();
    afterAll(async () => {
      running = undefined;
      await realDelay(20);
      while (leftovers.size) await realDelay(20);
    });

    for (const { id, title, clock, steps, source, moment, allowed } of tests) {
      const fail = (): never => {
        throw new Error(`planted in ${id}.`);
      };
      const at = (now) => {
        if (now !== moment) return undefined;
        ERROR_SOURCES[source](fail);
        return NEED_A_TICK.includes(source) ? tickAsync(1) : undefined;
      };
      const body = async () => {
        for (const [index, step] of steps.entries()) {
          await at(index);
          await STEPS[step]();
        }
        expect(running).toBe(id);
        await at('last line');
      };

      describe(`number ${id}, under ${clock}`, () => {
        beforeEach(() => {
          running = id;
          if (allowed) allowError(`planted in ${id}.`);
          if (moment === 'after its end') leave(id, source, fail);
          if (clock === 'builtin' || clock === 'runner') mockClock({ driver: clock });
          if (clock === 'its own clock') runnerTimers.install();
          return at('beforeEach');
        });
        afterEach(async () => {
          try {
            // Beside zone.js, this wait is also what marks the test as migrated.
            await settle();
            await at('afterEach');
            if (clock === 'its own clock') await settle();
          } finally {
            if (clock === 'its own clock') runnerTimers.uninstall();
          }
        });
        it(title, clock === 'fakeAsync' ? fakeAsync(body) : body);
      });
    }
  });
}
