import { VERSION } from '@angular/core';
import { seeManual } from '../manual';

/** The first and the last release that `npm run test:versions` has passed on. */
const KNOWN_TO_WORK = '20.0 to 22.3';

/** Says that a private API of Angular is not as the library knows it. */
export function describeMissingApi(what: string, feature?: string): string {
  return (
    `zoneless-testing needs ${what}, which Angular ${VERSION.full} does not have. ` +
    `Update zoneless-testing, or use a version of Angular that is known to work: ${KNOWN_TO_WORK}.` +
    (feature ? ` Only ${feature} is affected.` : '')
  );
}

/** The same as an error. */
export function privateApiError(what: string, feature?: string): Error {
  return new Error(describeMissingApi(what, feature) + seeManual('angular-lacks-a-private-api'));
}

/** Throws unless `owner` has each of `members`. An absent one would read as undefined, and mislead. */
export function requireMembers(owner: object | undefined, name: string, members: string[]): void {
  for (const member of members) {
    if (!owner || !(member in owner)) throw privateApiError(`${name}.${member}`);
  }
}
