import type { Type } from '@angular/core';
import { componentOf, type Replacement, type View } from '../angular/bound-objects';
import { collectionOf } from '../angular/collection-directives';
import { nameOf } from '../angular/directive-def';
import { UNNAMED, type ChangedBinding } from '../angular/exhaustive-check';
import { findDifference, type Difference } from './difference';
import { tracedField } from './traced-fields';

type BoundObjects = Map<View, Replacement[]>;

function toBinding(view: View, name: string | undefined, difference: Difference): ChangedBinding {
  const { path, shown, current } = difference;
  const type = componentOf(view)?.constructor as Type<unknown> | undefined;
  const property = name ? name + path : `a bound object${path && `, at ${path}`}`;
  return { component: type ? nameOf(type) : UNNAMED, property, shown, current };
}

/** Angular keeps no name for an input binding, so the report names the field that has the value. */
function fieldHolding(view: View, value: unknown): string | undefined {
  const fields = Object.entries(Object.getOwnPropertyDescriptors(componentOf(view) ?? {}));
  return fields.find(([, field]) => (tracedField(field) ?? field).value === value)?.[0];
}

function findReplaced(
  view: View,
  first: Replacement[],
  second: Replacement[],
): ChangedBinding | undefined {
  for (const { shown, current } of first) {
    const index = second.findIndex((again) => again.shown === shown);
    if (index < 0) continue;
    const difference = findDifference(shown, current, second.splice(index, 1)[0]!.current);
    if (difference) return toBinding(view, fieldHolding(view, current), difference);
  }
  return undefined;
}

function findChangedInPlace(view: View): ChangedBinding | undefined {
  for (const entry of view) {
    const collection = collectionOf(entry);
    if (!collection) continue;
    const difference = findDifference(collection.shown, collection.current, collection.current);
    if (difference) return toBinding(view, collection.property, difference);
  }
  return undefined;
}

/**
 * The first stale object among those that a check has met. `checkAgain` repeats that check.
 * Angular's own check takes any two objects for equal, in `devModeEqual`:
 * https://github.com/angular/angular/blob/v22.3.4/packages/core/src/util/comparison.ts
 */
export function findStaleObject(
  met: BoundObjects,
  checkAgain: () => BoundObjects,
): ChangedBinding | undefined {
  let metAgain: BoundObjects | undefined;
  for (const [view, replacements] of met) {
    if (replacements.length) metAgain ??= checkAgain();
    const stale =
      findReplaced(view, replacements, metAgain?.get(view) ?? []) ?? findChangedInPlace(view);
    if (stale) return stale;
  }
  return undefined;
}
