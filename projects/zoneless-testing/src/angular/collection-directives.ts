import { NgClass, NgForOf, NgStyle } from '@angular/common';
import type { EmbeddedViewRef, KeyValueChanges, ViewContainerRef } from '@angular/core';
import { requireMembers } from './private-api-error';

/*
 * These directives look into a collection in ngDoCheck, which Angular's check for changes does not run.
 * https://github.com/angular/angular/blob/v22.3.4/packages/common/src/directives/ng_for_of.ts
 */

/** What a directive has rendered of its collection, and what that holds now. */
export interface Collection {
  readonly property: string;
  readonly shown: unknown;
  readonly current: unknown;
}

interface ForMembers {
  _ngForOf: unknown;
  _viewContainer: ViewContainerRef;
}

interface ClassMembers {
  initialClasses: string[];
  rawClass: Record<string, unknown> | string[] | Set<string> | null | undefined;
  stateMap: Map<string, { enabled: boolean }>;
}

interface StyleMembers {
  _ngStyle: Record<string, unknown> | Map<string, unknown> | null | undefined;
  _differ: KeyValueChanges<string, unknown> | null;
}

function membersOf<T>(directive: object, name: string, members: (keyof T & string)[]): T {
  requireMembers(directive, name, members);
  return directive as T;
}

function rowsOf({ _ngForOf: items, _viewContainer: rows }: ForMembers): Collection | undefined {
  // Another iterable may give its items only once.
  if (!Array.isArray(items) && !(items instanceof Set)) return undefined;
  const shown = Array.from(
    { length: rows.length },
    (_, index) => (rows.get(index) as EmbeddedViewRef<{ $implicit: unknown }>).context.$implicit,
  );
  return { property: 'ngForOf', shown, current: [...items] };
}

function classesOf({ initialClasses, rawClass, stateMap }: ClassMembers): Collection {
  const enabled = (states: Iterable<readonly [string, unknown]>): string =>
    [...new Map(states)]
      .flatMap(([name, isOn]) => (isOn && name ? [name] : []))
      .sort()
      .join(' ');
  const on = (names: Iterable<string>): [string, true][] => [...names].map((name) => [name, true]);
  const isList = Array.isArray(rawClass) || rawClass instanceof Set;
  return {
    property: 'ngClass',
    shown: enabled([...stateMap].map(([name, state]) => [name, state.enabled])),
    current: enabled([
      ...on(initialClasses),
      ...(isList ? on(rawClass) : Object.entries(rawClass ?? {})),
    ]),
  };
}

function stylesOf({ _ngStyle: styles, _differ: differ }: StyleMembers): Collection {
  const shown: Record<string, unknown> = {};
  differ?.forEachItem(({ key, currentValue }) => (shown[key] = currentValue));
  const current = styles instanceof Map ? Object.fromEntries(styles) : { ...styles };
  // The differ keeps null for a style that was added as undefined.
  const set = (all: Record<string, unknown>): object =>
    Object.fromEntries(Object.entries(all).filter(([, value]) => value != null));
  return { property: 'ngStyle', shown: set(shown), current: set(current) };
}

/** The collection of `candidate`, if it is one of these directives. */
export function collectionOf(candidate: unknown): Collection | undefined {
  if (candidate instanceof NgForOf) {
    return rowsOf(membersOf<ForMembers>(candidate, 'NgForOf', ['_ngForOf', '_viewContainer']));
  }
  if (candidate instanceof NgClass) {
    const members: (keyof ClassMembers)[] = ['initialClasses', 'rawClass', 'stateMap'];
    return classesOf(membersOf<ClassMembers>(candidate, 'NgClass', members));
  }
  if (candidate instanceof NgStyle) {
    return stylesOf(membersOf<StyleMembers>(candidate, 'NgStyle', ['_ngStyle', '_differ']));
  }
  return undefined;
}
