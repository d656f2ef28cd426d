import { flush, mockClock, tickAsync } from 'zoneless-testing';
import { allowedGrowth, TIMER_LOADS } from '../support/timer-loads';
import { compare } from './harness';

const FEW = 10_000;
const MANY = 100_000;

/** A short queue is filled several times: once would leave its garbage for the other contender to collect. */
function queuesOf(count, { run, firedShare }) {
  let clock;
  let fired;
  return {
    setUp: () => ((clock = mockClock()), (fired = 0)),
    async run() {
      for (let done = 0; done < MANY; done += count) {
        // A timer costs more for each frame of its call stack, so the first queue must not have more frames.
        await undefined;
        fired += await run(count, { clock, flush, tickAsync });
      }
      return MANY;
    },
    tearDown: () => (clock.restore(), expect(fired).toBe(MANY * firedShare)),
  };
}

describe('speed as the queue grows', () => {
  for (const [name, load] of Object.entries(TIMER_LOADS)) {
    it(`of ${name}`, async () => {
      const peer = 'the same with 10,000';
      await compare(
        `${name}: 100,000 pending, per timer`,
        { ours: queuesOf(MANY, load), [peer]: queuesOf(FEW, load) },
        { [peer]: allowedGrowth(FEW, MANY) },
      );
    }, 600_000);
  }
});
