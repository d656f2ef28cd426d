import { NgZone, provideZoneChangeDetection } from '@angular/core';
import { fakeAsync, TestBed, tick } from '@angular/core/testing';

describe('a file that is migrated in part', () => {
  let log: string[];
  const pause = () => tick(10);

  beforeEach(() => {
    log = [];
  });

  it('ticks inside a timer', fakeAsync(() => {
    setTimeout(() => log.push('late'), 15);
    setTimeout(() => {
      pause();
      log.push('paused');
    }, 10);
    tick(10);
    expect(log).toEqual(['late', 'paused']);
  }));

  it('fails: shares a helper with that test', fakeAsync(() => {
    setTimeout(() => log.push('late'), 11);
    pause();
    expect(log).toEqual(['late']);
  }));

  it('is about zones', () => {
    TestBed.configureTestingModule({ providers: [provideZoneChangeDetection()] });
    expect(TestBed.inject(NgZone).run(() => NgZone.isInAngularZone())).toBe(true);
  });

  it('is converted beside them', fakeAsync(() => {
    setTimeout(() => log.push('fired'), 10);
    tick(10);
    expect(log).toEqual(['fired']);
  }));
});
