import { configure, getConfig } from '@testing-library/dom';
import { userEvent } from '@testing-library/user-event';
import { withKeyCodes } from './keys';

type Options = NonNullable<Parameters<typeof userEvent.keyboard>[1]>;

const users = new WeakMap<object, User>();

/** The action is a wait already, and must not become another through the hook that wraps user-event. */
function unwrapped<T>(call: () => T): T {
  const { asyncWrapper } = getConfig();
  configure({ asyncWrapper: (work) => work() });
  try {
    return call();
  } finally {
    configure({ asyncWrapper });
  }
}

/**
 * The pointer and keyboard of one fixture. `userEvent.setup()` would keep their state too, but it
 * replaces `navigator.clipboard`, and with it a mock of the spec's.
 */
export class User {
  // With no delay it sets no timer. The actions check pointer-events along with visibility.
  private readonly options: Options = { delay: null, pointerEventsCheck: 0 };

  static of(fixture: object): User {
    if (!users.has(fixture)) users.set(fixture, new User());
    return users.get(fixture)!;
  }

  /** Moves the pointer to an element and presses `keys` there, if any. */
  async point(target: Element, keys?: string): Promise<void> {
    const input = keys ? [{ target }, { target, keys }] : [{ target }];
    this.options.pointerState = await unwrapped(() => userEvent.pointer(input, this.options));
  }

  click(target: Element): Promise<void> {
    return this.point(target, '[MouseLeft]');
  }

  /** Sends keys in the notation of user-event to the focused element. */
  keyboard(keys: string): Promise<void> {
    return withKeyCodes(() => unwrapped(() => userEvent.keyboard(keys, this.options)));
  }

  paste(text: string): Promise<void> {
    return unwrapped(() => userEvent.paste(text, this.options));
  }

  select(select: Element, options: HTMLElement[]): Promise<void> {
    return unwrapped(() => userEvent.selectOptions(select, options, this.options));
  }

  deselect(select: Element, options: HTMLElement[]): Promise<void> {
    return unwrapped(() => userEvent.deselectOptions(select, options, this.options));
  }
}
