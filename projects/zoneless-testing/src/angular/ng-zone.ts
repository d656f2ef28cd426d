import {
  createEnvironmentInjector,
  Injector,
  NgZone,
  provideZonelessChangeDetection,
  type EnvironmentInjector,
} from '@angular/core';
import { liveInjector } from './application';
import { findPrivateExport } from './private-exports';
import { isZoneless } from './render-hooks';

/** Whether the TestBed is instantiated, and renders when `NgZone` tells it to. */
export function hasZoneChangeDetection(): boolean {
  const injector = liveInjector();
  return !!injector && !isZoneless(injector) && injector.get(NgZone) instanceof NgZone;
}

/**
 * The prototype of a zoneless application's `NgZone`. The private export is tried first, because
 * the public provider logs NG0914 while zone.js is loaded.
 * https://github.com/angular/angular/blob/v22.3.4/packages/core/src/change_detection/scheduling/zoneless_scheduling_impl.ts
 */
export function noopZonePrototype(): object {
  const known = findPrivateExport('ɵNoopNgZone');
  if (known) return known.prototype;
  const providers = [provideZonelessChangeDetection()];
  const injector = createEnvironmentInjector(providers, Injector.NULL as EnvironmentInjector);
  return Object.getPrototypeOf(injector.get(NgZone));
}
