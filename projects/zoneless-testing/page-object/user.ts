import { userEvent } from '@testing-library/user-event';
import { _internals } from 'zoneless-testing';
import type { Refuse } from './key-defaults/key-default';
import { PressDefaults } from './key-defaults/press-defaults';
import { withKeyCodes, type Stroke } from './keys';

const { asPartOfWait } = _internals;

type Options = NonNullable<Parameters<typeof userEvent.keyboard>[1]>;

const users = new WeakMap<object, User>();

/** happy-dom keeps a multiple select's `selectedOptions`, which Angular reads, until its children change. */
async function changeSelection(
  select: HTMLSelectElement,
  change: () => Promise<void>,
): Promise<void> {
  const refresh = (): void => {
    const known = Array.from(select.selectedOptions);
    if (Array.from(select.options).every((each) => each.selected === known.includes(each))) return;
    select.appendChild(document.createComment('')).remove();
  };
  select.addEventListener('input', refresh, true);
  try {
    await asPartOfWait(change);
  } finally {
    select.removeEventListener('input', refresh, true);
  }
}

/**
 * The pointer and keyboard of one fixture. `userEvent.setup()` would keep their state too, but it
 * replaces `navigator.clipboard`, and with it a mock of the spec's.
 * https://github.com/testing-library/user-event/blob/v14.6.1/src/setup/setup.ts
 */
export class User {
  // With no delay it sets no timer. The actions check pointer-events along with visibility.
  private readonly options: Options = { delay: null, pointerEventsCheck: 0 };

  private lastUsed: Element | null = null;

  static of(fixture: object): User {
    if (!users.has(fixture)) users.set(fixture, new User());
    return users.get(fixture)!;
  }

  /** Whether the last click or key went to this element, so that its caret is where a user put it. */
  isAt(element: Element): boolean {
    return this.lastUsed === element;
  }

  /** Moves the pointer to an element and presses `keys` there, if any. */
  async point(target: Element, keys?: string): Promise<void> {
    const input = keys ? [{ target }, { target, keys }] : [{ target }];
    this.options.pointerState = await asPartOfWait(() => userEvent.pointer(input, this.options));
  }

  /**
   * Clicks, with a render while the button is down, as in a browser: a page that removes or disables
   * the element on a blur gets no click.
   */
  async click(target: Element, settle: () => Promise<void>, twice = false): Promise<void> {
    this.lastUsed = target;
    // user-event counts presses only within one call, so both are made in the first.
    // https://github.com/testing-library/user-event/blob/v14.6.1/src/pointer/index.ts
    await this.point(target, twice ? '[MouseLeft][MouseLeft>]' : '[MouseLeft>]');
    await settle();
    await this.point(target.isConnected ? target : document.body, '[/MouseLeft]');
  }

  /** Sends keys in the notation of user-event to the focused element. */
  keyboard(keys: string): Promise<void> {
    this.lastUsed = document.activeElement;
    return withKeyCodes(async () => {
      this.options.pointerState = await asPartOfWait(() => userEvent.keyboard(keys, this.options));
    });
  }

  /** Presses a key, with a render while it is down, as in a browser. */
  async press({ down, up }: Stroke, settle: () => Promise<void>, refuse: Refuse): Promise<void> {
    const defaults = new PressDefaults(refuse);
    try {
      await defaults.during(() => this.keyboard(down));
      await settle();
    } finally {
      await defaults.during(() => this.keyboard(up));
    }
    defaults.check();
  }

  paste(text: string): Promise<void> {
    return asPartOfWait(() => userEvent.paste(text, this.options));
  }

  select(select: HTMLSelectElement, options: HTMLElement[]): Promise<void> {
    return changeSelection(select, () => userEvent.selectOptions(select, options, this.options));
  }

  deselect(select: HTMLSelectElement, options: HTMLElement[]): Promise<void> {
    return changeSelection(select, () => userEvent.deselectOptions(select, options, this.options));
  }
}
