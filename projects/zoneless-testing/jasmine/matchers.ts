/* eslint-disable @typescript-eslint/no-empty-object-type, @typescript-eslint/no-namespace, @typescript-eslint/no-unused-vars -- merged declarations repeat the originals */
import { _runner, type _ZonelessMatchers } from 'zoneless-testing';

declare global {
  namespace jasmine {
    interface Matchers<T> extends _ZonelessMatchers {}

    interface AsyncMatchers<T, U> {
      /**
       * The promise rejects with Angular's error for a required input, a required model or a
       * missing host attribute, and for the one with this name if given.
       */
      toBeRejectedWithRequiredInputError(name?: string): PromiseLike<void>;
    }
  }
}

const runner = globalThis as unknown as {
  jasmine: { addMatchers(matchers: object): void; addAsyncMatchers(matchers: object): void };
  beforeAll(hook: () => void): void;
};

runner.beforeAll(() => {
  runner.jasmine.addMatchers(_runner.jasmineMatchers());
  runner.jasmine.addAsyncMatchers(_runner.jasmineAsyncMatchers());
});
