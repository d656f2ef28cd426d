import { fireEvent, queryAllByRole } from '@testing-library/dom';
import { _internals, type _Origin } from 'zoneless-testing';
import {
  checkedState,
  isDisabled,
  isFocusable,
  isTextField,
  outline,
  textOf,
  whyUnreachable,
} from './dom';
import { literalKey, parseKeys, type Stroke } from './keys';
import type { Query } from './query';
import { User } from './user';

const { describeValue } = _internals;

/** One action on the element that a query matches now. It refuses what a user could not do. */
export class Action {
  private readonly element: HTMLElement;
  private readonly user: User;

  constructor(
    private readonly name: string,
    private readonly query: Query,
    private readonly origin: _Origin,
    private readonly settle: () => Promise<void>,
  ) {
    this.element = query.one(origin);
    this.user = User.of(query.fixture);
  }

  click(twice = false): Promise<void> {
    this.requireUsable(true);
    return this.user.click(this.element, this.settle, twice);
  }

  /** A disabled element can be hovered: that is where a tooltip says why. */
  hover(): Promise<void> {
    this.refuseIf(whyUnreachable(this.element, true));
    return this.user.point(this.element);
  }

  unhover(): Promise<void> {
    return this.user.point(document.body);
  }

  async focus(): Promise<void> {
    this.requireUsable();
    await this.takeFocus();
  }

  async blur(): Promise<void> {
    this.refuseIf(!this.hasFocus() && 'it does not have the focus; call focus() first');
    this.element.blur();
  }

  async press(key: string): Promise<void> {
    const keys = parseKeys(key);
    this.requireUsable();
    if (!this.element.contains(document.activeElement)) await this.takeFocus();
    await this.stroke(key, keys);
  }

  private stroke(key: string, stroke: Stroke): Promise<void> {
    return this.user.press(stroke, this.settle, (browserWould) => {
      throw this.refusal(`for ${JSON.stringify(key)}, a browser would ${browserWould}`);
    });
  }

  async type(text: string): Promise<void> {
    this.requireText(text);
    await this.enterField();
    for (const character of text) {
      // Between two keys a browser renders, and the page may disable the field or move the focus.
      await this.settle();
      const { activeElement } = document;
      this.refuseIf(
        (!activeElement || !isTextField(activeElement) || isDisabled(activeElement)) &&
          `the focus left every text field before ${JSON.stringify(character)} was typed`,
      );
      if (character === '\n') await this.stroke('Enter', parseKeys('Enter'));
      else await this.user.keyboard(literalKey(character));
    }
  }

  async fill(text: string): Promise<void> {
    this.requireText(text);
    const { element } = this;
    if (element.matches('input[type="range"], input[type="color"]')) {
      await this.focus();
      fireEvent.input(element, { target: { value: text } });
      fireEvent.change(element);
      return;
    }
    await this.enterField();
    if ('select' in element) (element as HTMLInputElement).select();
    else document.getSelection()!.selectAllChildren(element);
    await (text ? this.paste(text) : this.user.keyboard('{Backspace}'));
  }

  /** A field that ignores the text would leave the test to go on with an empty one. */
  private async paste(text: string): Promise<void> {
    const field = this.element as HTMLInputElement;
    const read = (): string => field.value ?? field.textContent;
    const before = read();
    let gotInput = false;
    const note = (): void => void (gotInput = true);
    field.addEventListener('input', note);
    await this.user.paste(text);
    field.removeEventListener('input', note);
    await this.settle();
    this.refuseIf(
      !gotInput &&
        before !== text &&
        before === read() &&
        `it did not take ${JSON.stringify(text)}. Give the format of its value, as 2030-01-31 for a date, or use type() if it blocks pasting`,
    );
  }

  async setChecked(wanted: boolean): Promise<void> {
    const { element } = this;
    this.refuseIf(
      checkedState(element) === undefined && 'it is no checkbox, radio button or switch',
    );
    this.requireUsable(true);
    if (checkedState(element) === wanted) return;
    await this.clickOn(element);
    this.refuseIf(
      element.isConnected && checkedState(element) !== wanted && 'a click did not change it',
    );
  }

