import type { Injector } from '@angular/core';
import type { View } from '../angular/bound-objects';
import { rootViews, type RootView } from '../angular/exhaustive-check';
import { isUnrendered, readersOf, viewsUnder } from '../angular/view-tree';
import type { Step } from '../scope/steps';
import { namesIn, unite, type Names } from './read-names';
import { haveSameItems, isSame, isTruncated, isUnchanged, takeSnapshot } from './snapshot';
import type { FieldValue, Reads, Snapshot } from './snapshot';

/** When something happened: in a step, which may be within another, or in the test's own code between two. */
export type Moment =
  | { during: Step; within: Step | undefined }
  | { after: Step | undefined; before: Step | undefined };

/** A field that has changed since its views were last known to be right. */
export interface Change {
  readonly owner: object;
  readonly path: string;
  /** Its value at the last render before the change. */
  from: FieldValue;
  to: FieldValue;
  /** Each value that it has had. */
  readonly earlier: unknown[];
  moment: Moment;
  /** Whether a render has followed, which may or may not have reached its view. */
  isRendered: boolean;
}

/** The views and fields that one test may read for its history: a few milliseconds' worth. */
const BUDGET = 100_000;
/** The migration needs causes more than speed, so it gets this many times the budget. */
const TRACING_FACTOR = 5;
const ABSENT: FieldValue = { value: undefined };

/** The last copy of one owner's fields. */
interface Copy {
  readonly names: Names;
  readonly snapshot: Snapshot;
  readonly reads: Reads;
}

/** The owners of the bindings in some views, each with the names that its bindings may read. */
function ownersIn(views: View[]): Map<object, Names> {
  const owners = new Map<object, Names>();
  for (const view of views) {
    for (const { owner, code } of readersOf(view))
      owners.set(owner, unite(owners.get(owner), namesIn(code)));
  }
  return owners;
}

/**
 * When the fields that templates read have changed, in one test. It compares copies between the steps,
 * so outside a migration the user's objects get no setter or proxy.
 */
export class History {
  private readonly copies = new WeakMap<object, Copy>();
  private readonly changes = new Map<object, Map<string, Change>>();
  private views: View[] = [];
  private recorded = new Map<object, Names>();
  private budget = BUDGET;

  /** @param tracesWrites Whether the fields get accessors that note each write. */
  constructor(
    private readonly injector: Injector,
    readonly tracesWrites: boolean,
  ) {
    if (tracesWrites) this.budget *= TRACING_FACTOR;
  }

  /** Whether it still records. */
  get hasBudget(): boolean {
    return this.budget > 0;
  }

  /** Whether there is budget enough to spend some on single timers. */
  get hasSpareBudget(): boolean {
    return this.budget > BUDGET / 2;
  }

  /**
   * Notes what has changed since the last call. Once the budget is spent it knows of nothing.
   * @param roots By default, all that the application renders.
   */
  record(roots: RootView[] | undefined, moment: () => Moment): void {
    if (!this.hasBudget) return this.clear();
    try {
      let views: View[] = [];
      for (const root of roots ?? rootViews(this.injector))
        views = views.length ? views.concat(viewsUnder(root)) : viewsUnder(root);
      // A view gets its directives in its first render, and keeps them.
      if (!views.length || !haveSameItems(views, this.views)) {
        this.views = views.some(isUnrendered) ? [] : views;
        this.recorded = ownersIn(views);
      }
      this.budget -= 10 + views.length;
      this.recorded.forEach((names, owner) => this.compare(owner, names, moment));
    } catch {
      // A proxy of the user's may refuse to be read. That is no reason for a test to fail.
      this.budget = 0;
    }
  }

  /** Notes that the roots of the last record have been rendered. */
  noteRender(): void {
    for (const [owner, ofOwner] of this.changes) {
      if (this.recorded.has(owner)) ofOwner.forEach((change) => (change.isRendered = true));
    }
  }

  /** Notes that every view is right. */
  clear(): void {
    if (this.changes.size) this.changes.clear();
  }

  /** The changes that it knows of. */
  list(): Change[] {
    return [...this.changes.values()].flatMap((ofOwner) => [...ofOwner.values()]);
  }

  private compare(owner: object, names: Names, moment: () => Moment): void {
    if (!names.size) return;
    const before = this.copies.get(owner);
    if (before?.names === names && !this.tracesWrites && isUnchanged(before.reads)) {
      this.budget -= 5 + before.snapshot.size;
      return;
    }
    const reads: Reads = { objects: [], fields: [], collections: [] };
    const snapshot = takeSnapshot(owner, names, this.tracesWrites, reads);
    this.copies.set(owner, { names, snapshot, reads });
    this.budget -= 5 + snapshot.size;
    if (!before) return;
    // A new path is a new field only if the earlier snapshot looked for the same names, and was complete.
    const sawAll = before.names === names && !isTruncated(before.snapshot);
    for (const [path, to] of snapshot) {
      const from = before.snapshot.get(path) ?? (sawAll ? ABSENT : to);
      if (!isSame(from, to)) this.note(owner, path, from, to, moment());
    }
  }

  private note(
    owner: object,
    path: string,
    from: FieldValue,
    to: FieldValue,
    moment: Moment,
  ): void {
    const ofOwner = this.changes.get(owner) ?? new Map<string, Change>();
    this.changes.set(owner, ofOwner);
    const known = ofOwner.get(path);
    const earlier = [...(known?.earlier.slice(-20) ?? []), from.value];
    const first = known && !known.isRendered ? known.from : from;
    if (isSame(first, to) && known?.earlier.length === 1) ofOwner.delete(path);
    else ofOwner.set(path, { owner, path, from: first, to, earlier, moment, isRendered: false });
  }
}
