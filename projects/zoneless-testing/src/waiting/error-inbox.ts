import { muteHandledRejections } from '../clock/zone';

/*
 * Errors that arise beside a wait, such as in a render that Angular's own timer started. They are kept
 * here for the wait to throw.
 */

const errors: unknown[] = [];
let readers = 0;

muteHandledRejections(() => readers > 0);

/** Promises to call `throwInboxError` before calling the returned function. */
export function openInbox(): () => void {
  let isOpen = true;
  readers++;
  return () => {
    if (isOpen && --readers === 0) errors.length = 0;
    isOpen = false;
  };
}

/** Leaves an error for the current wait, and tells whether there is one. */
export function postError(error: unknown): boolean {
  if (readers > 0) errors.push(error);
  return readers > 0;
}

/** Throws the first error that was left. As in zone.js, those that came with it are dropped. */
export function throwInboxError(): void {
  if (errors.length) throw errors.splice(0)[0];
}
