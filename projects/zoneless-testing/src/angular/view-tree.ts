import { componentOf, type View } from './bound-objects';
import type { RootView } from './exhaustive-check';

/** An object whose fields a view shows, and the compiled function that reads them. */
export interface Reader {
  readonly owner: object;
  readonly code: object;
}

interface TView {
  template: object | null;
  hostBindingOpCodes: unknown[] | null;
}

const TVIEW = 1;
const FLAGS = 2;
const NEXT = 4;
const CONTEXT = 8;
const FIRST_IN_CONTAINER = 10;
const FIRST_CHILD = 12;
const DECLARING_VIEW = 15;
const NEVER_UPDATED = 8;
const ATTACHED = 128;

const isContainer = (entry: View): boolean => entry[TVIEW] === true;

/** The views under a root, and its own. Those under a view that `accept` refuses are left out with it. */
export function viewsUnder(root: RootView, accept?: (view: View) => boolean): View[] {
  const views = [(root as unknown as { _lView: View })._lView];
  const add = (view: View): unknown => (!accept || accept(view)) && views.push(view);
  for (const view of views) {
    for (let child = view[FIRST_CHILD] as View | null; child; child = child[NEXT] as View | null) {
      if (!isContainer(child)) add(child);
      else for (let i = FIRST_IN_CONTAINER; i < child.length; i++) add(child[i] as View);
    }
  }
  return views;
}

/** Whether a view is that of a block or an `<ng-template>`, which can have variables of its own. */
export function isEmbedded(view: View): boolean {
  return view[DECLARING_VIEW] !== view;
}

/** The component whose template a view is of, and the directives that have host bindings in it. */
export function readersOf(view: View): Reader[] {
  const { template, hostBindingOpCodes: codes } = view[TVIEW] as TView;
  const component = componentOf(view);
  const readers = template && component ? [{ owner: component, code: template }] : [];
  // The index of a directive and that of its first binding come before each function.
  codes?.forEach((code, i) => {
    if (typeof code !== 'function') return;
    readers.push({ owner: view[codes[i - 2] as number] as object, code });
  });
  return readers;
}

/** The property that a value is bound to, if a view has it once and Angular has noted that. */
export function propertyBoundTo(view: View, value: unknown): string | undefined {
  const { data, bindingStartIndex } = view[TVIEW] as { data: unknown[]; bindingStartIndex: number };
  const index = view.indexOf(value, bindingStartIndex);
  const name = index === view.lastIndexOf(value) && data[index];
  return typeof name === 'string' ? name.split('\ufffd')[0] : undefined;
}

/** Whether no render has filled in the bindings of a view, as for a row that a check has added. */
export function isUnrendered(view: View): boolean {
  return ((view[FLAGS] as number) & NEVER_UPDATED) !== 0;
}

/** Whether change detection enters a view. */
export function isAttached(view: View): boolean {
  return ((view[FLAGS] as number) & ATTACHED) !== 0;
}

/** Whether a view has been rendered, and is not detached on purpose. */
export function isShown(view: View): boolean {
  return !isUnrendered(view) && isAttached(view);
}

/** The item of a row. */
export function itemOf(view: View): unknown {
  return (view[CONTEXT] as { $implicit?: unknown } | null)?.$implicit;
}

/** The embedded views that stand directly in a view. */
export function embeddedIn(view: View): View[] {
  const embedded: View[] = [];
  for (let child = view[FIRST_CHILD] as View | null; child; child = child[NEXT] as View | null) {
    if (isContainer(child)) embedded.push(...(child.slice(FIRST_IN_CONTAINER) as View[]));
  }
  return embedded;
}

/** Runs a check that passes over `skipped`. An `@if` gives its view a new context, which is undone. */
export function checkWithout(views: View[], skipped: Set<View>, check: () => void): void {
  const slots = views as unknown[][];
  const contexts = slots.map((view) => view[CONTEXT]);
  const detached = slots.filter((view) => skipped.has(view) && isAttached(view));
  const flip = (view: unknown[]): unknown => (view[FLAGS] = (view[FLAGS] as number) ^ ATTACHED);
  detached.forEach(flip);
  try {
    check();
  } finally {
    detached.forEach(flip);
    slots.forEach((view, i) => (view[CONTEXT] = contexts[i]));
  }
}
