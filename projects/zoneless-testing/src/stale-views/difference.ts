import type { Type } from '@angular/core';
import { nameOf } from '../angular/directive-def';

/** Where two values first differ. */
export interface Difference {
  /** As in `.friends[0].name`. */
  readonly path: string;
  readonly shown: string;
  readonly current: string;
}

type Data = Record<string | number, unknown>;

function isObject(value: unknown): value is Data {
  return typeof value === 'object' && value !== null;
}

/** By tag and by depth of prototype, since under Jest a value may come from another realm. */
function kindOf(value: unknown): 'list' | 'record' | 'date' | 'other' {
  if (!isObject(value)) return 'other';
  const tag = Object.prototype.toString.call(value).slice('[object '.length, -1);
  if (['Array', 'Set', 'Map'].includes(tag)) return 'list';
  if (tag === 'Date') return 'date';
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype && Object.getPrototypeOf(prototype) ? 'other' : 'record';
}

function show(value: unknown): string {
  if (typeof value === 'function') return 'a function';
  if (!isObject(value)) return String(value);
  const kind = kindOf(value);
  if (kind === 'date') return (value as unknown as Date).toJSON() ?? 'Invalid Date';
  if (kind === 'other') return `an instance of ${nameOf(value.constructor as Type<unknown>)}`;
  return kind === 'list' ? 'a list' : 'an object';
}

/** An instance counts by its identity. A field that differs only makes the report clearer. */
function whole(path: string, shown: unknown, current: unknown): Difference {
  if (show(shown) !== show(current)) return { path, shown: show(shown), current: show(current) };
  if (isObject(shown) && isObject(current)) {
    const key = Object.keys(current).find((key) => show(shown[key]) !== show(current[key]));
    if (key) return whole(`${path}.${key}`, shown[key], current[key]);
  }
  return { path, shown: show(shown), current: 'another one' };
}

/**
 * Compares the value that was rendered with the `current` one. `again` is the value of a second evaluation:
 * what differs between those two is made anew each time, so only its lasting parts can be stale.
 */
export function findDifference(
  shown: unknown,
  current: unknown,
  again: unknown,
  path = '',
  compared = new Map<unknown, unknown>(),
): Difference | undefined {
  if (Object.is(shown, current)) return undefined;
  const lasts = Object.is(current, again);
  const kind = kindOf(current);
  if (kind === 'date' && show(shown) === show(current)) return undefined;
  if (kind === 'date' || kind === 'other' || kindOf(shown) !== kind || kindOf(again) !== kind) {
    return lasts ? whole(path, shown, current) : undefined;
  }
  if (compared.has(current) && compared.get(current) === shown) return undefined;
  compared.set(current, shown);

  const [before, first, second] = [shown, current, again].map((value) =>
    kind === 'list' ? [...(value as Iterable<unknown>)] : value,
  ) as [Data, Data, Data];
  // A child may add keys to an object that a getter makes on each call. Those are no difference.
  const keys = new Set(Object.keys(first).concat(lasts ? Object.keys(before) : []));
  for (const key of kind === 'list' ? ['length', ...keys] : keys) {
    const step = kind === 'list' && key !== 'length' ? `[${key}]` : `.${key}`;
    const found = findDifference(before[key], first[key], second[key], path + step, compared);
    if (found) return found;
  }
  return undefined;
}
