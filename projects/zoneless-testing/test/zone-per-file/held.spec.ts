import { Component, ErrorHandler, NgZone } from '@angular/core';
import { fakeAsync, TestBed, tick, waitForAsync } from '@angular/core/testing';
import { keepOnZone, mockClock, tickAsync } from 'zoneless-testing';

class Plain {}
Component({ template: `{{ 'shown' }}` })(Plain);

const hasRealZone = () => TestBed.inject(NgZone) instanceof NgZone;

describe('a file with a test that is kept on zone.js', () => {
  keepOnZone("has Angular's fakeAsync");
  it("has Angular's fakeAsync", fakeAsync(() => {
    const fixture = TestBed.createComponent(Plain);
    let isInZone = false;
    fixture.ngZone!.run(() => setTimeout(() => (isInZone = NgZone.isInAngularZone()), 500));
    tick(500);
    expect([isInZone, fixture.nativeElement.textContent]).toEqual([true, '']);
  }));

  keepOnZone('has it in row %s');
  it.each([1, 2])(
    'has it in row %s',
    fakeAsync(() => {
      tick(1);
      expect(hasRealZone()).toBe(true);
    }),
  );

  keepOnZone("has Angular's waitForAsync");
  it("has Angular's waitForAsync", waitForAsync(() => {
    setTimeout(() => expect(hasRealZone()).toBe(true), 1);
  }));

  keepOnZone('has errors logged, and not rethrown');
  it('has errors logged, and not rethrown', () => {
    const { error } = console;
    const logged: unknown[] = [];
    console.error = (...args) => void logged.push(args[1]);
    try {
      TestBed.inject(ErrorHandler).handleError('broken');
    } finally {
      console.error = error;
    }
    expect(logged).toEqual(['broken']);
  });

  it('leaves its other tests zoneless', async () => {
    mockClock();
    const fixture = TestBed.createComponent(Plain);
    await tickAsync(1);
    expect([hasRealZone(), fixture.nativeElement.textContent]).toEqual([false, 'shown']);
  });
});
