import { checkBoundObjectsAreSeen } from '../angular/binding-probe';
import { watchBoundObjects } from '../angular/bound-objects';
import {
  componentAround,
  findChangedBinding,
  viewOf,
  type ChangedBinding,
  type RootView,
} from '../angular/exhaustive-check';
import type { Fixture } from '../angular/fixture';
import { currentApplication } from '../waiting/turn';
import { findStaleObject } from './stale-objects';

/** A view that shows something other than what its component holds. */
export type StaleView = ChangedBinding;

const TEXT_LIMIT = 200;

function textOf(nodes: Iterable<Node>): string {
  const visible = [...nodes].filter((node) => node.nodeType !== node.COMMENT_NODE);
  const text = visible.map(
    (node) => node.textContent?.trim() || `<${node.nodeName.toLowerCase()}>`,
  );
  return text.join(', ').slice(0, TEXT_LIMIT);
}

/** Angular's check updates the rows of a `@for` block without a word, which would hide the fault. */
function fromListChanges(records: MutationRecord[]): StaleView | undefined {
  if (!records[0]) return undefined;
  const removed = textOf(records.flatMap((record) => Array.from(record.removedNodes)));
  const added = textOf(records.flatMap((record) => Array.from(record.addedNodes)));
  const component = componentAround(records[0].target);
  const property = 'the rows of a @for block';
  if (!added) return { component, property, shown: `with ${removed}`, current: 'without them' };
  if (!removed) return { component, property, shown: 'fewer rows', current: 'more rows' };
  return { component, property, shown: `with ${removed}`, current: 'other rows, or another order' };
}

/** The first stale binding under each of `views`. No render may be outstanding. */
export function staleViewsIn(views: RootView[]): StaleView[] {
  const application = currentApplication();
  if (application && views.length) checkBoundObjectsAreSeen(application.injector);
  const found: StaleView[] = [];
  for (const view of views) {
    const observer = new MutationObserver(() => {});
    try {
      const containers = new Set(view.rootNodes.map((node) => node.parentNode ?? node));
      for (const node of containers) observer.observe(node, { childList: true, subtree: true });
      let changed: StaleView | undefined;
      const objects = watchBoundObjects(() => (changed = findChangedBinding(view)));
      // A new row's own binding says what is missing, which the empty row cannot.
      const stale =
        changed ??
        fromListChanges(observer.takeRecords()) ??
        findStaleObject(objects, () => watchBoundObjects(() => findChangedBinding(view)));
      if (stale) found.push(stale);
    } finally {
      observer.disconnect();
    }
  }
  return found;
}

/** What is stale in a fixture, once a render that is due has run. */
export function findStaleViews(fixture: Fixture): StaleView[] {
  const application = currentApplication();
  if (application?.needsRender) application.render();
  return staleViewsIn([viewOf(fixture)]);
}

/** Says what is stale, and how to mend it. */
export function describeStaleViews(views: StaleView[]): string {
  const reports = views.map(
    ({ component, property, shown, current }) =>
      `${component} changed what it shows without telling Angular${property ? ` (${property})` : ''}.\n` +
      `  shown:   '${shown}'\n  current: '${current}'`,
  );
  return (
    `${reports.join('\n')}\nKeep that state in a signal, or call ChangeDetectorRef.markForCheck() ` +
    'after changing it. If the spec itself wrote the field, use setInputs(), or call ' +
    'fixture.changeDetectorRef.markForCheck() before waiting.'
  );
}
