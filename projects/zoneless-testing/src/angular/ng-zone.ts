import { NgZone, ɵNoopNgZone, ɵZONELESS_ENABLED } from '@angular/core';
import type { GlobalPatches } from '../clock/global-patches';
import { testBedInjector } from './application';
import { privateExport } from './private-api-error';

/** Whether the TestBed is instantiated, and renders when `NgZone` tells it to. */
export function hasZoneChangeDetection(): boolean {
  const injector = testBedInjector();
  if (!injector || injector.get(privateExport(ɵZONELESS_ENABLED, 'ɵZONELESS_ENABLED')))
    return false;
  return !(injector.get(NgZone) instanceof ɵNoopNgZone);
}

/** Tells `enter` when code asks to run inside or outside Angular's zone, which without zone.js does nothing. */
export function watchZoneRequests(
  patches: GlobalPatches,
  enter: (isOutside: boolean, run: () => unknown) => unknown,
): void {
  const { prototype } = privateExport(ɵNoopNgZone, 'ɵNoopNgZone');
  for (const method of ['run', 'runGuarded', 'runTask', 'runOutsideAngular']) {
    patches.intercept(prototype, method, (args, run) =>
      enter(method === 'runOutsideAngular', () => run(args)),
    );
  }
}
