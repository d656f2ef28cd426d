import type { GlobalPatches } from './global-patches';

/**
 * A browser paints no frame until the update of a view transition has ended, and the router ends
 * its update in a timer. If the clock drops that timer, the returned function ends the update
 * instead.
 * https://drafts.csswg.org/css-view-transitions-1/#rendering-suppression-for-view-transitions
 * https://github.com/angular/angular/blob/v22.3.4/packages/router/src/utils/view_transition.ts
 */
export function followViewTransitions(patches: GlobalPatches): () => void {
  const endings: (() => void)[] = [];
  patches.intercept(globalThis.document, 'startViewTransition', ([given], start) => {
    const options = typeof given === 'function' ? { update: given } : Object(given);
    if (typeof options.update !== 'function') return start([given]);
    const dropped = new Promise<void>((resolve) => endings.push(resolve));
    const update = (): Promise<unknown> => Promise.race([options.update.call(undefined), dropped]);
    return start([typeof given === 'function' ? update : { ...options, update }]);
  });
  return () => endings.forEach((end) => end());
}
