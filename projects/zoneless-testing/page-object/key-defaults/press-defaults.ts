import { isTextField } from '../dom';
import { checkNoDialogIsInDoubt, escapeDefault } from './escape';
import type { KeyDefault, Refuse } from './key-default';
import { stepDefault } from './numbers';
import { selectKeyDown, selectKeyPress } from './select';
import { commit, submitImplicitly, textKeyDown } from './text';

/* user-event sends the key events, types text and moves the focus. This adds the rest of what Chromium does. */

const TYPES = ['keydown', 'keypress', 'keyup'] as const;
const DATE_TYPE = /^(?:date|time|month|week|datetime-local)$/;
const BUTTON_TYPE = /^(?:button|submit|reset|image|file|color)$/;

const nothing = (): void => {};

function onKeyDown(event: KeyboardEvent, target: Element, refuse: Refuse): KeyDefault | undefined {
  const { key } = event;
  const input = target as HTMLInputElement;
  let own: KeyDefault | undefined;
  if (target.localName === 'select')
    own = selectKeyDown(event, target as HTMLSelectElement, refuse);
  if (target.matches('input, textarea')) {
    if (DATE_TYPE.test(input.type) && /^Arrow(?:Up|Down)$/.test(key) && !input.readOnly)
      return () => refuse('step the part that has the caret, which no script can see. Use fill()');
    if (input.type === 'range' || input.type === 'number') own = stepDefault(key, input);
    if (isTextField(input)) own ??= textKeyDown(event, input, refuse);
  }
  return own ?? (key === 'Escape' ? escapeDefault(target) : undefined);
}

function onKeyPress(
  { key }: KeyboardEvent,
  target: Element,
  refuse: Refuse,
): KeyDefault | undefined {
  if (target.localName === 'select')
    return selectKeyPress(key, target as HTMLSelectElement, refuse);
  if (key !== 'Enter') return undefined;
  const input = target as HTMLInputElement;
  if (target.localName === 'summary') return () => input.click();
  if (target.localName !== 'input' || BUTTON_TYPE.test(input.type)) return undefined;
  return () => {
    commit(input);
    submitImplicitly(input);
  };
}

/**
 * Calls `done` after the listeners of an event whose dispatch has just begun, unless one stops all
 * others.
 */
function afterListeners(event: Event, done: () => void): () => void {
  const path = event.composedPath();
  const listener = (each: Event): void => {
    if (each === event && (event.cancelBubble || event.currentTarget === path.at(-1))) done();
  };
  for (const node of path) node.addEventListener(event.type, listener);
  return () => path.forEach((node) => node.removeEventListener(event.type, listener));
}

/** The defaults of one press of a key. */
export class PressDefaults {
  private spaceTarget: Element | undefined;
  private escapeTarget: Element | undefined;

  constructor(private readonly refuse: Refuse) {}

  /** Adds the defaults to the key events of `send`. */
  async during(send: () => Promise<unknown>): Promise<void> {
    const endings: (() => void)[] = [];
    const errors: unknown[] = [];
    const follow = (event: KeyboardEvent): void => {
      const target = event.composedPath()[0] as Element;
      let isDone = false;
      const finish = (): void => {
        if (isDone) return;
        isDone = true;
        try {
          if (!event.defaultPrevented) this.runDefault(event, target);
        } catch (error) {
          errors.push(error);
        }
      };
      endings.push(afterListeners(event, finish), finish);
    };
    for (const type of TYPES) window.addEventListener(type, follow, true);
    try {
      await send();
    } finally {
      for (const type of TYPES) window.removeEventListener(type, follow, true);
      for (const end of endings) end();
    }
    if (errors.length) throw errors[0];
  }

  /** To be called once the key is up again and Angular has rendered. */
  check(): void {
    if (this.escapeTarget) checkNoDialogIsInDoubt(this.escapeTarget, this.refuse);
  }

  private runDefault(event: KeyboardEvent, target: Element): void {
    const run = this.find(event, target);
    if (!run) return;
    // Keeps user-event from running its own default for this key.
    // https://github.com/testing-library/user-event/blob/v14.6.1/src/event/dispatchEvent.ts
    event.preventDefault();
    run();
  }

  private find(event: KeyboardEvent, target: Element): KeyDefault | undefined {
    const { type, key } = event;
    if (type === 'keypress') return onKeyPress(event, target, this.refuse);
    if (type === 'keydown') {
      if (key === ' ') this.spaceTarget = target;
      if (key === 'Escape') this.escapeTarget = target;
      return onKeyDown(event, target, this.refuse);
    }
    if (key !== ' ') return undefined;
    // Space clicks only the element on which it went down.
    if (target !== this.spaceTarget || target.matches('input[type="radio"]:checked'))
      return nothing;
    return target.localName === 'summary' ? () => (target as HTMLElement).click() : undefined;
  }
}
