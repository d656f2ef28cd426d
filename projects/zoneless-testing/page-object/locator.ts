import { getDebugNode, type Type } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { _internals, type _EntryPoint } from 'zoneless-testing';
import { Action } from './action';
import { checkedState, controlOn, isDisabled, outline, textOf, whyUnreachable } from './dom';
import type { Query } from './query';
import { cssStep, directiveStep, filterStep, labelStep, nthStep } from './steps';
import { roleStep, testIdStep, textStep } from './steps';
import type { LocatorFilter, RoleOptions, TextMatch } from './steps';

const { checkDuration, checkOptions, defaults, interact, trackWait, waitUntil } = _internals;

// Kept off the objects, so that a page object's own members cannot collide with it.
const queries = new WeakMap<Scope, Query>();

/** The chain behind a locator or a page object. */
export function queryOf(scope: Scope): Query {
  return queries.get(scope)!;
}

/** A part of the page to look in. */
export abstract class Scope {
  constructor(query: Query) {
    queries.set(this, query);
  }

  /** By ARIA role, and by accessible name or state. Hidden elements are left out. */
  byRole(role: string, options: RoleOptions = {}): Locator {
    return new Locator(queryOf(this).with(roleStep(role, options)));
  }

  /** By the text of a `<label>`, `aria-label` or `aria-labelledby`. */
  byLabel(text: TextMatch): Locator {
    return new Locator(queryOf(this).with(labelStep(text)));
  }

  /** By an element's own text. */
  byText(text: TextMatch): Locator {
    return new Locator(queryOf(this).with(textStep(text)));
  }

  /** By `data-testid`, or the attribute that `configureZonelessTesting` names. */
  byTestId(id: TextMatch): Locator {
    return new Locator(queryOf(this).with(testIdStep(id)));
  }

  /** By a CSS selector. */
  byCss(selector: string): Locator {
    return new Locator(queryOf(this).with(cssStep(selector)));
  }

  /** By a component or directive on an element. The locator also gives its instance. */
  byDirective<T>(type: Type<T>): DirectiveLocator<T> {
    return new DirectiveLocator(queryOf(this).with(directiveStep(type)), type);
  }
}

/**
 * A way to find elements, followed anew at each use. Reads are synchronous. Actions settle before
 * and after, and never move fake time. Both need exactly one match, unless they say otherwise.
 */
export class Locator extends Scope {
  /** The match at an index; a negative one counts from the end. */
  nth(index: number): this {
    return this.narrowed(queryOf(this).with(nthStep(index)));
  }

  /** The matches whose text contains `hasText`, or that a function accepts. */
  filter(filter: LocatorFilter): this {
    return this.narrowed(queryOf(this).with(filterStep(filter)));
  }

  /** A locator for each position that matches now. */
  all(): this[] {
    return Array.from({ length: this.count() }, (_, index) => this.nth(index));
  }

  /** How many elements match. */
  count(): number {
    return queryOf(this).all().length;
  }

  /** Whether any element matches. */
  exists(): boolean {
    return this.count() > 0;
  }

  /** The element that matches now. */
  element<E extends HTMLElement = HTMLElement>(): E {
    return queryOf(this).one() as E;
  }

  /** The text inside, trimmed and with its white space collapsed. */
  text(): string {
    return textOf(this.element());
  }

  /** The `text()` of every match. */
  texts(): string[] {
    return queryOf(this).all().map(textOf);
  }

  /** The value of an input, a textarea or a select. */
  value(): string {
    return this.read('value', (element) =>
      element.matches('input, textarea, select') ? (element as HTMLInputElement).value : undefined,
    );
  }

  /** Whether a checkbox, radio button or switch is on. */
  isChecked(): boolean {
    return this.read('checked state', checkedState);
  }

  /** Whether it is disabled, natively or by `aria-disabled`. */
  isDisabled(): boolean {
    return isDisabled(this.element());
  }

  /** Whether no style or attribute hides it. For an element that may be absent, ask `exists()`. */
  isVisible(): boolean {
    return !whyUnreachable(this.element());
  }

  /** The form control bound to it. For a signal form it is the field's state: name that type. */
  control<T = AbstractControl>(): T {
    return this.read('form control', controlOn) as T;
  }

  /** Moves the pointer to it and clicks. */
  click(): Promise<void> {
    return this.act('click', this.click, (action) => action.click());
  }

