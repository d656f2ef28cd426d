import { NgZone } from '@angular/core';
import type { NgZoneStandIn } from '../angular/ng-zone-stand-in';
import { TIMER_FUNCTIONS } from '../clock/fake-timers';
import { GlobalPatches } from '../clock/global-patches';
import { nodeProcess } from '../clock/real-time';
import { isRethrow } from '../scope/rxjs';

/*
 * What zone.js does for `NgZone`: a callback that is registered in the zone runs in it. The platform's
 * functions are replaced only while code is in the zone, so this works on top of any clock.
 */

type Callback = (...args: unknown[]) => unknown;

const isFunction = (value: unknown): value is Callback => typeof value === 'function';

/** The wrapper of each listener, keyed by the function that the user's code passed. */
const boundListeners = new WeakMap<object, Callback>();
let latestZone: NgZoneStandIn | undefined;
const ownersWithRemoval = new WeakSet<object>();

/** A proxy keeps the marks by which a spy or a runner's fake timer is known. */
function changeArguments(
  patches: GlobalPatches,
  owner: object | undefined,
  name: string,
  call: (args: unknown[], original: (args: unknown[]) => unknown) => unknown,
): void {
  patches.replace<Callback>(owner, name, (original) => {
    return new Proxy(original, {
      apply(_, self, args) {
        const callOriginal = (given: unknown[]): unknown => Reflect.apply(original, self, given);
        return patches.active ? call(args, callOriginal) : callOriginal(args);
      },
    });
  });
}

function followTimers(patches: GlobalPatches, zone: NgZoneStandIn): void {
  for (const [kind, name] of TIMER_FUNCTIONS) {
    // zone.js does not patch it either.
    if (kind === 'idle') continue;
    changeArguments(patches, globalThis, name, ([callback, ...rest], set) => {
      // RxJS's rethrow is known by its text, which a proxy would hide.
      const isFollowed = isFunction(callback) && !isRethrow(callback, rest[0]);
      return set([isFollowed ? zone.bind(callback) : callback, ...rest]);
    });
  }
}

function followMicrotasks(patches: GlobalPatches, zone: NgZoneStandIn): void {
  const { then } = Promise.prototype;
  const follow = (args: unknown[], register: (args: unknown[]) => unknown): unknown => {
    if (!args.some(isFunction)) return register(args);
    const done = zone.addMicrotask();
    try {
      return register(args.map((each) => (isFunction(each) ? zone.bind(each, done) : each)));
    } finally {
      // A callback that has not run by then is waiting for its promise, and must not hold up a check.
      void then.call(Promise.resolve(), done);
    }
  };
  changeArguments(patches, Promise.prototype, 'then', follow);
  changeArguments(patches, globalThis, 'queueMicrotask', follow);
}

function bindListener(listener: object): Callback {
  const bound =
    boundListeners.get(listener) ??
    function (this: unknown, ...args: unknown[]) {
      return latestZone!.runListener(() =>
        isFunction(listener)
          ? listener.apply(this, args)
          : (listener as EventListenerObject).handleEvent(args[0] as Event),
      );
    };
  boundListeners.set(listener, bound);
  return bound;
}

/**
 * The DOM's `EventTarget.prototype`. Under Vitest, the global class of that name is Node's, and in
 * its browser mode the window has methods of its own.
 */
function eventTargets(): object[] {
  if (!globalThis.Node) return [];
  const hasOwn = !nodeProcess && Object.hasOwn(globalThis, 'addEventListener');
  return [Object.getPrototypeOf(Node.prototype), ...(hasOwn ? [globalThis] : [])];
}

function followListeners(patches: GlobalPatches): void {
  for (const owner of eventTargets()) {
    changeArguments(patches, owner, 'addEventListener', ([type, listener, ...rest], add) =>
      add([type, listener === Object(listener) ? bindListener(listener!) : listener, ...rest]),
    );
  }
}

/**
 * Lets any code remove a listener that was added in the zone. Never undone: call it before a spec
 * can set a spy.
 */
export function followListenerRemovals(): void {
  for (const owner of eventTargets().filter((each) => !ownersWithRemoval.has(each))) {
    ownersWithRemoval.add(owner);
    changeArguments(new GlobalPatches(), owner, 'removeEventListener', (args, remove) => {
      const bound = boundListeners.get(args[1] as object);
      if (bound) remove([args[0], bound, ...args.slice(2)]);
      return remove(args);
    });
  }
}

/** Makes the timers, promise callbacks and listeners that are added run in `zone`, until the result is called. */
export function followWork(zone: NgZoneStandIn): () => void {
  latestZone = zone;
  const patches = new GlobalPatches();
  patches.intercept(NgZone, 'isInAngularZone', () => true);
  followTimers(patches, zone);
  followMicrotasks(patches, zone);
  followListeners(patches);
  return () => patches.restore();
}
