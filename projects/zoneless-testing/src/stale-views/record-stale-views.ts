import { isOnPush, rootInstances } from '../angular/fixture-views';
import type { Origin } from '../clock/origin';
import { isRecording, record, type Place, type Writer } from '../scope/records';
import { fromChange, type StaleView } from './find-fields';
import type { History } from './history';
import { lastRenderOf } from './traced-fields';
import { authorOf, placeOf, type Authorship } from './writer';

/** A view stays stale from one render to the next, and is recorded for the first. */
const recordedWrites = new WeakSet<object>();

function distinct(places: (Place | undefined)[]): Place[] {
  const known = places.filter((place) => !!place);
  return [...new Map(known.map((place) => [`${place.file}:${place.line}`, place])).values()];
}

function writerOf(authors: Authorship[], { moment }: StaleView): Writer {
  if (authors.some(({ writer }) => writer === 'component')) return 'component';
  if (authors.length && authors.every(({ writer }) => writer === 'test')) return 'test';
  // In a timer, a wait or a render, the test's own function is not running.
  return moment && 'during' in moment ? 'component' : 'unknown';
}

/** Tells the migration of stale views. `origin` is the call that found them. */
export function recordStaleViews(views: StaleView[], origin: Origin | undefined): void {
  if (!isRecording()) return;
  const fixtures = rootInstances();
  for (const view of views) {
    const { component, field, owner, writes = [] } = view;
    const last = writes.at(-1);
    if (last && recordedWrites.has(last)) continue;
    if (last) recordedWrites.add(last);
    const authors = writes.map(authorOf);
    const during = writerOf(authors, view);
    record({
      code: 'stale-view',
      component,
      field,
      isOnPush: isOnPush(owner),
      isRoot: fixtures.includes(owner),
      writes: distinct(authors.map(({ place }) => place)),
      during,
      from: during === 'test' ? authors.at(-1)!.from : undefined,
      at: placeOf(origin),
    });
  }
}

/**
 * Records the changes that a render has passed over. Evaluating the bindings would tell for sure, but it
 * calls the user's code and updates `@for` blocks, which could change the test's result.
 */
export function recordUnrenderedChanges(history: History, origin: Origin): void {
  const changes = history
    .list()
    .filter(({ owner, to }) => !!to.traced && to.traced.writtenAt > lastRenderOf(owner));
  const views = changes.map((change) => fromChange(change, false));
  recordStaleViews(views, origin);
}
