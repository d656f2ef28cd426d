/** Options of `mockClock`. */
export interface MockClockOptions {
  /** The date that the clock starts at. Default: the real time. */
  now?: number | Date;
  /**
   * `'builtin'`, the default, behaves alike on every runner. `'runner'` installs the runner's own fake
   * timers, so that their API works beside the library's.
   */
  driver?: 'builtin' | 'runner';
}

/** The values that apply where a spec gives none. */
export interface Defaults {
  /** Real milliseconds before `whenStable` or a locator gives up. */
  timeout: number;
  /** The attribute that `byTestId` reads. */
  testIdAttribute: string;
  /** The options of a `mockClock()` that gives none. */
  clock: MockClockOptions;
}

const BUILT_IN: Defaults = { timeout: 1000, testIdAttribute: 'data-testid', clock: {} };

let current = BUILT_IN;

/** The defaults in force. */
export function defaults(): Readonly<Defaults> {
  return current;
}

/** Replaces the defaults. What is left out goes back to the built-in value. */
export function setDefaults(given: Partial<Defaults>): void {
  current = {
    timeout: given.timeout ?? BUILT_IN.timeout,
    testIdAttribute: given.testIdAttribute ?? BUILT_IN.testIdAttribute,
    clock: given.clock ?? BUILT_IN.clock,
  };
}
