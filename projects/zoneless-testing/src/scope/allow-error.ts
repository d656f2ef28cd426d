import { show } from '../arguments';
import { seeManual } from '../manual';
import { isRunnerConnected } from './report';
import { runningTest } from './scopes';

/**
 * Declares that this test may cause such an error, now or later. It then rejects no wait, and fails
 * neither the test nor the run.
 *
 * @param match A part of the error's message, or a pattern for it.
 */
export function allowError(match: string | RegExp): void {
  const isPattern = Object.prototype.toString.call(match) === '[object RegExp]';
  if (!isPattern && (typeof match !== 'string' || !match.trim())) {
    throw new TypeError(
      `allowError() needs a part of the error's message or a RegExp, but got ${show(match)}.`,
    );
  }
  const scope = runningTest();
  if (scope) return scope.errors.allow(match);
  throw new Error(
    isRunnerConnected()
      ? 'allowError() holds for one test, and none is running. Call it in the test or in beforeEach.'
      : "allowError() has to know when its test ends. Import 'zoneless-testing/jasmine', '/jest' or " +
          "'/vitest' in your setup file." +
          seeManual('an-entry-point-is-wrong-or-missing'),
  );
}
