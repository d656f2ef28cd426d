import {
  ErrorHandler,
  inject,
  provideEnvironmentInitializer,
  provideZoneChangeDetection,
} from '@angular/core';
import { getTestBed } from '@angular/core/testing';
import type { GlobalPatches } from '../clock/global-patches';
import { findPrivateExport } from './private-exports';

interface Module {
  readonly name: string;
  readonly ɵinj?: { readonly providers?: { provide?: unknown; useValue?: unknown }[] };
}

/**
 * Zone change detection as a TestBed has it by default. On Angular 20, `provideZoneChangeDetection()` does
 * not undo a zoneless provider, and replaces the handler by which TestBed rethrows the errors of renders.
 * https://github.com/angular/angular/blob/20.0.0/packages/core/src/change_detection/scheduling/ng_zone_scheduling.ts
 */
export function provideZoneOfTestBed(): unknown[] {
  const handler = findPrivateExport('ɵINTERNAL_APPLICATION_ERROR_HANDLER') ?? null;
  const zoneless = findPrivateExport('ɵZONELESS_ENABLED');
  const providers = provideZoneChangeDetection() as { ɵproviders?: unknown[] };
  return (providers.ɵproviders ?? [providers])
    .flat(Infinity)
    .filter((provider) => Object(provider).provide !== handler)
    .concat(zoneless ? { provide: zoneless, useValue: false } : []);
}

/**
 * Whether this is the handler of jest-preset-angular's `setupZonelessTestEnv()`, which rethrows.
 * https://github.com/thymikee/jest-preset-angular/blob/v17.0.0/setup-env/zoneless/index.js
 */
function isPresetsHandler(handler: ErrorHandler): boolean {
  const modules = [getTestBed().ngModule].flat() as unknown as Module[];
  const providers = modules.find(({ name }) => name === 'TestModule')?.ɵinj?.providers ?? [];
  const isRethrowing = /^\(e\) => \{\s*throw e;\s*\}$/.test(String(handler.handleError));
  return isRethrowing && providers.some(({ useValue }) => useValue === handler);
}

/** Has errors logged, as under `setupZoneTestEnv()`. A provider would also replace a module's own handler. */
export function provideLoggedErrors(patches: GlobalPatches): unknown {
  return provideEnvironmentInitializer(() => {
    const handler = inject(ErrorHandler);
    if (!isPresetsHandler(handler)) return;
    patches.intercept(handler, 'handleError', ([error]) => new ErrorHandler().handleError(error));
  });
}
