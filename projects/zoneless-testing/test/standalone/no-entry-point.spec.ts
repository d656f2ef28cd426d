import { TestBed } from '@angular/core/testing';
import {
  allowError,
  fakeAsync,
  mockClock,
  tick,
  tickAsync,
  trackTimers,
  waitForAsync,
} from 'zoneless-testing';
import { warningsOf } from '../support/console';
import { rejection, thrown } from '../support/errors';
import { Label } from '../support/label';
import { configureZoneless, textOf } from '../support/testbed';
import { realDelay } from '../support/time';

describe("without the runner's entry point", () => {
  for (const driver of ['builtin', 'runner'] as const) {
    it(`the ${driver} driver works`, async () => {
      configureZoneless();
      const clock = mockClock({ driver });
      const fixture = TestBed.createComponent(Label);
      setTimeout(() => fixture.componentInstance.text.set('late'), 1000);
      await tickAsync(1000);
      clock.restore();
      expect(textOf(fixture)).toBe('late');
    });
  }

  it('fakeAsync sees a forgotten await', async () => {
    expect((await rejection(fakeAsync(() => void tick())())).message).toContain('was not awaited');
  });

  for (const [name, wrap] of Object.entries<typeof waitForAsync>({
    fakeAsync: (fn) => fakeAsync(fn) as never,
    waitForAsync,
  })) {
    it(`${name} fails on an unhandled rejection`, async () => {
      const test = wrap(() => void Promise.reject(new Error('nobody caught this')));
      expect((await rejection(test())).message).toBe('nobody caught this');
    });
  }

  it('fakeAsync refuses nesting after an await', async () => {
    const outer = fakeAsync(async () => {
      await tick();
      await fakeAsync(() => {})();
    });
    expect((await rejection(outer())).message).toContain('can not be nested');
  });

  it('trackTimers holds until the TestBed is reset', async () => {
    const isStableBesideATimer = async () => {
      configureZoneless();
      const fixture = TestBed.createComponent(Label);
      await tickAsync();
      const timer = setTimeout(() => {}, 60_000);
      const isStable = fixture.isStable();
      clearTimeout(timer);
      TestBed.resetTestingModule();
      return isStable;
    };
    trackTimers();
    TestBed.resetTestingModule();
    expect([await isStableBesideATimer(), await isStableBesideATimer()]).toEqual([false, true]);
  });

  it('allowError says what it needs', () => {
    expect(thrown(() => allowError('x')).message).toContain("Import 'zoneless-testing/jasmine'");
  });

  it('a fakeAsync that never finished makes way for the next', async () => {
    const failure = rejection(fakeAsync(() => new Promise(() => {}))());
    expect(await fakeAsync(() => tick(5).then(() => 'ran'))()).toBe('ran');
    expect((await failure).message).toContain('If the outer test timed out, that is the cause.');
  });

  // A browser has no async context that could tell the two apart.
  if (!('process' in globalThis)) return;

  it("and cannot move the next one's clock", async () => {
    let release;
    const gate = new Promise((resolve) => (release = resolve));
    const stuck = fakeAsync(async () => {
      await gate;
      await tick(5000);
    });
    const next = fakeAsync(async () => {
      const start = Date.now();
      release();
      await realDelay(10);
      expect(Date.now()).toBe(start);
    });
    const failure = rejection(stuck());
    expect((await warningsOf(next))[0]).toContain('was stopped: its test has timed out');
    expect((await failure).message).toContain('If the outer test timed out, that is the cause.');
  });
});
