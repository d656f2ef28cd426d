import { mockClock, settle, tickAsync } from 'zoneless-testing';
import { rejection } from '../support/errors';

// On Karma these hooks run for the specs of every file, so they act only when asked to.
let leakingClock;
afterEach(() => {
  const pending = leakingClock?.pending().length;
  leakingClock = undefined;
  if (pending) throw new Error(`The file's own afterEach found ${pending} timer.`);
});

it("MUST FAIL [leak]: the clock is still there for the file's own afterEach", () => {
  leakingClock = mockClock();
  setInterval(() => {}, 1000);
});

it('MUST FAIL [several]: each of several errors is shown', async () => {
  await settle();
  for (const nth of ['first', 'second']) void Promise.reject(new Error(`the ${nth} of two`));
});

describe('after a timeout, tests that share its helper', () => {
  let runs = 0;
  const setUp = async () => {
    await settle();
    mockClock();
    if (++runs === 1) await new Promise(() => {});
    await tickAsync(5);
  };
  for (const run of [1, 2, 3]) it(`go on: run ${run}`, setUp, 1000);
});

const { onTestFinished, onTestFailed } = globalThis as { onTestFinished?; onTestFailed? };

if (onTestFinished) {
  let attempts = 0;
  const retried = async () => {
    mockClock();
    if (++attempts === 1) await new Promise(() => {});
    await tickAsync(1);
    expect(attempts).toBe(2);
  };
  (it as unknown as (...args) => void)('passes on a retry', { retry: 1, timeout: 1000 }, retried);

  it('MUST FAIL [late hooks]: waits in its last hooks', async () => {
    mockClock();
    onTestFinished(async () => {
      setTimeout(() => JSON.parse('{'), 5);
      throw new Error(`onTestFinished saw a ${(await rejection(tickAsync(5))).name}`);
    });
    onTestFailed(async () => console.log('onTestFailed has', await settle().then(() => 'settled')));
  });
}
