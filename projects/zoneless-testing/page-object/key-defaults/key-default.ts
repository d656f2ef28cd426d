/** What a browser does for a key event that no listener has prevented, in place of what user-event does. */
export type KeyDefault = () => void;

/**
 * Throws, because no script can do what the browser would. The text completes "a browser would …".
 */
export type Refuse = (browserWould: string) => never;

/** Sends the events with which a control says that the user has changed it. */
export function announce(element: Element, ...types: ('input' | 'change')[]): void {
  for (const type of types) {
    element.dispatchEvent(new Event(type, { bubbles: true, composed: type === 'input' }));
  }
}

/**
 * Gives the value that a field had before the user's edits, if it has any, and forgets them. user-event
 * keeps it under a symbol, and would send a second `change` on blur.
 * https://github.com/testing-library/user-event/blob/v14.6.1/src/document/prepareDocument.ts
 */
export function takeUneditedValue(field: Element): string | undefined {
  const key = Object.getOwnPropertySymbols(field).find(
    ({ description }) => description === 'Initial value to compare on blur',
  );
  const value = key && (Reflect.get(field, key) as string | undefined);
  if (key) Reflect.set(field, key, undefined);
  return value;
}
