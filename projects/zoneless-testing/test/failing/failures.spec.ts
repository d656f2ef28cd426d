import { fakeAsync, mockClock, settle, tick, tickAsync, waitForAsync } from 'zoneless-testing';
import { realDelay } from '../support/time';

// Half of these must fail. scripts/failing.mjs checks how many do, and what the runner prints.

const TIMEOUT_MS = 1000;

/** Two tests from one function, so that whichever runs first times out and the other follows it. */
function timeoutThenCheck(name, timesOut: (gate: Promise<void>) => unknown) {
  describe(name, () => {
    let release;
    const gate = new Promise<void>((resolve) => (release = resolve));
    const follows = async () => {
      expect(Date.now()).toBeGreaterThan(1e12);
      const clock = mockClock({ now: 0 });
      release();
      await realDelay(20);
      await tickAsync(1);
      expect(clock.now()).toBe(1);
    };
    const roles = [() => timesOut(gate), follows];
    for (const run of [1, 2]) it(`run ${run}`, () => roles.shift()!(), TIMEOUT_MS);
  });
}

timeoutThenCheck('a test with a mock clock that goes on after its timeout', async (gate) => {
  mockClock({ now: 0 });
  await gate;
  await tickAsync(5000);
});

timeoutThenCheck(
  'a fakeAsync test that goes on after its timeout',
  fakeAsync(async (gate) => {
    await gate;
    await tick(5000);
  }),
);

timeoutThenCheck('a test that times out while it moves the clock', async () => {
  mockClock({ now: 0 });
  setInterval(() => {}, 1);
  for (;;) await tickAsync(100_000);
});

timeoutThenCheck('a test that awaits a fake timer', async () => {
  mockClock({ now: 0 });
  await new Promise((resolve) => setTimeout(resolve, 4242));
});

timeoutThenCheck('a test that throws', () => {
  mockClock({ now: 0, driver: 'runner' });
  throw new Error('an ordinary failure');
});

describe('an afterEach that throws, so that Vitest skips the later ones', () => {
  let runs = 0;
  afterEach(() => {
    if (++runs === 1) throw new Error('a failing hook');
  });
  timeoutThenCheck('after a test with a mock clock', () => void mockClock({ now: 0 }));
});

let endless;
afterAll(() => clearInterval(endless));
timeoutThenCheck(
  'waitForAsync with an endless interval',
  waitForAsync(() => (endless = setInterval(() => {}, 77))),
);

timeoutThenCheck('a plain test that forgets an await', () => {
  settle();
});

timeoutThenCheck('a test that does not await its fakeAsync', () => {
  fakeAsync(() => realDelay(200))();
});

timeoutThenCheck('a timer that throws under autoTick', async () => {
  mockClock({ now: 0 }).autoTick();
  setTimeout(() => {
    throw new Error('thrown under autoTick');
  }, 10);
  await realDelay(100);
});

describe('a test that has its clock from a hook, and goes on after its timeout', () => {
  let clock;
  let release;
  let runs = 0;
  const gate = new Promise<void>((resolve) => (release = resolve));
  const follows = async () => {
    await realDelay(20);
    await tickAsync(1);
    expect(clock.now()).toBe(3);
  };
  beforeEach(async () => {
    clock = mockClock({ now: 0 });
    if (++runs === 2) release();
    await realDelay(20);
    await tickAsync(2);
  });
  afterEach(() => settle());

  // Whichever runs first times out.
  it(
    'run 1',
    async () => {
      if (runs === 2) return follows();
      await gate;
      await tickAsync(5000);
    },
    TIMEOUT_MS,
  );

  it(
    'run 2',
    async () => {
      if (runs === 2) return follows();
      await gate;
      await tickAsync(5000);
    },
    TIMEOUT_MS,
  );
});

afterAll(() => settle());
