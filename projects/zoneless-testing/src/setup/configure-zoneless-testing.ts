import type { EnvironmentProviders, Provider } from '@angular/core';
import { provideInEveryTestBed } from '../angular/test-bed-providers';
import { setDefaults, type MockClockOptions } from '../config';
import { checkDuration, checkOptions, show } from '../arguments';
import { checkClockOptions } from '../mock-clock/mock-clock';

/** A team's providers and defaults. */
export interface ZonelessTestingConfig {
  /** Put into every TestBed, ahead of the spec's own, which therefore win. */
  providers?: (Provider | EnvironmentProviders)[];
  /** Real milliseconds before `whenStable` or a locator gives up. Default: 1000. */
  timeout?: number;
  /** The attribute that `byTestId` reads. Default: `data-testid`. */
  testIdAttribute?: string;
  /** What `mockClock()` uses for an option that it is not given. It installs no clock. */
  clock?: MockClockOptions;
}

let current: ZonelessTestingConfig = {};

function check(config: ZonelessTestingConfig): void {
  const name = 'configureZonelessTesting()';
  checkOptions(config, ['providers', 'timeout', 'testIdAttribute', 'clock'], name);
  const { providers = [], timeout = 0, testIdAttribute = 'id', clock = {} } = config;
  if (!Array.isArray(providers)) {
    throw new TypeError(`The providers of ${name} must be an array, but are ${show(providers)}.`);
  }
  checkDuration(timeout, `The timeout of ${name}`);
  if (typeof testIdAttribute !== 'string' || !/^[a-z_][\w-]*$/i.test(testIdAttribute)) {
    throw new TypeError(
      `The testIdAttribute of ${name} must be a name such as "data-qa", but is ${show(testIdAttribute)}.`,
    );
  }
  checkClockOptions(clock, `the clock of ${name}`);
}

function apply(config: ZonelessTestingConfig): void {
  current = config;
  setDefaults(config);
}

/**
 * Applies a team's providers and defaults to every spec. Call it in a setup file. A later call replaces
 * the options that it names and keeps the rest.
 *
 * @returns A function that brings back the configuration from before this call.
 */
export function configureZonelessTesting(config: ZonelessTestingConfig): () => void {
  check(config);
  const before = current;
  if (config.providers) provideInEveryTestBed(() => current.providers ?? []);
  apply({ ...before, ...config });
  return () => apply(before);
}
