import { checkBoundObjectsAreSeen } from '../angular/binding-probe';
import { watchBoundObjects } from '../angular/bound-objects';
import { findChangedBinding, UNNAMED, viewOf } from '../angular/exhaustive-check';
import type { ChangedBinding, RootView } from '../angular/exhaustive-check';
import type { Fixture } from '../angular/fixture';
import { currentApplication } from '../waiting/turn';
import { findFields, type StaleView } from './find-fields';
import { listStaleBindings, watchRows } from './stale-bindings';
import { findStaleObject } from './stale-objects';
import { updateHistory } from './timeline';

const OTHER_ROWS = {
  component: UNNAMED,
  property: 'the rows of a @for block',
  shown: 'some rows',
  current: 'other rows',
};

/** The verdict comes from the first stale binding. Only then is it worth looking for all, and their fields. */
function staleViewsUnder(root: RootView): StaleView[] {
  let first: ChangedBinding | undefined;
  let objects: ReturnType<typeof watchBoundObjects>;
  const rows = watchRows(root, () => {
    objects = watchBoundObjects(() => (first = findChangedBinding(root)));
  });
  first ??= rows.length
    ? OTHER_ROWS
    : findStaleObject(objects!, () => watchBoundObjects(() => findChangedBinding(root)));
  if (!first) return [];
  const changes = updateHistory([root])?.list();
  const all = findFields(listStaleBindings(root, rows, true), changes);
  return all.length ? all : [{ ...first, label: first.property }];
}

/** What is stale under `roots`. No render may be outstanding. */
export function staleViewsIn(roots: RootView[]): StaleView[] {
  const application = currentApplication();
  if (application && roots.length) checkBoundObjectsAreSeen(application.injector);
  return roots.flatMap(staleViewsUnder);
}

/** What is stale in a fixture, once a render that is due has run. */
export function findStaleViews(fixture: Fixture): StaleView[] {
  const application = currentApplication();
  if (application?.needsRender) application.render();
  return staleViewsIn([viewOf(fixture)]);
}
