import type { NgZone } from '@angular/core';
import { useLegacyRendering } from '../angular/legacy-test-bed';
import { NgZoneStandIn } from '../angular/ng-zone-stand-in';
import { currentScope } from '../scope/scopes';
import { provideForMarkedTests } from './change-detection';
import { followListenerRemovals, followWork } from './zone-callbacks';

function createNgZone(): NgZone {
  // Beside zone.js, its errors would otherwise be left to a real NgZone, and so only be logged.
  currentScope().usesLibrary = true;
  return new NgZoneStandIn(followWork).ngZone;
}

/**
 * Has views checked when and as zone change detection checked them, with no need for zone.js:
 * `fixture.detectChanges()` checks the view whether or not it was marked, and a fixture does not render by
 * itself. With a title it applies to the test below it and to that test's hooks, and without one to its
 * `describe`. It hides a component that does not notify Angular, so remove it once that is fixed.
 */
export function legacyRendering(title?: string): void {
  followListenerRemovals();
  provideForMarkedTests('legacyRendering()', title, () => {
    useLegacyRendering(createNgZone);
    return [];
  });
}
