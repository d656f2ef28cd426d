import { _internals } from 'zoneless-testing';

const { describeValue, nearest } = _internals;

const KEY_CODES: Record<string, number> = {
  Backspace: 8,
  Tab: 9,
  Enter: 13,
  Shift: 16,
  Control: 17,
  Alt: 18,
  Escape: 27,
  Space: 32,
  PageUp: 33,
  PageDown: 34,
  End: 35,
  Home: 36,
  ArrowLeft: 37,
  ArrowUp: 38,
  ArrowRight: 39,
  ArrowDown: 40,
  Insert: 45,
  Delete: 46,
  Meta: 91,
  ContextMenu: 93,
  ...Object.fromEntries(Array.from({ length: 12 }, (_, i) => [`F${i + 1}`, 112 + i])),
};
const PUNCTUATION_CODES: Record<string, number> = {
  ' ': 32,
  ';': 186,
  ',': 188,
  '-': 189,
  '.': 190,
};
const MODIFIERS = ['Shift', 'Control', 'Alt', 'Meta'];

/** One character in the notation of user-event, to which brackets are syntax. */
export function literalKey(character: string): string {
  return character.replace(/[{[]/, '$&$&');
}

/** A key, and the modifiers that are held around it, in the notation of user-event. */
export interface Stroke {
  readonly down: string;
  readonly up: string;
}

/** Reads a key or a combination such as `Shift+Tab`. */
export function parseKeys(combination: string): Stroke {
  const parts = typeof combination === 'string' ? combination.split(/(?<!^|\+)\+/) : [];
  const key = parts.pop() ?? '';
  const isKnown = key.length === 1 || Object.hasOwn(KEY_CODES, key);
  const wrong = parts.find((part) => !MODIFIERS.includes(part)) ?? (isKnown ? undefined : key);
  if (wrong !== undefined) {
    const [near] = nearest(wrong.replace(/^ctrl$/i, 'Control'), Object.keys(KEY_CODES));
    throw new TypeError(
      `press() needs a key such as "Enter", "a" or "Shift+Tab", but got ${describeValue(combination)}.` +
        (near ? ` Did you mean "${near}"?` : ' For text, use type().'),
    );
  }
  const name = key === 'Space' ? ' ' : key.replace(/[{}/>\\]/, '\\$&');
  const held = parts.map((modifier) => `{${modifier}>}`).join('');
  const released = parts
    .reverse()
    .map((modifier) => `{/${modifier}}`)
    .join('');
  return { down: `${held}{${name}>}`, up: `{/${name}}${released}` };
}

/**
 * The CDK's menus handle an untrusted Enter or Space themselves, and then act again on the click
 * that follows. A script's events are never trusted. The menus read `keyCode`, so it is hidden from
 * that one element.
 * https://github.com/angular/components/blob/v22.1.3/src/cdk/menu/event-detection.ts
 */
function isLeftToClick({ type, key, currentTarget, target }: KeyboardEvent): boolean {
  const clickable = key === 'Enter' ? 'button, a[href]' : key === ' ' ? 'button' : undefined;
  if (type !== 'keydown' || !clickable || currentTarget !== target) return false;
  const element = target as Element;
  return element.matches(clickable) && element.matches('.cdk-menu-item, .cdk-menu-trigger');
}

function addKeyCode(event: KeyboardEvent): void {
  const { key } = event;
  const ofLetter = /^[a-z\d]$/i.test(key) ? key.toUpperCase().charCodeAt(0) : 0;
  const value = event.keyCode || (KEY_CODES[key] ?? PUNCTUATION_CODES[key] ?? ofLetter);
  Object.defineProperties(event, {
    keyCode: { get: () => (isLeftToClick(event) ? 0 : value), configurable: true },
    which: { value, configurable: true },
  });
}

/**
 * Gives key events the `keyCode` that browsers set, user-event leaves out, and Material reads.
 * https://github.com/testing-library/user-event/blob/v14.6.1/src/system/keyboard.ts
 */
export async function withKeyCodes(send: () => Promise<unknown>): Promise<void> {
  const types = ['keydown', 'keyup'] as const;
  for (const type of types) window.addEventListener(type, addKeyCode, true);
  try {
    await send();
  } finally {
    for (const type of types) window.removeEventListener(type, addKeyCode, true);
  }
}
