import { provideZoneChangeDetection, ɵINTERNAL_APPLICATION_ERROR_HANDLER } from '@angular/core';

/**
 * Zone change detection as a TestBed has it by default. On Angular 20, `provideZoneChangeDetection()` also
 * replaces the handler by which TestBed rethrows the errors of renders and listeners.
 */
export function provideZoneOfTestBed(): unknown[] {
  const providers = provideZoneChangeDetection() as { ɵproviders?: unknown[] };
  return (providers.ɵproviders ?? [providers])
    .flat(Infinity)
    .filter((provider) => Object(provider).provide !== ɵINTERNAL_APPLICATION_ERROR_HANDLER);
}
