import { provideZoneChangeDetection } from '@angular/core';
import { fakeAsync, tick } from '@angular/core/testing';
import { create, measure, rows, type } from './search';

it("measures zone.js's fakeAsync", () => {
  const seen: number[] = [];
  const test = fakeAsync(() => {
    const fixture = create(provideZoneChangeDetection());
    fixture.detectChanges();
    type(fixture);
    tick(299);
    fixture.detectChanges();
    seen[0] = rows(fixture);
    tick(1);
    fixture.detectChanges();
    seen[1] = rows(fixture);
  });
  return measure('the same on zone.js', test, seen);
}, 600_000);
