import type { GlobalPatches } from './global-patches';

/**
 * A browser paints no frame until the update of a view transition has ended, and the router's ends in a
 * timer. So each update is ended by the returned function too, for when the clock drops that timer.
 * https://drafts.csswg.org/css-view-transitions-1/#rendering-suppression-for-view-transitions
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
