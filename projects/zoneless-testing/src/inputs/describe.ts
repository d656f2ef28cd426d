import type { Type } from '@angular/core';
import { isDirectiveType, nameOf } from '../angular/directive-def';

/** A short description of a value that was not what a function expected. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (isDirectiveType(value)) return `the class ${nameOf(value)}`;
  if (typeof value === 'function') return value.name ? `the function ${value.name}` : 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return 'an array';
  if (typeof Reflect.get(value, 'then') === 'function') return 'a promise (is an await missing?)';
  const type = Object.getPrototypeOf(value)?.constructor as Type<unknown> | undefined;
  return !type || type.name === 'Object' ? 'an object' : `an instance of ${nameOf(type)}`;
}

/** An error or any other thrown value, on one line. */
export function describeError(error: unknown): string {
  const message = (error as Partial<Error> | null | undefined)?.message;
  return typeof message === 'string' ? message.split('\n')[0]! : describeValue(error);
}

/** Names in quotes, separated by commas. */
export function quoted(names: Iterable<string>): string {
  return [...names].map((name) => JSON.stringify(name)).join(', ');
}

/** Throws unless a value is a component or directive class. */
export function assertDirectiveType(
  value: unknown,
  caller: string,
): asserts value is Type<unknown> {
  if (isDirectiveType(value)) return;
  throw new TypeError(
    `${caller} needs a class decorated with @Component or @Directive, but got ${describeValue(value)}.`,
  );
}

/** Throws unless a value is an object of names and values. */
export function assertRecord(value: unknown, what: string): asserts value is object {
  if (Object.prototype.toString.call(value) === '[object Object]') return;
  throw new TypeError(`${what} must be an object, but got ${describeValue(value)}.`);
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min(next[j]! + 1, row[j + 1]! + 1, row[j]! + (a[i] === b[j] ? 0 : 1)));
    }
    row = next;
  }
  return row[b.length]!;
}

/** The candidates that a text may be a slip for, nearest first. */
export function nearest(text: string, candidates: Iterable<string>): string[] {
  const limit = Math.max(2, Math.floor(text.length / 3));
  return [...new Set(candidates)]
    .filter((each) => Math.abs(each.length - text.length) <= limit)
    .map((each) => ({ each, distance: editDistance(text.toLowerCase(), each.toLowerCase()) }))
    .filter(({ distance }) => distance <= limit && distance < text.length)
    .sort((a, b) => a.distance - b.distance)
    .map(({ each }) => each);
}

/** ` Did you mean "x"?`, or nothing where no candidate is near. */
export function suggestion(text: string, candidates: Iterable<string>): string {
  const [best] = nearest(text, candidates);
  return best === undefined ? '' : ` Did you mean ${JSON.stringify(best)}?`;
}
