import { isUpdatingView, viewBeingChecked } from '../angular/fixture-views';
import { readersOf } from '../angular/view-tree';
import type { View } from '../angular/bound-objects';
import type { EntryPoint } from '../clock/origin';
import { isRecording } from '../scope/records';
import { onTestEnd } from '../scope/scopes';
import { captureStack, type Stack } from './writer';

/*
 * Only while the migration records: the fields that templates read get an accessor until the test ends,
 * because nothing else gives the line of a write, or tells a test's write from a promise callback's.
 */

/** A field with such an accessor. */
export interface TracedField {
  value: unknown;
  /** The writes since a view last read it, if there were any, or else those before that. */
  writes: Stack[];
  /** When it was last written, to compare with `lastRenderOf`. */
  writtenAt: number;
  isRead: boolean;
  isAbsent: boolean;
}

const MUTATORS = 'push pop shift unshift splice sort reverse set add delete clear'.split(' ');
/** Each costs two call stacks. */
const MAX_WRITES = 10;

const fieldsByGetter = new WeakMap<object, TracedField>();
const fieldsByCollection = new WeakMap<object, TracedField>();
const lastRenders = new WeakMap<object, number>();
let now = 0;
let lastReader: View | undefined;

/** Whether fields are to be traced. The probe turns it off for a run that has to be exactly the user's. */
export function isTracingWrites(): boolean {
  return isRecording() && Reflect.get(globalThis, '__zonelessTestingTraceWrites') !== false;
}

/** The traced field behind a property, if it is one. */
export function tracedField(property: PropertyDescriptor | undefined): TracedField | undefined {
  return property?.get && fieldsByGetter.get(property.get);
}

/** When a view of this component or directive last read a traced field to show it. */
export function lastRenderOf(owner: object): number {
  return lastRenders.get(owner) ?? 0;
}

function noteRead(field: TracedField): void {
  const view = viewBeingChecked();
  if (!view) return;
  field.isRead = true;
  // Angular's check takes any two objects for equal, so it can read a new one and leave the view stale.
  if (view === lastReader || !isUpdatingView()) return;
  lastReader = view;
  for (const { owner } of readersOf(view)) lastRenders.set(owner, ++now);
}

function noteWrite(field: TracedField, entry: EntryPoint): void {
  if (field.isRead) field.writes = [];
  field.isRead = false;
  field.writtenAt = ++now;
  lastReader = undefined;
  if (field.writes.length < MAX_WRITES) field.writes.push(captureStack(entry));
  // An empty stack stands for the rest, so that the writer counts as unknown.
  else field.writes[MAX_WRITES] = { origin: {}, sites: [], isInEvent: false };
}

function define(object: object, key: string, value: unknown, enumerable: boolean): void {
  Reflect.defineProperty(object, key, { value, enumerable, writable: true, configurable: true });
}

/** Takes the changes in place of a list, set or map for writes to the field that holds it. */
export function traceCollection(collection: object, field: TracedField): void {
  const isNew = !fieldsByCollection.has(collection);
  fieldsByCollection.set(collection, field);
  if (!isNew) return;
  const names = MUTATORS.filter((name) => name in collection && !Object.hasOwn(collection, name));
  const mutators = names.map((name) => {
    const mutate = function (this: object, ...args: unknown[]): unknown {
      const holder = fieldsByCollection.get(this);
      if (holder) noteWrite(holder, mutate);
      return Object.getPrototypeOf(collection)[name].apply(this, args);
    };
    define(collection, name, mutate, false);
    return name;
  });
  onTestEnd(() => {
    fieldsByCollection.delete(collection);
    for (const name of mutators) Reflect.deleteProperty(collection, name);
  });
}

/** Traces a plain field, or one that is declared and has no value yet. Anything else is left alone. */
export function traceField(object: object, key: string): void {
  const property = Object.getOwnPropertyDescriptor(object, key);
  const isPlain = property
    ? property.writable && property.configurable && typeof property.value !== 'function'
    : !(key in object);
  if (!isPlain) return;
  const field: TracedField = {
    value: property?.value,
    writes: [],
    writtenAt: 0,
    isRead: true,
    isAbsent: !property,
  };
  const get = (): unknown => (noteRead(field), field.value);
  const set = function (this: object, value: unknown): void {
    if (this !== object) return define(this, key, value, true);
    if (Object.isFrozen(object))
      throw new TypeError(`Cannot assign to read only property '${key}'`);
    if (field.isAbsent) Reflect.defineProperty(object, key, { enumerable: true });
    if (!Object.is(value, field.value)) noteWrite(field, set);
    Object.assign(field, { value, isAbsent: false });
  };
  const enumerable = !!property?.enumerable;
  if (!Reflect.defineProperty(object, key, { get, set, enumerable, configurable: true })) return;
  fieldsByGetter.set(get, field);
  onTestEnd(() => {
    const current = Object.getOwnPropertyDescriptor(object, key);
    if (current?.get !== get) return;
    if (field.isAbsent) Reflect.deleteProperty(object, key);
    else define(object, key, field.value, !!current.enumerable);
  });
}
