// @vitest-environment jsdom
import '@angular/compiler';
import { Session } from 'node:inspector/promises';
import { setFlagsFromString } from 'node:v8';
import { afterAll, expect, it, vi } from 'vitest';
import { registerFakeTimersApi } from '../../../src/clock/runner-clock';
import { allowedGrowth, setDelays, TIMER_LOADS } from '../../support/timer-loads';

/* Counts work and does not time it, so the machine has no say. `npm run bench` times the same loads. */

const LIBRARY = /zoneless-testing\/src\//;

// V8 misses calls in optimised code, and counts blocks only in what it compiles from here on.
setFlagsFromString('--no-turbofan --no-maglev');
const profiler = new Session();
profiler.connect();
await profiler.post('Profiler.enable');
await profiler.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
const { flush, mockClock, tickAsync } = await import('../../../src/public-api');
afterAll(() => profiler.disconnect());

/** Each block's length times its runs. A sum of runs alone would vary with the blocks that V8 merges. */
function charactersRun({ ranges }) {
  let total = 0;
  const outer: typeof ranges = [];
  for (const range of ranges) {
    while (outer.at(-1)?.endOffset <= range.startOffset) outer.pop();
    total += (range.count - (outer.at(-1)?.count ?? 0)) * (range.endOffset - range.startOffset);
    outer.push(range);
  }
  return total;
}

/** How much of the library's code has run since the last call. */
async function takeWork() {
  const { result } = await profiler.post('Profiler.takePreciseCoverage');
  const functions = result.filter(({ url }) => LIBRARY.test(url)).flatMap((file) => file.functions);
  return functions.reduce((sum, each) => sum + charactersRun(each), 0);
}

async function workPerTimer({ run, firedShare }, count, driver) {
  using clock = mockClock({ driver });
  await takeWork();
  expect(await run(count, { clock, flush, tickAsync })).toBe(count * firedShare);
  return (await takeWork()) / count;
}

async function expectGrowthWithinBound(load, driver) {
  // The small sizes come first, so that a quadratic walk fails in seconds.
  for (const few of [100, 10_000]) {
    const workAmongFew = await workPerTimer(load, few, driver);
    const growth = (await workPerTimer(load, 10 * few, driver)) / workAmongFew;
    expect(growth).toBeLessThan(allowedGrowth(few, 10 * few));
  }
}

it.for(Object.keys(TIMER_LOADS))('does no more work than n log n allows in %s', (name) =>
  expectGrowthWithinBound(TIMER_LOADS[name], 'builtin'),
);

it("does not search the runner's clock at each interval that flush() fires", () => {
  registerFakeTimersApi({ vi });
  const run = async (count) => {
    let fired = 0;
    setDelays(count, () => fired++);
    setTimeout(() => {}, count + 1);
    await flush(Infinity);
    return fired;
  };
  return expectGrowthWithinBound({ run, firedShare: 1 }, 'runner');
});
