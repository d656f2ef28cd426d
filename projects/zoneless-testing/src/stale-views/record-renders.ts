import type { Type } from '@angular/core';
import type { ComponentFixture } from '@angular/core/testing';
import { nameOf } from '../angular/directive-def';
import { rootViews, viewOf, type RootView } from '../angular/exhaustive-check';
import { aroundRenders, isMarked, isNew, onSelfRenderingFixture } from '../angular/fixture-views';
import { isZoneless } from '../angular/render-hooks';
import { viewsUnder } from '../angular/view-tree';
import { captureOrigin, type Origin } from '../clock/origin';
import { currentRecorder, isRecording, record, type Recorder } from '../scope/records';
import { noteTestCode, placeOf } from './writer';

/* Tells the migration of first renders that no test asked for, and of the marks that had an effect. */

type AnyFixture = ComponentFixture<unknown>;

interface Mark {
  readonly id: number | string;
  readonly recorder: Recorder;
}

/** The fixtures whose `detectChanges()` has not been called, with the place where each was made. */
const unasked = new WeakMap<RootView, { component: string; origin: Origin; recorder: Recorder }>();
/** The marks that wait for a render. */
const marks = new WeakMap<RootView, Mark[]>();

function recordIfUnasked(root: RootView): void {
  const fixture = unasked.get(root);
  if (!fixture || !isNew(root)) return;
  unasked.delete(root);
  const { component, origin, recorder } = fixture;
  record({ code: 'unasked-render', component, at: placeOf(origin) }, recorder);
}

/** Starts to watch a root. The result tells whether a bound value or the DOM has changed since. */
function watchChanges(root: RootView): () => boolean {
  // Before the bindings, a view has its nodes and Angular's own flags.
  const slotsOf = (): unknown[] =>
    viewsUnder(root).flatMap((view) => [
      view,
      ...view.slice(Reflect.get(view[1]!, 'bindingStartIndex')),
    ]);
  const before = slotsOf();
  const observer = new MutationObserver(() => {});
  for (const node of root.rootNodes) {
    observer.observe(node, {
      childList: true,
      attributes: true,
      characterData: true,
      subtree: true,
    });
  }
  return () => {
    const hasMutations = observer.takeRecords().length > 0;
    observer.disconnect();
    const after = slotsOf();
    const isSame =
      after.length === before.length && after.every((slot, i) => Object.is(slot, before[i]));
    return hasMutations || !isSame;
  };
}

function observeRender(roots: RootView[], render: () => void): void {
  roots.forEach(recordIfUnasked);
  const watched = roots
    .filter((root) => marks.has(root))
    .map((root) => ({ root, pending: marks.get(root)!, hasChanged: watchChanges(root) }));
  let isComplete = false;
  try {
    render();
    isComplete = true;
  } finally {
    for (const { root, pending, hasChanged } of watched) {
      marks.delete(root);
      if (!hasChanged() && isComplete) continue;
      for (const { id, recorder } of pending) record({ code: 'mark', id }, recorder);
    }
  }
}

function watchRenders({ componentRef: { injector } }: AnyFixture): void {
  aroundRenders(injector, (render) => observeRender(rootViews(injector), render));
}

/** Records a mark that is about to be made, if the render that follows shows anything new. `true` always records. */
function noteMark(id: number | string, fixture: AnyFixture | true | undefined): void {
  const recorder = currentRecorder();
  if (!recorder || !fixture) return;
  if (fixture === true) return record({ code: 'mark', id }, recorder);
  try {
    const root = viewOf(fixture);
    const { injector } = fixture.componentRef;
    if (isZoneless(injector) && rootViews(injector).includes(root)) {
      if (isNew(root) || isMarked(root)) return;
      marks.set(root, [...(marks.get(root) ?? []), { id, recorder }]);
      return watchRenders(fixture);
    }
  } catch {
    // Such as a fixture that is destroyed, or a mock of one. The mark is then kept.
  }
  record({ code: 'mark', id }, recorder);
}

/** Notes that a test has asked for a render of this fixture. */
export function noteAskedRender(fixture: object): void {
  unasked.delete(viewOf(fixture));
}

/** Installs the hooks. They do nothing unless the migration records. */
export function recordRenders(): void {
  Object.defineProperty(globalThis, '__zonelessTestingMark', {
    value: noteMark,
    configurable: true,
  });
  onSelfRenderingFixture((fixture, entry) => {
    if (!isRecording()) return;
    noteTestCode(entry);
    const component = nameOf(fixture.componentRef.componentType as Type<unknown>);
    const origin = captureOrigin(entry);
    unasked.set(viewOf(fixture), { component, origin, recorder: currentRecorder()! });
    watchRenders(fixture);
  });
}
