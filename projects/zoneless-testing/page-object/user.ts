import { userEvent } from '@testing-library/user-event';
import { _asPartOfWait } from 'zoneless-testing';
import { withKeyCodes } from './keys';

type Options = NonNullable<Parameters<typeof userEvent.keyboard>[1]>;

const users = new WeakMap<object, User>();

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
    this.options.pointerState = await _asPartOfWait(() => userEvent.pointer(input, this.options));
  }

  click(target: Element): Promise<void> {
    return this.point(target, '[MouseLeft]');
  }

  /** Sends keys in the notation of user-event to the focused element. */
  keyboard(keys: string): Promise<void> {
    return withKeyCodes(() => _asPartOfWait(() => userEvent.keyboard(keys, this.options)));
  }

  paste(text: string): Promise<void> {
    return _asPartOfWait(() => userEvent.paste(text, this.options));
  }

  select(select: Element, options: HTMLElement[]): Promise<void> {
    return _asPartOfWait(() => userEvent.selectOptions(select, options, this.options));
  }

  deselect(select: Element, options: HTMLElement[]): Promise<void> {
    return _asPartOfWait(() => userEvent.deselectOptions(select, options, this.options));
  }
}
