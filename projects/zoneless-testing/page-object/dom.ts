import { getDebugNode, isSignal } from '@angular/core';
import { _internals } from 'zoneless-testing';

const { isDirectiveType } = _internals;

const FIELDS = 'button, input, select, textarea, option, optgroup';
const FOCUSABLE =
  'a[href], area[href], button, input, select, textarea, summary, iframe, dialog, [controls], [tabindex], [contenteditable]';
const TEXT_TYPES =
  /^(?:text|search|url|tel|email|password|number|date|time|month|week|datetime-local)$/;

/** An element's text, with each run of white space as one space. */
export function textOf(element: Element): string {
  return (element.textContent ?? '').replace(/\s+/g, ' ').trim();
}

/** An element's start tag and the start of its text, on one line. */
export function outline(element: Element): string {
  const attributes = Array.from(element.attributes)
    .filter(({ name }) => !isNoise(name))
    .map(({ name, value }) => ` ${name}${value ? `="${shorten(value, 40)}"` : ''}`);
  return `<${element.localName}${attributes.join('')}>${shorten(textOf(element), 60)}`;
}

/** Whether an attribute is Angular's own bookkeeping. */
export function isNoise(attribute: string): boolean {
  return /^(?:_ng(?:content|host)-|ng-reflect-|ng-version$)/.test(attribute);
}

function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

function parentOf(element: Element): Element | null {
  return element.parentElement ?? (element.parentNode as ShadowRoot | null)?.host ?? null;
}

let knowsHidden: boolean | undefined;

/** Whether this DOM gives `[hidden]` its `display: none`, which a page can override. happy-dom does not. */
function stylesHidden(): boolean {
  if (knowsHidden === undefined) {
    const sample = document.documentElement.appendChild(document.createElement('div'));
    sample.setAttribute('hidden', '');
    knowsHidden = getComputedStyle(sample).display === 'none';
    sample.remove();
  }
  return knowsHidden;
}

/** Why a user could not see an element, or with `forPointer` not point at it; otherwise undefined. */
export function whyUnreachable(element: Element, forPointer = false): string | undefined {
  if (!element.isConnected) return 'it is not in the document';
  // The nearest value counts for these two, and not every DOM emulation inherits them.
  let visibility: string | undefined;
  let pointerEvents: string | undefined;
  for (let each: Element | null = element; each; each = parentOf(each)) {
    const hides = (how: string): string =>
      `it is hidden by ${how}${each === element ? '' : ` on <${each!.localName}>`}`;
    const style = getComputedStyle(each);
    if (each.hasAttribute('hidden') && !stylesHidden()) return hides('the hidden attribute');
    if (style.display === 'none') {
      return hides(each.hasAttribute('hidden') ? 'the hidden attribute' : 'display: none');
    }
    const parent = each.parentElement;
    if (parent?.localName === 'details' && !parent.hasAttribute('open')) {
      if (each.localName !== 'summary') return 'it is hidden in a closed <details>';
    }
    if (!visibility || visibility === 'inherit') visibility = style.visibility;
    if (visibility === 'hidden' || visibility === 'collapse') {
      return hides(`visibility: ${visibility}`);
    }
    if (forPointer && (!pointerEvents || pointerEvents === 'inherit')) {
      pointerEvents = style.pointerEvents;
    }
  }
  return pointerEvents === 'none' ? 'it has pointer-events: none' : undefined;
}

/** Whether an element is disabled: natively, through its label or fieldset, or by ARIA. */
export function isDisabled(element: Element): boolean {
  const field = element.closest(FIELDS) ?? element.closest('label')?.control;
  return (
    (!!field && (field.matches(':disabled') || inDisabledGroup(field))) ||
    !!element.closest('[aria-disabled="true"], [inert]')
  );
}

/** happy-dom's `:disabled` looks at the element alone. */
function inDisabledGroup(field: Element): boolean {
  for (let child = field; child.parentElement; child = child.parentElement) {
    const group = child.parentElement;
    const isLegend = child.matches('legend:first-of-type');
    if (group.matches('fieldset[disabled], optgroup[disabled]') && !isLegend) return true;
  }
  return false;
}

/** Whether the page is jsdom's or happy-dom's. */
export function isEmulatedDom(): boolean {
  return /jsdom|HappyDOM/.test(navigator.userAgent);
}

/** Whether a user can give it the focus. In happy-dom, a script can focus anything. */
export function isFocusable(element: Element): boolean {
  return element.matches(FOCUSABLE) || !!element.shadowRoot?.delegatesFocus;
}

/** Whether text can be typed into this kind of element. */
export function isTextField(element: Element): boolean {
  if (element.localName === 'input') return TEXT_TYPES.test((element as HTMLInputElement).type);
  return element.matches('textarea, [contenteditable=""], [contenteditable="true"]');
}

/** Whether a checkbox, radio button or switch is on; undefined for any other element. */
export function checkedState(element: Element): boolean | undefined {
  const { localName, type, checked } = element as HTMLInputElement;
  if (localName === 'input' && (type === 'checkbox' || type === 'radio')) return checked;
  const aria = element.getAttribute('aria-checked');
  return aria === null ? undefined : aria === 'true';
}

/** The control of a reactive or template-driven form on an element, or a signal form's field state. */
export function controlOn(element: Element): unknown {
  const node = getDebugNode(element);
  // Known by their shape, so that a project without @angular/forms can use page objects. A
  // component is left out: a `control` property of its own need not be the one bound to it.
  const directives = (node?.providerTokens.filter(isDirectiveType) ?? [])
    .map((type) => node!.injector.get(type) as { control?: unknown; state?: unknown })
    .filter((directive) => directive !== node!.componentInstance);
  return directives
    .map(({ control, state }) => (isSignal(state) ? state() : control))
    .find((each) => typeof (each as { markAsTouched?: unknown })?.markAsTouched === 'function');
}