  async select(wanted: string[]): Promise<void> {
    wanted.forEach((each) => this.requireText(each));
    this.requireUsable(true);
    if (this.element.localName === 'select') return this.selectNative(wanted);
    const role = this.element.getAttribute('role');
    this.refuseIf(
      role !== 'combobox' && role !== 'listbox' && 'it is no select, combobox or listbox',
    );
    this.refuseIf(!wanted.length && 'it needs an option to click');
    const options = await this.openOptions();
    if (options[0]?.closest('[aria-multiselectable="true"]')) {
      const chosen = wanted.map((text) => this.choose(options, text));
      const isSelected = (each: Element): boolean => each.getAttribute('aria-selected') === 'true';
      for (const option of options) {
        if (isSelected(option) !== chosen.includes(option)) await this.clickOn(option);
      }
      return;
    }
    for (const text of wanted) await this.clickOn(this.choose(await this.openOptions(), text));
  }

  private async clickOn(element: Element): Promise<void> {
    await this.user.click(element, this.settle);
    await this.settle();
  }

  private async openOptions(): Promise<HTMLElement[]> {
    const { element } = this;
    if (element.getAttribute('role') === 'listbox') return queryAllByRole(element, 'option');
    if (element.getAttribute('aria-expanded') !== 'true') {
      // Material listens on the trigger inside its combobox, which is what a pointer would hit.
      // https://github.com/angular/components/blob/v22.1.3/src/material/select/select.html
      await this.clickOn(element.firstElementChild ?? element);
    }
    const list = document.getElementById(element.getAttribute('aria-controls') ?? '');
    return queryAllByRole(list ?? document.body, 'option');
  }

  private async selectNative(wanted: string[]): Promise<void> {
    const select = this.element as HTMLSelectElement;
    this.refuseIf(!select.multiple && wanted.length !== 1 && 'it takes exactly one option');
    const options = Array.from(select.options);
    const chosen = wanted.map((text) => this.choose(options, text));
    const dropped = options.filter((each) => each.selected && !chosen.includes(each));
    if (select.multiple && dropped.length) await this.user.deselect(select, dropped);
    if (chosen.length) await this.user.select(select, chosen);
  }

  private choose(options: HTMLElement[], text: string): HTMLElement {
    const byText = options.filter((each) => textOf(each) === text);
    const [option, other] = byText.length
      ? byText
      : options.filter((each) => each.getAttribute('value') === text);
    const name = JSON.stringify(text);
    const known = options.map((each) => JSON.stringify(textOf(each))).join(', ') || 'none';
    this.refuseIf(!option && `it has no option ${name}. Its options: ${known}`);
    this.refuseIf(!!other && `it has several options ${name}`);
    this.refuseIf(isDisabled(option!) && `its option ${name} is disabled`);
    return option!;
  }

  private hasFocus(): boolean {
    return (this.element.getRootNode() as Document).activeElement === this.element;
  }

  private async takeFocus(): Promise<void> {
    this.refuseIf(!isFocusable(this.element) && 'it cannot take the focus');
    let gotFocus = this.hasFocus();
    const note = (): void => void (gotFocus = true);
    this.element.addEventListener('focus', note);
    this.element.focus();
    this.element.removeEventListener('focus', note);
    this.refuseIf(!gotFocus && !this.hasFocus() && 'it cannot take the focus');
    await this.settle();
  }

  private async enterField(): Promise<void> {
    this.refuseIf(!isTextField(this.element) && 'it is no text field');
    this.requireUsable();
    this.refuseIf(this.element.hasAttribute('readonly') && 'it is read-only');
    if (this.hasFocus() && this.user.isAt(this.element)) return;
    await this.clickOn(this.element);
    this.refuseIf(!this.hasFocus() && 'a click did not give it the focus');
  }

  private requireUsable(byPointer = false): void {
    this.refuseIf(isDisabled(this.element) && 'it is disabled');
    this.refuseIf(whyUnreachable(this.element, byPointer));
  }

  private requireText(text: unknown): void {
    if (typeof text === 'string') return;
    throw new TypeError(`${this.name}() needs a string, but got ${describeValue(text)}.`);
  }

  private refuseIf(reason: string | false | undefined): void {
    if (reason) throw this.refusal(reason);
  }

  private refusal(reason: string): Error {
    return this.query.error(
      `Cannot ${this.name} ${this.query}: ${reason}.\n  ${outline(this.element)}`,
      this.origin,
    );
  }
}
