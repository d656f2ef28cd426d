import { inject, Injector, NgZone, runInInjectionContext, untracked } from '@angular/core';
import { fakeAsync, TestBed, tick } from '@angular/core/testing';
import { after } from './testing';

describe('a callback that is called at once', () => {
  it('ticks in an injection context', fakeAsync(() => {
    const timer = after(15);
    TestBed.runInInjectionContext(() => {
      const injector = inject(Injector);
      tick(5);
      runInInjectionContext(injector, () => untracked(() => tick(5)));
    });
    TestBed.inject(NgZone).runGuarded(() => tick(5));
    expect(timer.fired).toBe(true);
  }));

  it('fails: in an injection context, after a tick', fakeAsync(() => {
    TestBed.runInInjectionContext(() => {
      const timer = after(10);
      tick(9);
      expect(timer.fired).toBe(true);
    });
  }));
});
