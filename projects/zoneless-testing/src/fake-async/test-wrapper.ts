import { show } from '../arguments';
import { superviseErrors } from '../scope/error-sources';
import type { TestScope } from '../scope/test-scope';
import { never } from '../waiting/turn';

/** A test's or a hook's function. */
export type TestFunction<This, Args extends unknown[], Result> = (
  this: This,
  ...args: Args
) => Result;

/** Wraps `fn` for a runner. `run` gets a function that calls it with the runner's `this` and arguments. */
export function wrapTest<This, Args extends unknown[], Result, Wrapped>(
  name: string,
  fn: TestFunction<This, Args, Result>,
  run: (body: () => Result) => Wrapped,
): TestFunction<This, Args, Wrapped> {
  if (typeof fn !== 'function') {
    throw new TypeError(`${name} needs the test's function, but got ${show(fn)}.`);
  }
  // It declares no parameter, or Jasmine and Jest would wait for a `done` callback.
  // https://github.com/jestjs/jest/blob/v30.4.2/packages/jest-circus/src/utils.ts
  function wrapper(this: This, ...args: Args): Wrapped {
    return run(() => fn.apply(this, args));
  }
  // Vitest reads a function's text to see which fixtures it wants.
  // https://github.com/vitest-dev/vitest/blob/v4.1.11/packages/runner/src/fixture.ts
  wrapper.toString = (): string => fn.toString();
  return wrapper;
}

/** Collects unhandled rejections, render errors and waits for a wrapper, until the result is called. */
export function superviseTest(scope: TestScope): () => void {
  scope.usesLibrary = true;
  const stops = [scope.errors.openInbox(), superviseErrors(scope)];
  return () => stops.splice(0).forEach((stop) => stop());
}

/**
 * Calls a test's function and awaits it. A forgotten await explains a failure better than its symptom.
 * Once `isOver`, the waits that are running belong to a later test.
 */
export function runBody<Result>(
  body: () => Result,
  { waits }: TestScope,
  isOver: () => boolean,
): Promise<Awaited<Result>> {
  let outcome: Promise<Awaited<Result>>;
  try {
    outcome = Promise.resolve(body());
  } catch (error) {
    outcome = Promise.reject(error);
  }
  return outcome.then(
    (result) => {
      if (isOver()) return never();
      const overtaken = waits.findOvertaken();
      if (overtaken) throw overtaken;
      return result;
    },
    (error: unknown) => {
      if (isOver()) return never();
      throw waits.end(error) ?? error;
    },
  );
}
