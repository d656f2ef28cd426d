import { NgZone } from '@angular/core';
import { fakeAsync, tick } from '@angular/core/testing';

const zone = new NgZone({});

describe('what is left behind when zone.js is dropped', () => {
  it('fails: ticks in a timer', fakeAsync(() => {
    setTimeout(() => tick(1));
    tick();
    expect(1).toBe(1);
  }));

  it('fails: is a function that ticks in a timer', fakeAsync(function () {
    setTimeout(() => tick(1));
    tick();
    expect(1).toBe(1);
  }));

  it('fails: uses the NgZone of the file', () => {
    expect(zone instanceof NgZone).toBe(true);
  });

  it('takes no other test with it', () => {
    expect(1).toBe(1);
  });
});