  /** Moves the pointer to it and clicks twice. */
  doubleClick(): Promise<void> {
    return this.act('doubleClick', this.doubleClick, (action) => action.click(true));
  }

  /** Types after what is there, key by key. The text is literal; a line break is Enter. */
  type(text: string): Promise<void> {
    return this.act('type', this.type, (action) => action.type(text));
  }

  /** Replaces what is there in one step, by selecting it and pasting. */
  fill(text: string): Promise<void> {
    return this.act('fill', this.fill, (action) => action.fill(text));
  }

  /** Selects what is there and deletes it. */
  clear(): Promise<void> {
    return this.act('clear', this.clear, (action) => action.fill(''));
  }

  /** Clicks a checkbox, radio button or switch, unless it is on. */
  check(): Promise<void> {
    return this.act('check', this.check, (action) => action.setChecked(true));
  }

  /** Clicks a checkbox or switch, unless it is off. */
  uncheck(): Promise<void> {
    return this.act('uncheck', this.uncheck, (action) => action.setChecked(false));
  }

  /** Chooses options by text or value, in a `<select>`, a combobox or a listbox. */
  select(option: string | readonly string[]): Promise<void> {
    return this.act('select', this.select, (action) => action.select([option].flat()));
  }

  /** Presses a key or a combination, such as `Enter` or `Shift+Tab`, with the focus on or in it. */
  press(key: string): Promise<void> {
    return this.act('press', this.press, (action) => action.press(key));
  }

  /** Moves the pointer to it. */
  hover(): Promise<void> {
    return this.act('hover', this.hover, (action) => action.hover());
  }

  /** Moves the pointer away. */
  unhover(): Promise<void> {
    return this.act('unhover', this.unhover, (action) => action.unhover());
  }

  /** Gives it the focus. */
  focus(): Promise<void> {
    return this.act('focus', this.focus, (action) => action.focus());
  }

  /** Takes the focus from it. */
  blur(): Promise<void> {
    return this.act('blur', this.blur, (action) => action.blur());
  }

  /** Waits until something matches. A fake clock moves as far as that takes, up to `timeout`. */
  waitFor(options: { timeout?: number } = {}): Promise<void> {
    return this.waitUntil(true, 'waitFor()', this.waitFor, options);
  }

  /** Waits until nothing matches. A fake clock moves as far as that takes, up to `timeout`. */
  waitForRemoval(options: { timeout?: number } = {}): Promise<void> {
    return this.waitUntil(false, 'waitForRemoval()', this.waitForRemoval, options);
  }

  /** The chain as it was written. */
  override toString(): string {
    return String(queryOf(this));
  }

  private narrowed(query: Query): this {
    const copy = Object.assign(Object.create(Object.getPrototypeOf(this)), this) as this;
    queries.set(copy, query);
    return copy;
  }

  private read<T>(what: string, from: (element: HTMLElement) => T | undefined): T {
    const element = this.element();
    const value = from(element);
    if (value !== undefined) return value;
    throw queryOf(this).error(`${this} has no ${what}.\n  ${outline(element)}`);
  }

  private act(name: string, entry: _EntryPoint, run: (on: Action) => Promise<void>): Promise<void> {
    const query = queryOf(this);
    return trackWait(`${name}()`, entry, (wait) =>
      interact(wait, query.fixture, (settle) => run(new Action(name, query, wait.origin, settle))),
    );
  }

  private waitUntil(
    present: boolean,
    name: string,
    entry: _EntryPoint,
    options: { timeout?: number },
  ): Promise<void> {
    const query = queryOf(this);
    return trackWait(name, entry, async (wait) => {
      checkOptions(options, ['timeout'], name);
      const { timeout = defaults().timeout } = options;
      checkDuration(timeout, `The timeout of ${name}`);
      const failure = await waitUntil(
        wait,
        query.fixture,
        timeout,
        () => this.exists() === present,
      );
      if (!failure) return;
      const message = `${name} gave up after ${timeout} ms: ${query}`;
      if (present) throw query.noMatch(`${message} matches nothing.`, wait.origin, failure.hint);
      throw query.error(`${message} still matches.\n${failure.hint}`.trim(), wait.origin);
    });
  }
}

/** A locator that also gives the component or directive that it found. */
export class DirectiveLocator<T> extends Locator {
  constructor(
    query: Query,
    private readonly directive: Type<T>,
  ) {
    super(query);
  }

  /** The instance on the element that matches now. */
  instance(): T {
    return getDebugNode(this.element())!.injector.get(this.directive);
  }
}
