/* eslint-disable @typescript-eslint/no-empty-object-type, @typescript-eslint/no-namespace, @typescript-eslint/no-unused-vars -- merged declarations repeat the originals */
import { expect } from '@jest/globals';
import { _runner, type _ZonelessMatchers } from 'zoneless-testing';

declare global {
  namespace jest {
    interface Matchers<R> extends _ZonelessMatchers {}
  }
}

declare module 'expect' {
  interface Matchers<R extends void | Promise<void>> extends _ZonelessMatchers {}
}

// The `expect` of @jest/globals, which may come from another copy of that package.
declare module '@jest/expect' {
  interface Matchers<R extends void | Promise<void>> extends _ZonelessMatchers {}
}

expect.extend(_runner.expectMatchers());
