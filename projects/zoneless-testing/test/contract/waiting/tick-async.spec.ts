import { TestBed } from '@angular/core/testing';
import { mockClock, settle, tickAsync } from 'zoneless-testing';
import { here, rejection } from '../../support/errors';
import { Label } from '../../support/label';
import { configureZoneless, textOf } from '../../support/testbed';
import { nativeAwaits, underEachClock } from '../../support/time';

describe('tickAsync', () => {
  beforeEach(() => configureZoneless());

  underEachClock(() => {
    it('renders the write of a timer at 1000 ms after 1000 ms, and not after 999', async () => {
      const fixture = TestBed.createComponent(Label);
      setTimeout(() => fixture.componentInstance.text.set('late'), 1000);
      await tickAsync(999);
      expect(textOf(fixture)).toBe('first');
      await tickAsync(1);
      expect(textOf(fixture)).toBe('late');
    });

    it('renders between two timers of the same instant', async () => {
      const fixture = TestBed.createComponent(Label);
      let seen;
      setTimeout(() => fixture.componentInstance.text.set('between'), 10);
      setTimeout(() => (seen = textOf(fixture)), 10);
      await tickAsync(10);
      expect(seen).toBe('between');
    });

    it('finishes promise chains of any depth between timers', async () => {
      const log: string[] = [];
      setTimeout(() => nativeAwaits(10_000, () => log.push('chain')), 5);
      setTimeout(() => log.push('second'), 5);
      await tickAsync(5);
      expect(log).toEqual(['chain', 'second']);
    });

    it('fires a timer that a promise sets during the tick', async () => {
      let fired = false;
      setTimeout(() => nativeAwaits(10, () => setTimeout(() => (fired = true), 5)), 5);
      await tickAsync(10);
      expect(fired).toBe(true);
    });

    it('repeats an interval, and honours a clear from a timer of the same instant', async () => {
      let count = 0;
      setTimeout(() => clearInterval(interval), 30);
      const interval = setInterval(() => count++, 10);
      await tickAsync(100);
      expect(count).toBe(2);
    });

    it("rejects with a timer's error, and keeps the later timers", async () => {
      let fired = false;
      setTimeout(() => {
        throw new Error('broken timer');
      }, 10);
      setTimeout(() => (fired = true), 10);
      expect((await rejection(tickAsync(50))).message).toBe('broken timer');
      expect(fired).toBe(false);
      await tickAsync();
      expect(fired).toBe(true);
    });

    it('is not what settle does: that fires no timer', async () => {
      let fired = false;
      setTimeout(() => (fired = true));
      await settle();
      expect(fired).toBe(false);
    });

    for (const bad of [-1, NaN, Infinity, '5', null]) {
      it(`refuses ${bad} and stays usable`, async () => {
        let fired = false;
        setTimeout(() => (fired = true), 1);
        const { message } = await rejection(tickAsync(bad as number));
        expect(message).toContain('tickAsync() needs a finite number of milliseconds, 0 or more');
        expect(fired).toBe(false);
        await tickAsync(1);
        expect(fired).toBe(true);
      });
    }
  });

  describe('with no clock', () => {
    it('lets a zero-delay timer that was queued before it fire, and renders its write', async () => {
      const fixture = TestBed.createComponent(Label);
      setTimeout(() => fixture.componentInstance.text.set('soon'));
      await tickAsync();
      expect(textOf(fixture)).toBe('soon');
    });

    it('waits real time', async () => {
      let fired = false;
      setTimeout(() => (fired = true), 20);
      await tickAsync(20);
      expect(fired).toBe(true);
    });

    it('refuses a wait that a real timer cannot hold', async () => {
      expect((await rejection(tickAsync(2 ** 31))).message).toContain('Call mockClock() first');
    });
  });

  it('names an endless zero-delay loop, and leaves the clock usable', async () => {
    const clock = mockClock();
    let line = '';
    let handle;
    // prettier-ignore
    const loop = () => { line ||= here(); handle = setTimeout(loop); };
    loop();
    const { message } = await rejection(tickAsync(1));
    expect(message).toContain('tickAsync() met an endless loop: 100000 timers, which is the limit');
    expect(message).toContain(line);

    clearTimeout(handle);
    const before = clock.now();
    await tickAsync(5);
    expect(clock.now() - before).toBe(5);
  });

  it('runs a day of one-second ticks', async () => {
    mockClock();
    let count = 0;
    setInterval(() => count++, 1000);
    await tickAsync(24 * 60 * 60 * 1000);
    expect(count).toBe(86_400);
  });
});
