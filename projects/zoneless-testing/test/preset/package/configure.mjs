import { LOCALE_ID } from '@angular/core';
import { configureZonelessTesting, provideZonelessTesting } from 'zoneless-testing';

configureZonelessTesting({
  providers: [provideZonelessTesting(), { provide: LOCALE_ID, useValue: 'en-GB' }],
  clock: { now: new Date('2030-01-01T00:00:00Z') },
});
