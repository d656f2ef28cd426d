import {
  createEnvironmentInjector,
  Injector,
  NgZone,
  provideZonelessChangeDetection,
  type EnvironmentInjector,
} from '@angular/core';
import type { GlobalPatches } from '../clock/global-patches';
import { testBedInjector } from './application';
import { findPrivateExport } from './private-exports';
import { isZoneless } from './render-hooks';

/** Whether the TestBed is instantiated, and renders when `NgZone` tells it to. */
export function hasZoneChangeDetection(): boolean {
  const injector = testBedInjector();
  return !!injector && !isZoneless(injector) && injector.get(NgZone) instanceof NgZone;
}

/** The public way comes second because, with zone.js loaded, it logs NG0914. */
function noopZonePrototype(): object {
  const known = findPrivateExport('ɵNoopNgZone');
  if (known) return known.prototype;
  const providers = [provideZonelessChangeDetection()];
  const injector = createEnvironmentInjector(providers, Injector.NULL as EnvironmentInjector);
  return Object.getPrototypeOf(injector.get(NgZone));
}

/** Tells `enter` when code asks to run inside or outside Angular's zone, which without zone.js does nothing. */
export function watchZoneRequests(
  patches: GlobalPatches,
  enter: (isOutside: boolean, run: () => unknown) => unknown,
): void {
  const prototype = noopZonePrototype();
  for (const method of ['run', 'runGuarded', 'runTask', 'runOutsideAngular']) {
    patches.intercept(prototype, method, (args, run) =>
      enter(method === 'runOutsideAngular', () => run(args)),
    );
  }
}
