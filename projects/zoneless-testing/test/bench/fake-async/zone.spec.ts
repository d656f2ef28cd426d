import { provideZoneChangeDetection } from '@angular/core';
import { fakeAsync, tick } from '@angular/core/testing';
import { create, measure, rows, type } from './search';

measure(
  'the same on zone.js',
  fakeAsync(() => {
    const fixture = create(provideZoneChangeDetection());
    fixture.detectChanges();
    type(fixture);
    tick(299);
    fixture.detectChanges();
    expect(rows(fixture)).toBe(0);
    tick(1);
    fixture.detectChanges();
    expect(rows(fixture)).toBe(5);
  }),
);
