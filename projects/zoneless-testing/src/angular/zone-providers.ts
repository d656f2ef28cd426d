import { provideZoneChangeDetection } from '@angular/core';
import { findPrivateExport } from './private-exports';

/**
 * Zone change detection as a TestBed has it by default. On Angular 20, `provideZoneChangeDetection()` also
 * replaces the handler by which TestBed rethrows the errors of renders and listeners.
 */
export function provideZoneOfTestBed(): unknown[] {
  const handler = findPrivateExport('ɵINTERNAL_APPLICATION_ERROR_HANDLER') ?? null;
  const providers = provideZoneChangeDetection() as { ɵproviders?: unknown[] };
  return (providers.ɵproviders ?? [providers])
    .flat(Infinity)
    .filter((provider) => Object(provider).provide !== handler);
}
