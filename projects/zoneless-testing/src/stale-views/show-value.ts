import type { Type } from '@angular/core';
import { nameOf } from '../angular/directive-def';
import { itemsOf } from './snapshot';
import { tracedField } from './traced-fields';

const MAX_PARTS = 5;
const MAX_TEXT = 60;
const MAX_LINE = 120;

function listed(parts: string[], count: number): string {
  return [...parts, ...(count > parts.length ? [`… ${count - parts.length} more`] : [])].join(', ');
}

function spell(value: unknown, depth: number): string {
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'string') {
    const text = value.length > MAX_TEXT ? `${value.slice(0, MAX_TEXT)}…` : value;
    return `'${text.replaceAll('\n', '\\n')}'`;
  }
  if (typeof value !== 'object' || value === null) return String(value);
  if (Object.prototype.toString.call(value) === '[object Date]') {
    return (value as Date).toJSON() ?? 'Invalid Date';
  }
  const items = itemsOf(value);
  if (items) {
    if (!depth && items.length) return '[…]';
    const parts = items.slice(0, MAX_PARTS).map((item) => spell(item, depth - 1));
    return `[${listed(parts, Array.isArray(value) ? value.length : items.length)}]`;
  }
  const type = Object.getPrototypeOf(value)?.constructor as Type<unknown> | undefined;
  const name = !type || type.name === 'Object' ? '' : `${nameOf(type)} `;
  if (!depth) return `${name}{…}`;
  const fields = Object.entries(Object.getOwnPropertyDescriptors(value))
    .filter(([, field]) => field.enumerable)
    .map(([key, field]) => [key, tracedField(field) ?? field] as const)
    .filter(([, field]) => 'value' in field);
  const parts = fields
    .slice(0, MAX_PARTS)
    .map(([key, field]) => `${key}: ${spell(field.value, depth - 1)}`);
  return parts.length ? `${name}{ ${listed(parts, fields.length)} }` : `${name}{}`;
}

/** A value as code would spell it, cut short. It calls no getter. */
export function showValue(value: unknown): string {
  const text = spell(value, 2);
  return text.length > MAX_LINE ? spell(value, 1) : text;
}
