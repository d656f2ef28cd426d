import { getDebugNode } from '@angular/core';
import { componentOf, type View } from '../angular/bound-objects';
import { listMismatches, type Mismatch } from '../angular/changed-bindings';
import { collectionOf } from '../angular/collection-directives';
import type { RootView } from '../angular/exhaustive-check';
import {
  embeddedIn,
  isAttached,
  isShown,
  isUnrendered,
  itemOf,
  propertyBoundTo,
  viewsUnder,
} from '../angular/view-tree';
import { findDifference } from './difference';
import { showValue } from './show-value';

/** A place in a view that is out of date. */
export interface StaleBinding {
  /** Unknown for rows that are gone. */
  readonly view: View | undefined;
  readonly component: object | undefined;
  /** The two values of a binding. Rows and collections have none. */
  readonly values?: { shown: unknown; current: unknown };
  /** The item of a row that is not shown yet. */
  readonly newItem?: { value: unknown };
  /** What to say where no field can be named. */
  readonly label: string | undefined;
  readonly shown: string;
  readonly current: string;
}

const ROWS = 'the rows of a @for block';
const TEXT_LIMIT = 200;

const isReference = (value: unknown): boolean => Object(value) === value;

/** Runs a check and returns its DOM mutations. `checkNoChanges` updates `@for` rows and reports nothing. */
export function watchRows(root: RootView, check: () => void): MutationRecord[] {
  const observer = new MutationObserver(() => {});
  try {
    const containers = new Set(root.rootNodes.map((node) => node.parentNode ?? node));
    for (const node of containers) observer.observe(node, { childList: true, subtree: true });
    check();
    return observer.takeRecords();
  } finally {
    observer.disconnect();
  }
}

function textOf(nodes: Node[]): string {
  const visible = nodes.filter((node) => node.nodeType !== node.COMMENT_NODE);
  const text = visible.map(
    (node) => node.textContent?.trim() || `<${node.nodeName.toLowerCase()}>`,
  );
  return text.join(', ').slice(0, TEXT_LIMIT);
}

function fromRows(root: RootView, all: MutationRecord[]): StaleBinding[] {
  const added = viewsUnder(root, isShown)
    .flatMap(embeddedIn)
    .filter((view) => isUnrendered(view) && isAttached(view))
    .map((view) => ({ view, component: componentOf(view), newItem: { value: itemOf(view) } }))
    .map((row) => ({ ...row, label: ROWS, shown: 'fewer rows', current: 'more rows' }));
  const removals = all.filter((record) => record.removedNodes.length);
  const others = [...new Set(removals.map(({ target }) => target))].map((target) => {
    const records = all.filter((record) => record.target === target);
    const removed = textOf(records.flatMap((record) => Array.from(record.removedNodes)));
    const isSwap = records.some((record) => record.addedNodes.length);
    return {
      view: undefined,
      component: getDebugNode(target)?.componentInstance as object | undefined,
      label: ROWS,
      shown: `with ${removed}`,
      current: isSwap ? 'other rows, or another order' : 'without them',
    };
  });
  return [...added, ...others];
}

function fromMismatch({ view, shown, current }: Mismatch, again: Mismatch[]): StaleBinding[] {
  const binding = { view, component: componentOf(view), values: { shown, current } };
  const label = propertyBoundTo(view, shown);
  if (!isReference(shown) || !isReference(current)) {
    return [{ ...binding, label, shown: showValue(shown), current: showValue(current) }];
  }
  const second = again.find((each) => each.view === view && each.shown === shown);
  const difference = second && findDifference(shown, current, second.current);
  if (!difference) return [];
  const place = difference.path && `, at ${difference.path}`;
  return [{ ...binding, ...difference, label: `${label ?? 'a bound object'}${place}` }];
}

function fromCollections(view: View): StaleBinding[] {
  return view.flatMap((entry) => {
    const { property, shown, current } = collectionOf(entry) ?? {};
    const difference = property && findDifference(shown, current, current);
    if (!difference) return [];
    return [
      { view, component: componentOf(view), ...difference, label: property + difference.path },
    ];
  });
}

/**
 * Everything that is stale under a root that is known to be.
 * @param rows What the check that found it so did to the DOM.
 * @param exhaustive Whether to look into OnPush views that are not marked.
 */
export function listStaleBindings(
  root: RootView,
  rows: MutationRecord[],
  exhaustive: boolean,
): StaleBinding[] {
  let first: Mismatch[] = [];
  const moreRows = watchRows(root, () => (first = listMismatches(root, exhaustive)));
  const hasObjects = first.some(({ current }) => isReference(current));
  const second = hasObjects ? listMismatches(root, exhaustive) : [];
  const rendered = exhaustive ? viewsUnder(root, isShown) : [];
  return [
    ...first.flatMap((mismatch) => fromMismatch(mismatch, second)),
    ...fromRows(root, [...rows, ...moreRows]),
    ...rendered.flatMap(fromCollections),
  ];
}
