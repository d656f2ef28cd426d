import { VERSION } from '@angular/core';

/** The first and the last release that `npm run test:versions` has passed on. */
const KNOWN_TO_WORK = '20.0 to 22.3';

/** The error for a private API of Angular that is not as the library knows it. */
export function privateApiError(what: string, feature?: string): Error {
  return new Error(
    `zoneless-testing needs ${what}, which Angular ${VERSION.full} does not have. ` +
      `Update zoneless-testing, or use a version of Angular that is known to work: ${KNOWN_TO_WORK}.` +
      (feature ? ` Only ${feature} is affected.` : ''),
  );
}

/** Throws unless `owner` has each of `members`. An absent one would read as undefined, and mislead. */
export function requireMembers(owner: object | undefined, name: string, members: string[]): void {
  for (const member of members) {
    if (!owner || !(member in owner)) throw privateApiError(`${name}.${member}`);
  }
}
