import { namesThrough, type Names } from './read-names';
import { traceCollection, tracedField, traceField, type TracedField } from './traced-fields';

/** A field's value at one moment. */
export interface FieldValue {
  readonly value: unknown;
  /** The items of a list, set or map, which can change while it stays the same object. */
  readonly items?: unknown[];
  readonly traced?: TracedField;
}

/** What a component's template may read, by paths such as `cart.lines[0].name`. Parents come first. */
export type Snapshot = Map<string, FieldValue>;

// This runs for each field, and in Jest's sandbox each look-up of a global is slow.
const { getOwnPropertyDescriptor, getPrototypeOf, is, keys: keysOf } = Object;
const { toString } = Object.prototype;
const { isArray } = Array;
const { slice } = Array.prototype;

const MAX_DEPTH = 4;
const MAX_PATHS = 500;
const MAX_ITEMS_ENTERED = 30;
const MAX_ITEMS = 1000;

/** The items of a collection. By tag, since under Jest it may come from another realm. */
export function itemsOf(value: object): unknown[] | undefined {
  if (isArray(value)) return slice.call(value, 0, MAX_ITEMS + 1);
  const tag = toString.call(value);
  if (tag !== '[object Set]' && tag !== '[object Map]') return undefined;
  const collection = value as Set<unknown>;
  return collection.size > MAX_ITEMS ? [collection.size] : [...collection.values()];
}

function isRecord(object: object): boolean {
  const prototype: unknown = getPrototypeOf(object);
  return !prototype || !getPrototypeOf(prototype);
}

/** Reads the data properties with these names. It calls no getter, and writes nothing unless it `traces`. */
export function takeSnapshot(owner: object, names: Names, traces = false): Snapshot {
  const snapshot: Snapshot = new Map();
  const queue: [object: object, prefix: string, names: Names, depth: number][] = [
    [owner, '', names, 0],
  ];
  const note = (
    path: string,
    value: unknown,
    names: Names,
    depth: number,
    traced?: TracedField,
  ): void => {
    const isObject = typeof value === 'object' && value !== null;
    const items = isObject ? itemsOf(value) : undefined;
    snapshot.set(path, { value, items, traced });
    if (items && traced) traceCollection(value as object, traced);
    if (!isObject || value === owner || depth >= MAX_DEPTH) return;
    if (!items) queue.push([value, `${path}.`, names, depth]);
    else if (isArray(value)) {
      items.slice(0, MAX_ITEMS_ENTERED).forEach((item, i) => {
        if (typeof item === 'object' && item) note(`${path}[${i}]`, item, names, depth + 1);
      });
    }
  };
  for (const [object, prefix, outerNames, depth] of queue) {
    if (snapshot.size > MAX_PATHS) break;
    const names = namesThrough(object, outerNames);
    // A field with no initial value is not there until it is written.
    if (traces && !depth) names.forEach((name) => traceField(object, name));
    const keys = keysOf(object);
    // A small record may be read by key, or as a whole by ngClass or a pipe.
    const readsAll = depth === 1 && keys.length <= MAX_ITEMS_ENTERED && isRecord(object);
    for (const key of keys) {
      if (!readsAll && !names.has(key)) continue;
      if (traces) traceField(object, key);
      const field = getOwnPropertyDescriptor(object, key);
      const traced = tracedField(field);
      if (traced) note(prefix + key, traced.value, names, depth + 1, traced);
      else if (field && 'value' in field) note(prefix + key, field.value, names, depth + 1);
    }
  }
  return snapshot;
}

/** Whether a snapshot may have left out paths for its size. */
export function isTruncated(snapshot: Snapshot): boolean {
  return snapshot.size > MAX_PATHS;
}

/** Whether a field has the same value, and the same items, as before. */
export function isSame(before: FieldValue, now: FieldValue): boolean {
  if (!is(before.value, now.value)) return false;
  const [a, b] = [before.items, now.items];
  return !a || !b || (a.length === b.length && a.every((item, i) => is(item, b[i])));
}
