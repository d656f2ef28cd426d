import { expect } from 'vitest';
import { _runner, type _ZonelessMatchers } from 'zoneless-testing';

declare module 'vitest' {
  // Without type parameters it merges with every version's own.
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface Matchers extends _ZonelessMatchers {}
}

expect.extend(_runner.expectMatchers());
