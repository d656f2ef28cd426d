import { provideZoneChangeDetection, provideZonelessChangeDetection } from '@angular/core';
import { provideInEveryTestBed } from '../angular/test-bed-providers';
import { isRunning, isRunningIn, watchRunningTest } from './running-test';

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

interface Hold extends KeepOnZoneOptions {
  title?: string;
}

type Hook = (callback: () => void) => void;

/** The holds of the `describe` blocks that are running. */
const open = new Set<Hold>();
let defaultProviders: unknown[] = [];
let exceptions: string[] = [];

function providersOfRunningTest(): unknown[] {
  const hold = [...open].find(({ title }) => title === undefined || isRunning(title));
  if (!hold) return exceptions.some(isRunningIn) ? [] : defaultProviders;
  if (hold.provideZone === false) return [];
  if (!('Zone' in globalThis)) {
    throw new Error(
      'This test has keepOnZone(), but zone.js is not loaded. Load it in the test setup, or remove keepOnZone().',
    );
  }
  return [provideZoneChangeDetection()];
}

/** Keeps each test of the `describe` that this is called in on zone change detection. */
export function keepOnZone(options?: KeepOnZoneOptions): void;
/** Keeps one test on zone change detection, with the hooks that run for it. Call it above that test. */
export function keepOnZone(title: string, options?: KeepOnZoneOptions): void;
export function keepOnZone(first?: string | KeepOnZoneOptions, options?: KeepOnZoneOptions): void {
  const { beforeAll, afterAll } = globalThis as { beforeAll?: Hook; afterAll?: Hook };
  if (!beforeAll || !afterAll) {
    throw new Error(
      "keepOnZone() needs the runner's global hooks, as zone.js does. On Vitest, set `globals: true`.",
    );
  }
  const hold: Hold = typeof first === 'string' ? { ...options, title: first } : { ...first };
  watchRunningTest();
  provideInEveryTestBed(providersOfRunningTest, 'change detection');
  // A beforeEach would come after those of the outer blocks, which may start the TestBed.
  beforeAll(() => void open.add(hold));
  afterAll(() => void open.delete(hold));
}

/**
 * Gives every TestBed zoneless change detection while zone.js stays loaded, except for the tests that
 * have `keepOnZone`. Call it in a setup file. A provider in a spec still wins.
 */
export function zonelessByDefault({ except = [] }: ZonelessByDefaultOptions = {}): void {
  exceptions = except;
  const { warn } = console;
  // Angular warns that zone.js is loaded, which here is meant.
  console.warn = () => {};
  try {
    defaultProviders = [provideZonelessChangeDetection()];
  } finally {
    console.warn = warn;
  }
  provideInEveryTestBed(providersOfRunningTest, 'change detection');
}
