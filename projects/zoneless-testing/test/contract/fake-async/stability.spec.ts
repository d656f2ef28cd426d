import { ApplicationRef, DestroyRef, NgZone } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { fakeAsync, tick, trackTimers, whenStable } from 'zoneless-testing';
import { stage } from '../../support/error-sources';
import { configureZoneless } from '../../support/testbed';

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** The fake time at which the promise resolves, in a list that is empty until then. */
function timeOf(promise: Promise<unknown>) {
  const [start, times] = [Date.now(), [] as number[]];
  void promise.then(() => times.push(Date.now() - start));
  return times;
}

/** Each runs `work` where zone.js had it inside NgZone, and gives the fixture. */
const PLACES = {
  constructor: (work) => stage(work),
  render(work) {
    const fixture = stage();
    let isDue = true;
    fixture.componentInstance.read.set(() => void (isDue && ((isDue = false), work())));
    fixture.detectChanges();
    return fixture;
  },
  'DOM listener'(work) {
    const fixture = stage();
    fixture.componentInstance.act = work;
    fixture.nativeElement.querySelector('button').click();
    return fixture;
  },
};

describe("inside fakeAsync, Angular's own whenStable", () => {
  for (const [name, place] of Object.entries(PLACES)) {
    it(`waits for chained timers from a ${name}`, fakeAsync(async () => {
      const fixture = place(() => sleep(100).then(() => sleep(50)));
      const ofFixture = timeOf(fixture.whenStable());
      const ofApplication = timeOf(TestBed.inject(ApplicationRef).whenStable());
      await tick(149);
      expect([fixture.isStable(), ...ofFixture, ...ofApplication]).toEqual([false]);
      await tick(500);
      expect([fixture.isStable(), ...ofFixture, ...ofApplication]).toEqual([true, 150, 150]);
    }));
  }

  it('waits for a timer that follows a promise', fakeAsync(async () => {
    const fixture = stage(async () => (await null, await null, sleep(30)));
    const times = timeOf(fixture.whenStable());
    await tick(100);
    expect(times).toEqual([30]);
  }));

  it("does not wait for the spec's timers, nor for those outside Angular", fakeAsync(async () => {
    const fixture = stage(() =>
      TestBed.inject(NgZone).runOutsideAngular(async () => (await null, sleep(10))),
    );
    void sleep(20);
    void Promise.resolve().then(() => sleep(30));
    const times = timeOf(fixture.whenStable());
    await tick(100);
    expect(times).toEqual([0]);
  }));

  it('resolves in the closing tick, or after it if an interval never ends', async () => {
    const seen: number[][] = [];
    for (const name of ['setTimeout', 'setInterval']) {
      await fakeAsync(
        () => void seen.push(timeOf(stage(() => globalThis[name](() => {}, 40)).whenStable())),
      )();
    }
    expect(seen).toEqual([[40], [40]]);
  });

  it('moves no time when the test awaits it', fakeAsync(async () => {
    const [start, fixture] = [Date.now(), stage(() => sleep(100))];
    await fixture.whenStable();
    await whenStable();
    expect(Date.now() - start).toBe(0);
  }));

  it('can be asked by a service that is being destroyed', fakeAsync(async () => {
    configureZoneless();
    const application = TestBed.inject(ApplicationRef);
    let times;
    TestBed.inject(DestroyRef).onDestroy(() => (times = timeOf(application.whenStable())));
    await tick();
    TestBed.resetTestingModule();
    await tick();
    expect(times).toEqual([0]);
  }));

  for (const wait of [(fixture) => fixture.whenStable(), whenStable]) {
    it(`flushes when asked to, through ${wait === whenStable ? 'ours' : 'the fixture'}`, fakeAsync(async () => {
      trackTimers({ flush: true });
      const start = Date.now();
      await wait(stage(() => sleep(100)));
      expect(Date.now() - start).toBe(100);
    }));
  }
});
