import {
  ErrorHandler,
  NgZone,
  provideZoneChangeDetection,
  provideZonelessChangeDetection,
} from '@angular/core';
import { TestBed, fakeAsync as zoneFakeAsync, tick as zoneTick } from '@angular/core/testing';
import {
  fakeAsync,
  flush,
  mockClock,
  settle,
  tick,
  tickAsync,
  waitForAsync,
  whenStable,
} from 'zoneless-testing';
import { warningsOf } from '../support/console';
import { rejection, thrown } from '../support/errors';
import { textOf } from '../support/testbed';
import { nativeAwaits, realDelay } from '../support/time';
import { Toast } from '../support/toast';

const silentErrors = { provide: ErrorHandler, useValue: { handleError: () => {} } };
const inNgZone = (work) => TestBed.inject(NgZone).run(work);
const breakTimer = () => {
  throw new Error('broken timer');
};

const modes = {
  zoneless: () => provideZonelessChangeDetection(),
  zone: () => provideZoneChangeDetection(),
  'coalescing zone': () =>
    provideZoneChangeDetection({ eventCoalescing: true, runCoalescing: true }),
};

for (const [mode, provide] of Object.entries(modes)) {
  describe(`with zone.js loaded and ${mode} change detection`, () => {
    // Angular warns of zoneless change detection beside zone.js.
    beforeEach(async () => {
      await warningsOf(() =>
        TestBed.configureTestingModule({ providers: [provide(), silentErrors] }),
      );
    });

    it('fakeAsync controls the time of a component', fakeAsync(async () => {
      const fixture = TestBed.createComponent(Toast);
      inNgZone(() => setTimeout(() => fixture.componentInstance.text.set('late'), 1000));
      await tick(999);
      await settle(fixture);
      expect(textOf(fixture)).toBe('first');
      await tick(1);
      await settle(fixture);
      expect(textOf(fixture)).toBe('late');
    }));

    it(
      "Angular's own fakeAsync works beside it",
      zoneFakeAsync(() => {
        const fixture = TestBed.createComponent(Toast);
        fixture.autoDetectChanges();
        setTimeout(() => fixture.componentInstance.text.set('late'), 1000);
        zoneTick(1000);
        expect(textOf(fixture)).toBe('late');
      }),
    );

    it("leaves none of Angular's scheduling in the queue", async () => {
      const clock = mockClock();
      const fixture = TestBed.createComponent(Toast);
      fixture.autoDetectChanges();
      inNgZone(() => fixture.componentInstance.text.set('second'));
      fixture.componentInstance.text.set('third');
      expect(clock.pending()).toEqual([]);
      await fixture.whenStable();
      expect(textOf(fixture)).toBe('third');
    });

    it('drains promises of both kinds between timers', fakeAsync(async () => {
      const log: string[] = [];
      const native = () => new Promise<void>((resolve) => nativeAwaits(20, resolve));
      setTimeout(() =>
        Promise.resolve()
          .then(native)
          .then(native)
          .then(() => log.push('chain')),
      );
      setTimeout(() => log.push('second'));
      await flush();
      expect(log).toEqual(['chain', 'second']);
    }));

    it("rejects a tick once with a timer's error", fakeAsync(async () => {
      TestBed.createComponent(Toast);
      inNgZone(() => setTimeout(breakTimer, 5));
      expect((await rejection(tick(10))).message).toBe('broken timer');
    }));

    it('fails on an unhandled rejection', async () => {
      TestBed.createComponent(Toast);
      const test = fakeAsync(
        () => void inNgZone(() => Promise.reject(new Error('nobody caught this'))),
      );
      const failure = await rejection(test());
      expect(failure.message).toContain('nobody caught this');
    });

    it('waitForAsync waits for a timer, and fails on its error', async () => {
      let fired = false;
      await waitForAsync(() => inNgZone(() => setTimeout(() => (fired = true), 5)))();
      expect(fired).toBe(true);
      const failing = waitForAsync(() => inNgZone(() => setTimeout(breakTimer)));
      expect((await rejection(failing())).message).toBe('broken timer');
    });
  });
}

describe('with zone change detection', () => {
  beforeEach(
    () => void TestBed.configureTestingModule({ providers: [provideZoneChangeDetection()] }),
  );

  it('runs a fake timer in the NgZone that set it, and whenStable waits for it', async () => {
    mockClock();
    const fixture = TestBed.createComponent(Toast);
    fixture.autoDetectChanges();
    inNgZone(() => setTimeout(() => (fixture.componentInstance.plain = 'plain'), 60_000));
    expect(fixture.isStable()).toBe(false);
    await whenStable(fixture);
    expect(textOf(fixture)).toBe('first plain');
  });

  it('lets NgZone become stable when the clock is restored', async () => {
    const clock = mockClock();
    const fixture = TestBed.createComponent(Toast);
    inNgZone(() => setInterval(() => {}, 10));
    clock.restore();
    await whenStable(fixture);
    expect(fixture.isStable()).toBe(true);
  });
});

describe('with a listener for rejectionhandled, as Jasmine 6 has', () => {
  const listener = () => {};
  beforeEach(() => addEventListener('rejectionhandled', listener));
  afterEach(() => removeEventListener('rejectionhandled', listener));

  it("reports a timer's error to its tick alone", fakeAsync(async () => {
    setTimeout(breakTimer, 5);
    expect((await rejection(tick(10))).message).toBe('broken timer');
    await realDelay(20);
    await tick();
  }));

  it("reports a timer's error to tickAsync alone", async () => {
    mockClock();
    setTimeout(breakTimer, 5);
    expect((await rejection(tickAsync(10))).message).toBe('broken timer');
    await realDelay(20);
  });
});

describe("inside Angular's own fakeAsync", () => {
  it(
    'each call says to change the import',
    zoneFakeAsync(() => {
      for (const call of [tick, tickAsync, settle, mockClock, fakeAsync(() => {})]) {
        expect(thrown(() => call()).message).toContain("Import fakeAsync from 'zoneless-testing'.");
      }
    }),
  );
});
