import type { Type } from '@angular/core';
import { nameOf } from '../angular/directive-def';
import { UNNAMED } from '../angular/exhaustive-check';
import { isEmbedded, readersOf } from '../angular/view-tree';
import { findDifference } from './difference';
import type { Change, Moment } from './history';
import { namesIn, namesThrough } from './read-names';
import { showValue } from './show-value';
import { takeSnapshot } from './snapshot';
import type { StaleBinding } from './stale-bindings';
import type { Stack } from './writer';

/** One entry of a report: a field that a view shows an old value of, or a binding whose field is unknown. */
export interface StaleView {
  readonly component: string;
  readonly owner?: object;
  readonly field?: string;
  /** The writes to the field, where they are traced. */
  readonly writes?: Stack[];
  /** The binding, or the part of the field that differs. */
  readonly label?: string;
  readonly shown: string;
  readonly current: string;
  readonly moment?: Moment;
  /** The view reads this field and it has changed, but the stale binding may depend on another. */
  readonly isDoubtful?: boolean;
}

const nameOfOwner = (owner: object | undefined): string =>
  owner ? nameOf(owner.constructor as Type<unknown>) : UNNAMED;

const isInside = (path: string, outer: string): boolean =>
  path.startsWith(`${outer}.`) || path.startsWith(`${outer}[`);

/** Whether a value identifies the field that it is in. Many fields can have the same flag or number. */
function isDistinctive(value: unknown): boolean {
  return !!value && typeof value !== 'boolean' && typeof value !== 'number';
}

function ownersOf({ view, component }: StaleBinding): object[] {
  const owners = view ? readersOf(view).map(({ owner }) => owner) : [];
  return [...new Set([component ?? [], owners].flat())];
}

/** Tells which changes in a history are behind a stale binding. */
class Tracer {
  constructor(private readonly changes: Change[]) {}

  /** The changes from the value that is shown to the one that is current, or that add a row's item. */
  exactFor(binding: StaleBinding): Change[] {
    const { values, newItem } = binding;
    const matches = this.changesAround(binding).filter(({ from, to, earlier }) =>
      values
        ? Object.is(to.value, values.current) && earlier.includes(values.shown)
        : newItem && to.items?.includes(newItem.value) && !from.items?.includes(newItem.value),
    );
    const read = matches.filter((change) => this.isReadBy(binding, change));
    return this.outermost(read.length ? read : matches);
  }

  /** The changes that may explain a computed binding, such as the condition of an `@if`. */
  suspectsFor(binding: StaleBinding): Change[] {
    const { view, values } = binding;
    const around = this.changesAround(binding);
    const fresh = around.filter(({ isRendered }) => !isRendered);
    const isRead = (change: Change): boolean => this.isReadBy(binding, change);
    const isList = ({ from, to }: Change): boolean => !!(from.items ?? to.items);
    const isUnseen = ({ from, to }: Change): boolean =>
      from.value === to.value || !isDistinctive(to.value) || !view?.includes(to.value);
    const isRow = !view || isEmbedded(view);
    // For a removed row only its parent element is known, and that may belong to a child component.
    const anywhere = view ? [] : this.changes.filter(({ isRendered }) => !isRendered);
    const byLikelihood = [
      values ? [] : fresh.filter((change) => isList(change) && isRead(change)),
      values || !isRow ? fresh.filter(isRead) : [],
      isRow ? fresh.filter(isList) : [],
      isRow ? fresh : [],
      around.filter((change) => isRead(change) && isUnseen(change)),
      anywhere.filter(isList),
    ];
    return this.outermost(byLikelihood.find((changes) => changes.length) ?? []);
  }

  private changesAround(binding: StaleBinding): Change[] {
    const owners = ownersOf(binding);
    return this.changes.filter(({ owner }) => owners.includes(owner));
  }

  private isReadBy({ view }: StaleBinding, { owner, path }: Change): boolean {
    return (view ? readersOf(view) : [])
      .filter((reader) => reader.owner === owner)
      .map(({ code }) => namesThrough(owner, namesIn(code)))
      .some((names) => path.split(/[.[]/).some((name) => names.has(name)));
  }

  /** Replacing `user` also changes `user.name`. The report names `user` alone. */
  private outermost(changes: Change[]): Change[] {
    const outerOf = (change: Change): Change =>
      this.changes
        .filter(
          (other) =>
            other.owner === change.owner &&
            isInside(change.path, other.path) &&
            other.moment === change.moment,
        )
        .sort((a, b) => a.path.length - b.path.length)[0] ?? change;
    return [...new Set(changes.map(outerOf))];
  }
}

/** The entry for a field that has changed. */
export function fromChange(
  { owner, path, from, to, moment }: Change,
  isDoubtful: boolean,
): StaleView {
  const writes = to.traced?.writes;
  const entry = { component: nameOfOwner(owner), owner, field: path, writes, moment, isDoubtful };
  const [before, now] = [from, to].map(({ value, items }) =>
    from.value === to.value ? items : value,
  );
  const [shown, current] = [showValue(before), showValue(now)];
  const difference = shown === current && findDifference(before, now, now);
  if (!difference) return { ...entry, shown, current };
  return { ...entry, ...difference, label: difference.path && `at ${difference.path}` };
}

/** Without a history, looks for the one field that has the binding's current value. */
function fromValue(binding: StaleBinding): StaleView {
  const { view, values, label, shown, current } = binding;
  const value = values?.current;
  const holders = (view && isDistinctive(value) ? readersOf(view) : []).flatMap(({ owner, code }) =>
    [...takeSnapshot(owner, namesIn(code))]
      .filter(([, field]) => field.value === value)
      .map(([field]) => ({ component: nameOfOwner(owner), owner, field })),
  );
  if (holders.length !== 1)
    return {
      component: nameOfOwner(binding.component),
      owner: binding.component,
      label,
      shown,
      current,
    };
  const whole = { shown: showValue(values!.shown), current: showValue(value) };
  return { ...holders[0]!, ...(whole.shown === whole.current ? { label, shown, current } : whole) };
}

/** Names the field behind each binding. Bindings of one field make one entry. */
export function findFields(bindings: StaleBinding[], changes: Change[] = []): StaleView[] {
  const tracer = new Tracer(changes);
  const exact = bindings.map((binding) => tracer.exactFor(binding));
  const certain = new Set(exact.flat());
  const doubtful = new Set<Change>();
  const untraced: StaleView[] = [];
  bindings.forEach((binding, i) => {
    if (exact[i]!.length) return;
    const suspects = tracer.suspectsFor(binding);
    if (!suspects.length) untraced.push(fromValue(binding));
    const others = suspects.filter((change) => !exact.some((each) => each.includes(change)));
    for (const change of others) {
      (others.length === 1 && !change.isRendered ? certain : doubtful).add(change);
    }
  });
  return [
    ...[...new Set([...certain, ...doubtful])].map((each) => fromChange(each, !certain.has(each))),
    ...untraced,
  ];
}
