import { VERSION } from '@angular/core';

/** The error for a private API of Angular that is not as the library knows it. */
export function privateApiError(what: string): Error {
  return new Error(
    `zoneless-testing needs ${what}, which Angular ${VERSION.full} does not have. ` +
      'Update zoneless-testing, or use a version of Angular that it supports.',
  );
}

/** Throws unless `owner` has each of `members`. An absent one would read as undefined, and mislead. */
export function requireMembers(owner: object | undefined, name: string, members: string[]): void {
  for (const member of members) {
    if (!owner || !(member in owner)) throw privateApiError(`${name}.${member}`);
  }
}

/** A private export of Angular. A bundler refuses a missing one, but under Jest it is undefined. */
export function privateExport<T>(value: T | undefined, name: string): T {
  if (value === undefined) throw privateApiError(name);
  return value;
}
