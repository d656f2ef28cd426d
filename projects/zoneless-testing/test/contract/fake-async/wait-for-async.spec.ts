import { TestBed } from '@angular/core/testing';
import { _internals, mockClock, settle, waitForAsync } from 'zoneless-testing';
import { rejection } from '../../support/errors';
import { Label } from '../../support/label';
import { configureZoneless, textOf } from '../../support/testbed';
import { nativeAwaits, realDelay } from '../../support/time';

const failureOf = async (body) => (await rejection(waitForAsync(body)())).message;
const fail = () => {
  throw new Error('late assertion');
};

describe('waitForAsync', () => {
  beforeEach(() => configureZoneless());

  it('ends after the timers, frames and microtasks that were started inside it', async () => {
    const log: string[] = [];
    await waitForAsync(() => {
      const last = () => requestAnimationFrame(() => log.push('frame'));
      setTimeout(() => nativeAwaits(100, () => setTimeout(last, 5)), 5);
      clearTimeout(setTimeout(() => log.push('cleared'), 60_000));
    })();
    expect(log).toEqual(['frame']);
  });

  it('waits until an interval is cleared', async () => {
    let count = 0;
    await waitForAsync(() => {
      const interval = setInterval(() => ++count === 3 && clearInterval(interval), 2);
    })();
    expect(count).toBe(3);
  });

  it('waits for the promise that it is given, and passes this through', async () => {
    const context = { done: false };
    await waitForAsync(async function (this: typeof context) {
      await realDelay(5);
      this.done = true;
    }).call(context);
    expect(context.done).toBe(true);
  });

  it('runs a callback of fixture.whenStable()', async () => {
    let text;
    await waitForAsync(() => {
      const fixture = TestBed.createComponent(Label);
      fixture.whenStable().then(() => (text = textOf(fixture)));
    })();
    expect(text).toBe('first');
  });

  it('does not wait for a timer from before', async () => {
    let fired = false;
    const handle = setTimeout(() => (fired = true), 20_000);
    await waitForAsync(() => {})();
    clearTimeout(handle);
    expect(fired).toBe(false);
  });

  it('fails on the rejection of a timer that fires while it settles', async () => {
    const error = new Error('at the last moment');
    const test = waitForAsync(() => {
      const timer = setTimeout(() => {}, 1000);
      void _internals.nextTask().then(() => {
        setTimeout(() => Promise.reject(error));
        clearTimeout(timer);
      });
    });
    expect(await rejection(test())).toBe(error);
  });

  it('fails on an error in its function, a timer or a promise, and restores the timers', async () => {
    const before = setTimeout;
    expect(await failureOf(fail)).toBe('late assertion');
    expect(await failureOf(() => void setTimeout(fail, 2))).toBe('late assertion');
    expect(await failureOf(() => void Promise.resolve().then(fail))).toBe('late assertion');
    expect(await failureOf(() => void setTimeout(async () => fail(), 2))).toBe('late assertion');
    expect(setTimeout).toBe(before);
  });

  it('fails on a forgotten await', async () => {
    expect(await failureOf(() => void settle())).toContain('was not awaited');
  });

  it('leaves a clock that was installed inside it in place', async () => {
    const before = setTimeout;
    let clock;
    await waitForAsync(() => (clock = mockClock()))();
    setTimeout(() => {}, 5);
    expect(await clock.flush()).toBe(5);
    clock.restore();
    expect(setTimeout).toBe(before);
  });
});
