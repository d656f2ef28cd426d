import { getDebugNode, type Type } from '@angular/core';
import {
  getRoles,
  isInaccessible,
  queryAllByAttribute,
  queryAllByLabelText,
  queryAllByRole,
  queryAllByText,
  type ByRoleOptions,
} from '@testing-library/dom';
import { _internals } from 'zoneless-testing';
import { outline, textOf } from './dom';
import { checkRole } from './roles';

const { checkOptions, defaults, describeValue, isDirectiveType, nameOf, nearest } = _internals;

/** The whole text, with its white space collapsed, or a pattern for a part of it. */
export type TextMatch = string | RegExp;

/** What narrows `byRole`, as in Testing Library. */
export type RoleOptions = Omit<ByRoleOptions, 'suggest' | 'queryFallbacks'>;

/** Keeps the elements whose text contains `hasText`, or that a function accepts. */
export type LocatorFilter = { hasText: string | RegExp } | ((element: HTMLElement) => boolean);

/** One link of a locator's chain. */
export interface Step {
  /** As the spec wrote it. */
  readonly description: string;
  /** Whether it looks inside the elements so far, and does not choose among them. */
  readonly descends: boolean;
  find(elements: HTMLElement[]): HTMLElement[];
  /** What the spec may have meant, when `find` gave nothing. */
  nearMisses(elements: HTMLElement[]): string[];
}

const ROLE_OPTIONS =
  'name description hidden selected busy checked pressed current expanded level value'.split(' ');

function isPattern(value: unknown): value is RegExp {
  return Object.prototype.toString.call(value) === '[object RegExp]';
}

function show(value: unknown): string {
  if (typeof value === 'function') return '…';
  if (isPattern(value)) return String(value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const entries = Object.entries(value).map(([key, each]) => `${key}: ${show(each)}`);
  return `{ ${entries.join(', ')} }`;
}

function checkText(value: unknown, caller: string): void {
  if ((typeof value === 'string' && value !== '') || isPattern(value)) return;
  throw new TypeError(`${caller} needs a text or a pattern, but got ${describeValue(value)}.`);
}

/** A global or sticky pattern remembers where it stopped, and would skip elements. */
function stateless<T>(match: T): T | RegExp {
  return isPattern(match) ? new RegExp(match.source, match.flags.replace(/[gy]/g, '')) : match;
}

function inside(
  description: string,
  query: (root: HTMLElement) => HTMLElement[],
  nearMisses: Step['nearMisses'] = () => [],
): Step {
  const find: Step['find'] = (roots) => [...new Set(roots.flatMap(query))];
  return { description, descends: true, find, nearMisses };
}

/** The texts that a query compares, those most like `wanted` first. */
function textsSeen(
  roots: HTMLElement[],
  wanted: unknown,
  query: (root: HTMLElement, collect: (text: string) => boolean) => unknown,
): string[] {
  const seen = new Set<string>();
  for (const root of roots) query(root, (text) => (seen.add(text), false));
  const texts = [...seen].filter(Boolean);
  const plain = (isPattern(wanted) ? wanted.source : String(wanted)).toLowerCase();
  const overlaps = (text: string): boolean =>
    text.toLowerCase().includes(plain) || plain.includes(text.toLowerCase());
  return [...new Set([...nearest(plain, texts), ...texts.filter(overlaps), ...texts])].map(show);
}

function byText(
  name: string,
  match: TextMatch,
  query: (root: HTMLElement, match: TextMatch | ((text: string) => boolean)) => HTMLElement[],
): Step {
  checkText(match, `${name}()`);
  return inside(
    `${name}(${show(match)})`,
    (root) => query(root, stateless(match)),
    (roots) => textsSeen(roots, match, query),
  );
}

/** The elements whose own text matches. */
export function textStep(match: TextMatch): Step {
  return byText('byText', match, queryAllByText);
}

/** The elements whose label matches. */
export function labelStep(match: TextMatch): Step {
  return byText('byLabel', match, queryAllByLabelText);
}

/** The elements whose test id matches. It goes into no selector, so any character is fine. */
export function testIdStep(match: TextMatch): Step {
  return byText('byTestId', match, (root, each) =>
    queryAllByAttribute(defaults().testIdAttribute, root, each, { normalizer: String }),
  );
}

/** The elements with an ARIA role. */
export function roleStep(role: string, options: RoleOptions): Step {
  checkRole(role);
  checkOptions(options, ROLE_OPTIONS, 'byRole()');
  const given = { ...options, name: stateless(options.name) };
  const query = (root: HTMLElement): HTMLElement[] => queryAllByRole(root, role, given);
  const nearMisses: Step['nearMisses'] = (roots) => {
    const hidden = roots
      .flatMap((root) => queryAllByRole(root, role, { hidden: true }))
      .filter((element) => isInaccessible(element))
      .map((element) => `${outline(element)}, which is hidden from assistive technology`);
    const named = textsSeen(roots, options.name, (root, name) =>
      queryAllByRole(root, role, { name }),
    ).map((name) => `${role} named ${name}`);
    if (hidden.length || named.length) return [...named.slice(0, 3), ...hidden, ...named.slice(3)];
    const roles = roots.flatMap((root) => Object.keys(getRoles(root)));
    return [...new Set([...nearest(role, roles), ...roles])].map((each) => `role ${show(each)}`);
  };
  const rest = Object.keys(options).length ? `, ${show(options)}` : '';
  return inside(`byRole(${show(role)}${rest})`, query, nearMisses);
}

/** The elements that match a CSS selector. */
export function cssStep(selector: string): Step {
  try {
    if (typeof selector !== 'string') throw new TypeError();
    document.createElement('div').querySelector(selector);
  } catch {
    throw new TypeError(`byCss() needs a valid CSS selector, but got ${describeValue(selector)}.`);
  }
  return inside(`byCss(${show(selector)})`, (root) => Array.from(root.querySelectorAll(selector)));
}

/** The elements that carry a component or directive. */
export function directiveStep(type: Type<unknown>): Step {
  if (!isDirectiveType(type)) {
    throw new TypeError(
      `byDirective() needs a component or directive class, but got ${describeValue(type)}.`,
    );
  }
  return inside(`byDirective(${nameOf(type)})`, (root) =>
    Array.from(root.querySelectorAll<HTMLElement>('*')).filter((element) =>
      getDebugNode(element)?.providerTokens.includes(type),
    ),
  );
}

function among(description: string, find: Step['find']): Step {
  return { description, descends: false, find, nearMisses: (elements) => elements.map(outline) };
}

/** One of the elements so far. */
export function nthStep(index: number): Step {
  if (!Number.isInteger(index)) {
    throw new TypeError(`nth() needs a whole number, but got ${describeValue(index)}.`);
  }
  return among(`nth(${index})`, (elements) => elements.slice(index, index + 1 || undefined));
}

/** Those of the elements so far that pass a filter. */
export function filterStep(filter: LocatorFilter): Step {
  if (typeof filter === 'function')
    return among('filter(…)', (all) => all.filter((e) => filter(e)));
  checkOptions(filter, ['hasText'], 'filter()');
  checkText(filter.hasText, 'filter({ hasText })');
  const match = stateless(filter.hasText);
  const accepts = (text: string): boolean =>
    typeof match === 'string' ? text.includes(match) : match.test(text);
  return among(`filter(${show(filter)})`, (all) => all.filter((each) => accepts(textOf(each))));
}
