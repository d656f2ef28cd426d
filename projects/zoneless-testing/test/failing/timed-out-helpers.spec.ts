import { fakeAsync, mockClock, settle, tick, tickAsync } from 'zoneless-testing';
import { realDelay } from '../support/time';

// In each pair, the first to run times out inside a helper, which resumes during the second. Nothing that
// the test itself has written is then on the stack.

const TIMEOUT_MS = 1000;

function pair(name, timesOut: (gate: Promise<void>) => unknown, where = 'test') {
  describe(name, () => {
    let clock;
    let release;
    let runs = 0;
    const gate = new Promise<void>((resolve) => (release = resolve));
    const follows = async () => {
      release();
      await realDelay(20);
      await tickAsync(1);
      expect(clock.now()).toBe(1);
    };
    beforeEach(() => {
      clock = mockClock({ now: 0 });
      return ++runs === 1 && where === 'hook' ? timesOut(gate) : undefined;
    }, TIMEOUT_MS);
    afterEach(() => settle());
    const test = () => (runs === 2 ? follows() : where === 'test' ? timesOut(gate) : undefined);
    it('run 1', test, TIMEOUT_MS);
    it('run 2', test, TIMEOUT_MS);
  });
}

async function tickAfter(gate) {
  await gate;
  await tickAsync(5000);
}

const tickLater = () => tick(5000);

pair('a helper whose promise the test returns', tickAfter);
pair('a helper that is a promise callback', (gate) => gate.then(tickLater));
pair('a helper inside fakeAsync', fakeAsync(tickAfter));
pair('a helper among others', (gate) => Promise.all([tickAfter(gate), realDelay(1)]));
pair('a helper in a hook', tickAfter, 'hook');

afterAll(() => settle());
