import { resolveForwardRef, type Type } from '@angular/core';
import { DEFINITION_KEYS } from './definition-keys';
import { privateApiError } from './private-api-error';

type HostDirectiveConfig =
  Type<unknown> | { directive: Type<unknown>; inputs?: string[]; outputs?: string[] };

interface HostDirective {
  directive: Type<unknown>;
  /** The directive's own public name, to the name that its host exposes. */
  inputs: Record<string, string>;
  outputs: Record<string, string>;
}

/** The part of Angular's private definition of a component or directive that we read. */
export interface DirectiveDef {
  type: Type<unknown>;
  standalone: boolean;
  selectors: (string | number)[][];
  inputs: Record<string, [property: string, flags: number, ((value: unknown) => unknown) | null]>;
  outputs: Record<string, string>;
  hostDirectives: (HostDirective | (() => HostDirectiveConfig[]))[] | null;
  setInput: ((...args: unknown[]) => void) | null;
  exportAs: string[] | null;
  factory: (() => unknown) | null;
  // The rest is for components only.
  template?: unknown;
  ngContentSelectors?: string[];
  /** What the template can use. */
  directiveDefs?: unknown;
  pipeDefs?: unknown;
  /** What a standalone component imports, for the providers of those NgModules. */
  dependencies?: unknown;
  /** What the template matched, from its first use on. */
  tView?: unknown;
}

/** Where a binding on an element ends: a property of the class or of one of its host directives. */
export interface Slot {
  owner: Type<unknown>;
  /** The public name on the owner, which its host may expose under another. */
  name: string;
  property: string;
}

/** One alternative of a selector, without its `:not()` parts. */
export interface SelectorParts {
  tag: string;
  attributes: [name: string, value: string][];
  classes: string[];
}

const DEF_MEMBERS = ['inputs', 'outputs', 'selectors', 'standalone', 'hostDirectives'] as const;
const SIGNAL_BASED = 1;
const SELECTOR_NOT = 1;
const SELECTOR_CLASS = 8;

/** Whether the class itself, and not only a base class, is a component. */
export function isComponent(type: Type<unknown>): boolean {
  return Object.hasOwn(type, 'ɵcmp');
}

/** Whether a value is a class decorated with `@Component` or `@Directive`. */
export function isDirectiveType(value: unknown): value is Type<unknown> {
  return typeof value === 'function' && DEFINITION_KEYS.some((key) => Object.hasOwn(value, key));
}

/** The current definition of a component or directive: a TestBed override replaces it. */
export function definitionOf(type: Type<unknown>): DirectiveDef {
  const def = Reflect.get(type, isComponent(type) ? 'ɵcmp' : 'ɵdir') as DirectiveDef | undefined;
  if (!def || DEF_MEMBERS.some((member) => def[member] === undefined)) {
    throw privateApiError(`the definition of ${nameOf(type)}`);
  }
  return def;
}

/** The name of a class as its author wrote it. esbuild turns `Card` into `_Card` or `Card2`. */
export function nameOf(type: Type<unknown>): string {
  const own = (key: string): unknown => Object.getOwnPropertyDescriptor(type, key)?.value;
  const compiled = own('ɵcmp') as { debugInfo?: { className?: string } } | undefined;
  if (compiled?.debugInfo?.className) return compiled.debugInfo.className;
  const [annotation] = (own('__annotations__') ?? []) as { selector?: string }[];
  // Without `useDefineForClassFields`, a class with static fields gets the name of a variable, as in `_a`.
  if (/^(_[a-z]\d*)?$/.test(type.name))
    return annotation ? (annotation.selector ?? 'ng-component') : 'an anonymous class';
  const name = type.name.replace(/^_/, '');
  const digits = /\d*[2-9]$/.exec(name)?.[0];
  // A number that the author wrote is likely to be in the selector too.
  return annotation && digits && !annotation.selector?.includes(digits) ? name.slice(0, -1) : name;
}

function aliasMap(pairs: string[] = []): Record<string, string> {
  return Object.fromEntries(pairs.flatMap((name, i) => (i % 2 ? [] : [[name, pairs[i + 1]!]])));
}

function resolveHostDirective(config: HostDirectiveConfig): HostDirective {
  const { directive, inputs, outputs } =
    typeof config === 'function' ? { directive: config, inputs: [], outputs: [] } : config;
  return {
    directive: resolveForwardRef(directive),
    inputs: aliasMap(inputs),
    outputs: aliasMap(outputs),
  };
}

/** The host directives of a class, and theirs in turn. */
export function hostDirectivesOf(type: Type<unknown>): HostDirective[] {
  return (definitionOf(type).hostDirectives ?? [])
    .flatMap((entry) => (typeof entry === 'function' ? entry().map(resolveHostDirective) : entry))
    .flatMap((entry) => [...hostDirectivesOf(entry.directive), entry]);
}

function slotOf(owner: Type<unknown>, kind: 'inputs' | 'outputs', name: string): Slot {
  const entry = definitionOf(owner)[kind][name];
  const property = kind === 'inputs' && Array.isArray(entry) ? entry[0] : entry;
  if (typeof property !== 'string') throw privateApiError(`"${name}" of ${nameOf(owner)}`);
  return { owner, name, property };
}

/** The inputs or outputs that a template can bind on a class, by public name; its own first. */
export function slotsOf(type: Type<unknown>, kind: 'inputs' | 'outputs'): Map<string, Slot[]> {
  const slots = new Map<string, Slot[]>();
  for (const name of Object.keys(definitionOf(type)[kind])) {
    slots.set(name, [slotOf(type, kind, name)]);
  }
  for (const host of hostDirectivesOf(type)) {
    for (const [name, exposed] of Object.entries(host[kind])) {
      const known = slots.get(exposed) ?? [];
      if (known.some((slot) => slot.owner === host.directive && slot.name === name)) continue;
      slots.set(exposed, [...known, slotOf(host.directive, kind, name)]);
    }
  }
  return slots;
}

/** Whether an input is declared with `input()` or `model()`. */
export function isSignalInput({ owner, name }: Slot): boolean {
  return (definitionOf(owner).inputs[name]![1] & SIGNAL_BASED) !== 0;
}

/** The alternatives of a class's selector. Empty for a directive that has none. */
export function selectorsOf(type: Type<unknown>): SelectorParts[] {
  return definitionOf(type).selectors.map(([tag, ...rest]) => {
    const parts: SelectorParts = { tag: String(tag), attributes: [], classes: [] };
    let inClasses = false;
    for (let i = 0; i < rest.length; i++) {
      const item = rest[i]!;
      if (typeof item === 'number') {
        if (item & SELECTOR_NOT) break;
        inClasses = (item & SELECTOR_CLASS) !== 0;
      } else if (inClasses) parts.classes.push(item);
      else parts.attributes.push([item, String(rest[++i])]);
    }
    return parts;
  });
}
