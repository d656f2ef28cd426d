import { ApplicationRef } from '@angular/core';
import { GlobalPatches } from '../clock/global-patches';
import { noopZonePrototype } from './ng-zone';

/*
 * Tells, without zone.js, on which side of `NgZone` the running code would be.
 *
 * Microtasks run in the order in which they were queued. So one marker that is queued as a side is entered
 * and one as it is left enclose those of that side. Each marker queues itself again, and so goes on to
 * enclose the next link of each promise chain.
 */

/** `undefined` stands for the spec's own code, and for what is not known. */
export type Side = 'inside' | 'outside' | undefined;

/** How many links of a promise chain keep their side. */
export const FOLLOWED_LINKS = 24;

/**
 * Bound at load: the `then` of `legacyRendering` would run a marker in its zone, which queues
 * markers without end.
 */
const queue = Promise.prototype.then.bind(Promise.resolve());
const state = {
  side: undefined as Side,
  linksLeft: FOLLOWED_LINKS,
  watchers: 0,
  dispatches: 0,
  isPatched: false,
};

function queueMarker(side: Side, links: number): void {
  if (!links) return;
  void queue(() => {
    state.side = side;
    // Markers within another pair must not outlast it.
    state.linksLeft = side ? links - 1 : FOLLOWED_LINKS;
    queueMarker(side, links - 1);
  });
}

/** Runs `work`, and the promise chains that it starts, on one side. */
export function runOnSide<T>(side: Side, work: () => T): T {
  const { side: outer, linksLeft } = state;
  if (side === outer) return work();
  queueMarker(side, linksLeft);
  state.side = side;
  try {
    return work();
  } finally {
    state.side = outer;
    queueMarker(outer, linksLeft);
  }
}

function isInDomListener(): boolean {
  if (state.dispatches) return true;
  const target = globalThis.event?.target as Partial<Node & Window> | null | undefined;
  return !!(target?.nodeType ?? target?.window);
}

/** happy-dom has no global `event`, so there the events that are under way are counted. */
function countDispatches(patches: GlobalPatches): void {
  if (!globalThis.Node || 'event' in globalThis) return;
  patches.intercept(Object.getPrototypeOf(Node.prototype), 'dispatchEvent', (args, dispatch) => {
    state.dispatches++;
    try {
      return dispatch(args);
    } finally {
      state.dispatches--;
    }
  });
}

/** The side of the running code, while something watches. */
export function currentSide(): Side {
  return state.side ?? (isInDomListener() ? 'inside' : undefined);
}

/** Keeps `currentSide` up to date, until the returned function is called. */
export function watchSides(): () => void {
  if (!state.isPatched) {
    // Never undone: changing a prototype for each test would slow down every call through it.
    const patches = new GlobalPatches(() => !state.watchers);
    const enter = (owner: object, method: string, side: Side): void =>
      patches.intercept(owner, method, (args, run) => runOnSide(side, () => run(args)));
    const zone = noopZonePrototype();
    for (const method of ['run', 'runGuarded', 'runTask']) enter(zone, method, 'inside');
    enter(zone, 'runOutsideAngular', 'outside');
    enter(ApplicationRef.prototype, 'tick', 'inside');
    countDispatches(patches);
    state.isPatched = true;
  }
  state.watchers++;
  return () => state.watchers--;
}
