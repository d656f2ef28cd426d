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

/** What a snapshot has read, in a form that is much cheaper to check again than to take another. */
export interface Reads {
  readonly objects: { object: object; keys: string[] }[];
  readonly fields: { object: object; key: string; value: unknown }[];
  readonly collections: { collection: object; items: unknown[] }[];
}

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

/**
 * Reads the data properties with these names. It calls no getter, and writes nothing unless it `traces`.
 * @param reads Gets what was read, for `isUnchanged`.
 */
export function takeSnapshot(owner: object, names: Names, traces = false, reads?: Reads): Snapshot {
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
    if (items) reads?.collections.push({ collection: value as object, items });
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
    reads?.objects.push({ object, keys });
    // A small record may be read by key, or as a whole by ngClass or a pipe.
    const readsAll = depth === 1 && keys.length <= MAX_ITEMS_ENTERED && isRecord(object);
    for (const key of keys) {
      if (!readsAll && !names.has(key)) continue;
      if (traces) traceField(object, key);
      const field = getOwnPropertyDescriptor(object, key);
      reads?.fields.push({ object, key, value: field?.value });
      const traced = tracedField(field);
      if (traced) note(prefix + key, traced.value, names, depth + 1, traced);
      else if (field && 'value' in field) note(prefix + key, field.value, names, depth + 1);
    }
  }
  return snapshot;
}

/** Whether two lists have the same items in the same order. */
export function haveSameItems(a: unknown[], b: unknown[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!is(a[i], b[i])) return false;
  return true;
}

/** Whether a new snapshot would equal the one that made these reads, if that traced no field. */
export function isUnchanged({ objects, fields, collections }: Reads): boolean {
  // This runs three times for each wait, and until V8 has optimised it, `for…of` is slow.
  for (let i = 0; i < fields.length; i++) {
    const { object, key, value } = fields[i]!;
    if (!is(getOwnPropertyDescriptor(object, key)?.value, value)) return false;
  }
  for (let i = 0; i < objects.length; i++)
    if (!haveSameItems(keysOf(objects[i]!.object), objects[i]!.keys)) return false;
  for (let i = 0; i < collections.length; i++) {
    const { collection, items } = collections[i]!;
    if (!haveSameItems(itemsOf(collection) ?? [], items)) return false;
  }
  return true;
}

/** Whether a snapshot may have left out paths for its size. */
export function isTruncated(snapshot: Snapshot): boolean {
  return snapshot.size > MAX_PATHS;
}

/** Whether a field has the same value, and the same items, as before. */
export function isSame(before: FieldValue, now: FieldValue): boolean {
  if (!is(before.value, now.value)) return false;
  const [a, b] = [before.items, now.items];
  return !a || !b || haveSameItems(a, b);
}
