import { provideZonelessChangeDetection } from '@angular/core';
import { fakeAsync, tick } from 'zoneless-testing';
import { create, measure, rows, type } from './search';

it('measures our fakeAsync', () => {
  const seen: number[] = [];
  const test = fakeAsync(async () => {
    const fixture = create(provideZonelessChangeDetection());
    await tick();
    type(fixture);
    await tick(299);
    seen[0] = rows(fixture);
    await tick(1);
    seen[1] = rows(fixture);
  });
  return measure('ours', test, seen);
}, 600_000);
