import { VERSION } from '@angular/core';

/** The error for a private API of Angular that is not as the library knows it. */
export function privateApiError(what: string): Error {
  return new Error(
    `zoneless-testing needs ${what}, which Angular ${VERSION.full} does not have. ` +
      'Update zoneless-testing, or use a version of Angular that it supports.',
  );
}
