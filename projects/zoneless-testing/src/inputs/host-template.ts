import type { Type } from '@angular/core';
import { nameOf, selectorsOf, slotsOf, type SelectorParts } from '../angular/directive-def';
import { LITERAL_BRACE } from '../angular/host-component';
import { describeValue, quoted } from './describe';

/** The element that a class is mounted on. */
export interface HostElement {
  tag: string;
  /** Static attributes: the spec's, and those that the selector needs. */
  attributes: Map<string, string>;
  /** Inputs that the selector needs by name. */
  inputs: string[];
}

const ATTRIBUTE_NAME = /^(?!(?:bind|bindon|on|ref)-|i18n(?:-|$))[a-z_][\w:.$-]*$/i;
const VOID_TAG = /^(?:area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/;
const SVG_TAG = /^(?:g|path|circle|ellipse|line|polygon|polyline|rect|text|use|defs)$/;

function checkAttributes(attributes: Record<string, string>): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (!ATTRIBUTE_NAME.test(name)) {
      throw new TypeError(
        `${quoted([name])} is not the name of a static attribute. Give bindings as inputs and listeners as on.`,
      );
    }
    if (typeof value !== 'string') {
      throw new TypeError(
        `The attribute "${name}" must be a string, but got ${describeValue(value)}. Give other values as inputs.`,
      );
    }
  }
}

/** Picks the alternative of the selector that fits what the spec gave, and fills it in. */
export function hostElementFor(
  type: Type<unknown>,
  givenInputs: Set<string>,
  givenAttributes: Record<string, string>,
): HostElement {
  checkAttributes(givenAttributes);
  const inputs = slotsOf(type, 'inputs');
  const isGiven = (name: string): boolean =>
    givenInputs.has(name) || Object.hasOwn(givenAttributes, name);
  const fit = ({ attributes }: SelectorParts): number =>
    attributes.reduce((sum, [name, value]) => {
      if (!isGiven(name)) return sum - (inputs.has(name) ? 1 : 0);
      return sum + (value && givenAttributes[name]?.toLowerCase() !== value ? -100 : 1);
    }, 0);
  const [selector] = selectorsOf(type).sort((a, b) => fit(b) - fit(a));
  if (!selector) {
    throw new Error(
      `${nameOf(type)} has no selector, so no template can use it. Mount a class that extends it or has it as a host directive.`,
    );
  }

  const attributes = new Map(Object.entries(givenAttributes));
  const element: HostElement = { tag: selector.tag || 'div', attributes, inputs: [] };
  for (const [name, value] of selector.attributes) {
    if (attributes.has(name)) continue;
    if (inputs.has(name) && !value) element.inputs.push(name);
    else attributes.set(name, value);
  }
  if (selector.classes.length) {
    attributes.set('class', [...selector.classes, attributes.get('class') ?? ''].join(' ').trim());
  }
  return element;
}

function escapeAttribute(value: string): string {
  return value.replaceAll('&', '&amp;').replaceAll('"', '&quot;').replaceAll('{', LITERAL_BRACE);
}

/** The template that puts a class on its element. */
export function hostTemplate({ tag, attributes, inputs }: HostElement, content = ''): string {
  const parts = [
    SVG_TAG.test(tag) ? `svg:${tag}` : tag,
    ...[...attributes].map(([name, value]) => `${name}="${escapeAttribute(value)}"`),
    // A listener's name matches a selector too, and unlike an attribute it sets no input.
    ...inputs.map((name) => `(${name})="undefined"`),
  ];
  if (!VOID_TAG.test(tag)) return `<${parts.join(' ')}>${content}</${parts[0]}>`;
  if (content) throw new Error(`The host element <${tag}> cannot have content.`);
  return `<${parts.join(' ')}>`;
}
