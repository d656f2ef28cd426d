import { provideZonelessChangeDetection } from '@angular/core';
import { fakeAsync, tick } from 'zoneless-testing';
import { create, measure, rows, type } from './search';

measure(
  'ours',
  fakeAsync(async () => {
    const fixture = create(provideZonelessChangeDetection());
    await tick();
    type(fixture);
    await tick(299);
    expect(rows(fixture)).toBe(0);
    await tick(1);
    expect(rows(fixture)).toBe(5);
  }),
);
