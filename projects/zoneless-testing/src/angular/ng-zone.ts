import {
  createEnvironmentInjector,
  Injector,
  NgZone,
  provideZonelessChangeDetection,
  type EnvironmentInjector,
} from '@angular/core';
import { testBedInjector } from './application';
import { findPrivateExport } from './private-exports';
import { isZoneless } from './render-hooks';

/** Whether the TestBed is instantiated, and renders when `NgZone` tells it to. */
export function hasZoneChangeDetection(): boolean {
  const injector = testBedInjector();
  return !!injector && !isZoneless(injector) && injector.get(NgZone) instanceof NgZone;
}

/** That of the `NgZone` of a zoneless application. The public way comes second: beside zone.js it logs NG0914. */
export function noopZonePrototype(): object {
  const known = findPrivateExport('ɵNoopNgZone');
  if (known) return known.prototype;
  const providers = [provideZonelessChangeDetection()];
  const injector = createEnvironmentInjector(providers, Injector.NULL as EnvironmentInjector);
  return Object.getPrototypeOf(injector.get(NgZone));
}
