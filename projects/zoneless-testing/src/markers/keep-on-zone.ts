import { provideZonelessChangeDetection } from '@angular/core';
import { provideLoggedErrors, provideZoneOfTestBed } from '../angular/zone-providers';
import { GlobalPatches } from '../clock/global-patches';
import { onTestEnd } from '../scope/scopes';
import { provideForMarkedTests, provideForUnmarkedTests } from './change-detection';
import { isRunningIn } from './running-test';

/** Options of `keepOnZone`. */
export interface KeepOnZoneOptions {
  /** `false` adds no `provideZoneChangeDetection()`: the test gets what its environment provides. */
  provideZone?: boolean;
}

/** Options of `zonelessByDefault`. */
export interface ZonelessByDefaultOptions {
  /** Folders, such as `libs/old`, whose specs share the setup file but are not migrated. Jest and Vitest only. */
  except?: string[];
}

function providersFor({ provideZone = true }: KeepOnZoneOptions = {}): unknown[] {
  if (provideZone && !('Zone' in globalThis)) {
    throw new Error(
      'This test has keepOnZone(), but zone.js is not loaded. Load it in the test setup, or remove ' +
        "keepOnZone(). 'zoneless-testing/zone' loads it only for a spec file that has that word in it.",
    );
  }
  const patches = new GlobalPatches();
  onTestEnd(() => patches.restore());
  return [provideLoggedErrors(patches), provideZone ? provideZoneOfTestBed() : []];
}

/** Keeps each test of the `describe` that this is called in on zone change detection. */
export function keepOnZone(options?: KeepOnZoneOptions): void;
/** Keeps the test or the table below it on zone change detection, with the hooks that run for it. */
export function keepOnZone(title: string, options?: KeepOnZoneOptions): void;
export function keepOnZone(first?: string | KeepOnZoneOptions, options?: KeepOnZoneOptions): void {
  const [title, given] = typeof first === 'string' ? [first, options] : [undefined, first];
  provideForMarkedTests('keepOnZone()', title, () => providersFor(given));
}

/**
 * Gives every TestBed zoneless change detection while zone.js stays loaded, except for the tests that
 * have `keepOnZone`. Call it in a setup file. A provider in a spec still wins.
 */
export function zonelessByDefault({ except = [] }: ZonelessByDefaultOptions = {}): void {
  const { warn } = console;
  // Silences NG0914: here zone.js is loaded beside zoneless change detection on purpose.
  // https://github.com/angular/angular/blob/v22.3.4/packages/core/src/change_detection/scheduling/zoneless_scheduling_impl.ts
  console.warn = () => {};
  try {
    const providers = [provideZonelessChangeDetection()];
    provideForUnmarkedTests(() => (except.some(isRunningIn) ? [] : providers));
  } finally {
    console.warn = warn;
  }
}
