import { provideZonelessChangeDetection } from '@angular/core';
import { nextTask } from '../../../src/clock/real-time';
import { create, measure, rows, type } from './search';

// The least that any library could do for this test: no clock but a stub for the one interval, no
// checks, and one task for each of its three waits.
measure('no library, and three tasks', async () => {
  const real = { setInterval, clearInterval };
  const realNow = Date.now;
  const start = realNow();
  let fire;
  const fixture = create(provideZonelessChangeDetection());
  const wait = () => (fixture.detectChanges(), nextTask());
  await wait();

  Object.assign(globalThis, { setInterval: (run) => ((fire = run), 1), clearInterval() {} });
  Date.now = () => start;
  type(fixture);
  await wait();
  expect(rows(fixture)).toBe(0);

  Date.now = () => start + 300;
  fire();
  Object.assign(globalThis, real);
  Date.now = realNow;
  await wait();
  expect(rows(fixture)).toBe(5);
});
