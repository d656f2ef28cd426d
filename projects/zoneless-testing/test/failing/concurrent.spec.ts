import { mockClock, settle, tickAsync } from 'zoneless-testing';
import { thrown } from '../support/errors';

// In a file of their own, because Jest 29 runs them beside all other tests of the file.

const { concurrent } = it as unknown as { concurrent? };

it('a test that is not concurrent waits too', () => tickAsync(1).then());

if (concurrent) {
  describe('concurrent tests', () => {
    for (const ms of [5, 80]) concurrent(`wait ${ms} ms of real time`, () => tickAsync(ms).then());
    concurrent('MUST FAIL [concurrent await]: forgets an await', async () => void settle());
    concurrent('MUST FAIL [concurrent error]: leaves a rejection', async () => {
      await tickAsync(10);
      void Promise.reject(new Error('among concurrent tests'));
    });

    let install, finishCheck;
    const checked = new Promise((resolve) => (finishCheck = resolve));
    const installed = new Promise((resolve) => (install = resolve));
    concurrent('have one fake clock', async () => {
      const clock = mockClock({ now: 0 });
      install();
      await checked;
      expect(clock.now()).toBe(0);
    });
    concurrent('keep real time beside it, and are refused a second', async () => {
      await installed;
      expect(thrown(mockClock).message).toMatch(
        /the concurrent test ".*have one fake clock" has the one of mockClock\(\) at .*Remove `concurrent`/,
      );
      expect(Date.now()).toBeGreaterThan(1e12);
      await new Promise((resolve) => setTimeout(resolve, 1));
      await tickAsync(1);
      finishCheck();
    });
  });
}
