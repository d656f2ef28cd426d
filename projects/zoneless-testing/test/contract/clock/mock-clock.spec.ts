import { TestBed } from '@angular/core/testing';
import { mockClock, settle, tickAsync } from 'zoneless-testing';
import { here, rejection, thrown } from '../../support/errors';
import { Label } from '../../support/label';
import { configureZoneless, textOf } from '../../support/testbed';
import { realDelay, runnerTimers } from '../../support/time';

const NEW_YEAR = Date.UTC(2030, 0, 1);
const timeGlobals = () => [setTimeout, clearTimeout, setInterval, requestAnimationFrame, Date];

for (const driver of ['builtin', 'runner'] as const) {
  describe(`mockClock with the ${driver} driver`, () => {
    beforeEach(() => configureZoneless());

    it('starts at the given date, and moves it', async () => {
      const clock = mockClock({ driver, now: new Date(NEW_YEAR) });
      await clock.tick(1500);
      expect([clock.now(), Date.now(), new Date().getTime()]).toEqual(
        Array(3).fill(NEW_YEAR + 1500),
      );
    });

    it('sets the date without bringing a timer nearer', async () => {
      const clock = mockClock({ driver, now: 0 });
      let firedAt;
      setTimeout(() => (firedAt = Date.now()), 100);
      clock.setSystemTime(NEW_YEAR);
      await clock.tick(99);
      expect(firedAt).toBeUndefined();
      await clock.tick(1);
      expect(firedAt).toBe(NEW_YEAR + 100);
    });

    it("lists the spec's timers, the next first, and none of Angular's", async () => {
      const clock = mockClock({ driver });
      setInterval(() => {}, 70);
      setTimeout(() => {}, 50);
      await clock.tick(20);
      TestBed.createComponent(Label);
      expect(clock.pending().map(({ kind, delay, dueIn }) => [kind, delay, dueIn])).toEqual([
        ['timeout', 50, 30],
        ['interval', 70, 50],
      ]);
    });

    it('flushes nested timeouts, and lets an interval fire without running forever', async () => {
      const clock = mockClock({ driver });
      const log: string[] = [];
      setTimeout(() => setTimeout(() => log.push('nested'), 200), 100);
      setInterval(() => log.push('interval'), 400);
      expect(await clock.flush()).toBe(400);
      expect(log).toEqual(['nested', 'interval']);
    });

    it("lets Angular's fixture.whenStable() resolve without moving time", async () => {
      const clock = mockClock({ driver, now: 0 });
      const fixture = TestBed.createComponent(Label);
      await fixture.whenStable();
      fixture.componentInstance.text.set('second');
      await fixture.whenStable();
      expect([textOf(fixture), clock.now()]).toEqual(['second', 0]);
    });

    it('loses no render that is outstanding when it is installed or restored', async () => {
      const fixture = TestBed.createComponent(Label);
      const clock = mockClock({ driver });
      await fixture.whenStable();
      expect(textOf(fixture)).toBe('first');

      fixture.componentInstance.text.set('second');
      clock.restore();
      await fixture.whenStable();
      expect(textOf(fixture)).toBe('second');

      fixture.componentInstance.text.set('third');
      await fixture.whenStable();
      expect(textOf(fixture)).toBe('third');
    });

    it('moves by itself after autoTick, but not during settle', async () => {
      const clock = mockClock({ driver, now: 0 });
      clock.autoTick();
      const hour = new Promise((resolve) => setTimeout(resolve, 3_600_000));
      await settle();
      expect(clock.now()).toBe(0);
      await hour;
      expect(clock.now()).toBe(3_600_000);
    });

    it('puts the globals back, drops its timers, and can be restored twice', async () => {
      const before = timeGlobals();
      const clock = mockClock({ driver });
      let fired = false;
      setTimeout(() => (fired = true));
      clock[Symbol.dispose ?? Symbol.for('Symbol.dispose')]();
      clock.restore();
      expect(timeGlobals()).toEqual(before);
      await realDelay(5);
      expect(fired).toBe(false);
    });

    it('refuses a second install, names the first, and keeps it usable', async () => {
      const [clock, line] = [mockClock({ driver, now: 0 }), here()];
      const { message } = thrown(() => mockClock());
      expect(message).toContain('mockClock() cannot install a second clock');
      expect(message).toContain(line);
      await clock.tick(5);
      expect(Date.now()).toBe(5);
    });

    it('cannot move a later clock once restored', async () => {
      const old = mockClock({ driver });
      old.restore();
      const clock = mockClock({ driver, now: 0 });
      expect((await rejection(old.tick(5))).message).toContain('which has been restored');
      old.restore();
      expect([clock.now(), Date.now()]).toEqual([0, 0]);
    });

    it('rejects a tick whose clock is restored under it', async () => {
      const clock = mockClock({ driver });
      setTimeout(() => clock.restore(), 5);
      expect((await rejection(tickAsync(10))).message).toContain('The clock was restored while');
    });

    for (const run of [1, 2]) {
      it(`is restored after each test (${run} of 2)`, () => {
        expect(Date.now()).toBeGreaterThan(1000);
        mockClock({ driver, now: 0 });
      });
    }
  });
}

describe('mockClock', () => {
  it("lets the runner's own API work beside it with the runner driver", () => {
    const clock = mockClock({ driver: 'runner', now: 0 });
    let fired = false;
    setTimeout(() => (fired = true), 100);
    runnerTimers.advance(100);
    expect([fired, clock.now()]).toEqual([true, 100]);
  });

  it("refuses to install over the runner's clock", () => {
    runnerTimers.install();
    try {
      expect(thrown(() => mockClock()).message).toContain("the runner's fake timers are on");
    } finally {
      runnerTimers.uninstall();
    }
  });

  it("does not let the runner's clock be installed over it unnoticed", async () => {
    mockClock();
    const attempt = async () => {
      runnerTimers.install();
      try {
        await tickAsync(1);
      } finally {
        runnerTimers.uninstall();
      }
    };
    expect((await rejection(attempt())).message).toMatch(/on top of the clock|unable to install/);
  });

  it('names a timeout that flush can never finish', async () => {
    const clock = mockClock();
    let line = '';
    // prettier-ignore
    const poll = () => { line ||= here(); setTimeout(poll, 1000); };
    poll();
    const { message } = await rejection(clock.flush());
    expect(message).toContain('clock.flush() met an endless loop: 100000 new timers');
    expect(message).toContain(line);
  });

  it('refuses bad options, and installs nothing', () => {
    const before = timeGlobals();
    const messageFor = (options) => thrown(() => mockClock(options)).message;
    expect(messageFor({ now: new Date('soon') })).toContain('needs a valid Date or epoch');
    expect(messageFor({ now: '2030-01-01' })).toContain('but got "2030-01-01"');
    expect(messageFor({ driver: 'jest' })).toContain(
      'must be "builtin" or "runner", but is "jest"',
    );
    expect(messageFor(new Date())).toContain('mockClock() takes { now, driver }');
    expect(timeGlobals()).toEqual(before);
  });
});
