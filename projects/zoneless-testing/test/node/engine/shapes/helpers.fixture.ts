import * as angular from '@angular/core/testing';
import {
  discardPeriodicTasks,
  fakeAsync,
  flush as runAll,
  flushMicrotasks,
  tick,
} from '@angular/core/testing';
import {
  advance,
  advanceTwice,
  after,
  drainAll,
  microtasks,
  prepare,
  skip,
  Stopwatch,
} from './testing';
import { twoLaps } from './testing/flows';
import drain from './testing/time';
import * as time from './testing/time';

describe('ticks and helpers', () => {
  it('ticks directly', fakeAsync(() => {
    const timer = after(100);
    tick(99);
    expect(timer.fired).toBe(false);
    tick(1);
    expect(timer.fired).toBe(true);
  }));

  it('fails: ticks too little', fakeAsync(() => {
    const timer = after(100);
    tick(99);
    expect(timer.fired).toBe(true);
  }));

  it(
    'follows aliases, namespaces and re-exports',
    angular.fakeAsync(() => {
      let steps = 0;
      Promise.resolve().then(() => steps++);
      flushMicrotasks();
      Promise.resolve().then(() => steps++);
      microtasks();
      expect(steps).toBe(2);
      after(30);
      angular.tick(10);
      expect(runAll() + 1).toBe(21);
    }),
  );

  it('spreads through functions, arrows and a barrel', fakeAsync(() => {
    const timer = after(40);
    advance(10);
    expect(advanceTwice(5).toFixed()).toBe('10');
    skip(10);
    time.advance(9);
    expect(timer.fired).toBe(false);
    expect(drain().elapsed).toBe(1);
    expect(drainAll().elapsed).toBe(0);
  }));

  it('spreads through methods and static methods', fakeAsync(() => {
    const timer = after(50);
    Stopwatch.wait(20);
    expect(twoLaps()).toBe(30);
    expect(timer.fired).toBe(true);
  }));

  it('fails: a helper three deep ticks too far', fakeAsync(() => {
    const timer = after(30);
    twoLaps();
    expect(timer.fired).toBe(false);
  }));

  it('ticks on a flag', fakeAsync(() => {
    const timer = after(10);
    expect(prepare(true)).toBe('ready');
    expect(timer.fired).toBe(true);
  }));

  it('shares that helper with a plain test', () => {
    expect(prepare(false).length).toBe(5);
  });

  describe('held in variables', () => {
    let wait: (ms: number) => number;
    const tools = {
      pause: (ms: number) => tick(ms),
      rest(ms: number) {
        tick(ms);
      },
    };
    const setup = () => {
      const step = () => tick(5);
      tick(5);
      return { step, value: 1 };
    };
    let context: ReturnType<typeof setup>;

    beforeEach(() => {
      wait = (ms) => {
        tick(ms);
        return ms;
      };
    });

    it('calls them by every route', fakeAsync(() => {
      const timer = after(40);
      expect(wait(5) * 2).toBe(10);
      tools.pause(5);
      tools['rest'](5);
      advance.call(null, 5);
      context = setup();
      const { step } = context;
      step();
      context.step();
      expect(timer.fired).toBe(false);
      const later = tick;
      later(5);
      expect(timer.fired).toBe(true);
    }));
  });

  it('calls an override through its base', fakeAsync(() => {
    class Idle {
      run(): number {
        return 0;
      }
    }
    class Busy extends Idle {
      override run(): number {
        return runAll();
      }
    }
    const both: Idle[] = [new Idle(), new Busy()];
    after(7);
    let total = 0;
    for (const each of both) total += each.run();
    expect(total).toBe(7);
  }));

  it('leaves lookalikes alone', fakeAsync(() => {
    const request = { flush: () => 'flushed', tick: () => 'ticked' };
    const flush = () => 'local';
    expect([request.flush(), request.tick(), flush()]).toEqual(['flushed', 'ticked', 'local']);
  }));

  it('discards intervals', fakeAsync(() => {
    let count = 0;
    setInterval(() => count++, 10);
    tick(25);
    discardPeriodicTasks();
    expect(count).toBe(2);
  }));
});
