import { mockClock } from 'zoneless-testing';
import { thrown } from '../support/errors';
import { heapUsed } from '../support/heap';
import { allowedGrowth } from '../support/timer-loads';

const realNow = Date.now;
const nothing = () => {};

/** When a second real timer is due, Node runs microtasks two frames deeper. Each timer would hold those: 128 bytes. */
const isBetweenRealTimers = () => new Error().stack!.includes('runNextTicks');

async function bytesPerTimer(count) {
  const clock = mockClock();
  let before;
  do before = await heapUsed();
  while (isBetweenRealTimers());
  for (let index = 0; index < count; index++) {
    setTimeout(nothing, index);
    clearTimeout(setTimeout(nothing, index));
  }
  const bytes = ((await heapUsed()) - before) / count;
  expect(clock.pending().length).toBe(count);
  clock.restore();
  return bytes;
}

describe('pending timers', () => {
  it('take no more memory each at 100,000 than n log n allows', async () => {
    // The first round pays what is paid once: 57 MB on Karma's webpack builder.
    await bytesPerTimer(100);
    const [few, many] = [await bytesPerTimer(10_000), await bytesPerTimer(100_000)];
    console.log(
      `A timer takes ${few.toFixed()} bytes among 10,000, ${many.toFixed()} among 100,000.`,
    );
    expect(Math.min(few, many)).toBeGreaterThan(0);
    // A timer cannot cost less in a longer queue. If it seems to, something else was weighed, which hides any growth.
    expect(many / few).toBeGreaterThan(0.8);
    expect(many / few).toBeLessThan(allowedGrowth(10_000, 100_000));
  }, 600_000);

  it('are refused past their limit, before memory runs out', () => {
    const clock = mockClock();
    const start = realNow();
    const error = thrown(() => {
      for (;;) setTimeout(nothing, 1000);
    });
    console.log(`Refused after ${realNow() - start} ms.`);
    expect(error.message).toContain('holds 250000 timers, which is its limit');
    expect(clock.pending().length).toBe(250_000);
  }, 600_000);
});
