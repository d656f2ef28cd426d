import { InjectionToken } from '@angular/core';
import { testBedInjector } from './application';
import { privateApiError } from './private-api-error';
import { findPrivateExport } from './private-exports';

type Loader = (() => unknown[]) | null;

const loads = new WeakMap<object, Set<Promise<unknown>>>();
let isFollowing = false;

function intercept(load: Loader): Loader {
  if (!load) return load;
  return () => {
    const [chunks, injector] = [load(), testBedInjector()];
    if (!injector) return chunks;
    const open = loads.get(injector) ?? new Set();
    const loaded: Promise<unknown> = Promise.allSettled(chunks).then(() => open.delete(loaded));
    loads.set(injector, open.add(loaded));
    return chunks;
  };
}

/**
 * From now on, notes when a `@defer` block imports its code. A spec's own interceptor still wins.
 * https://github.com/angular/angular/blob/v22.3.4/packages/core/src/defer/triggering.ts
 */
export function followDeferredChunks(): void {
  const name = 'ɵDEFER_BLOCK_DEPENDENCY_INTERCEPTOR';
  const token = findPrivateExport(name);
  if (!token) {
    // This runs in the setup of every spec, so an error would fail those with no `@defer` too.
    const feature = "waiting for the code of a @defer block in Vitest's browser mode";
    return console.warn(privateApiError(name, feature).message);
  }
  const model = new InjectionToken(name, { providedIn: 'root', factory: () => ({ intercept }) });
  Reflect.set(token, 'ɵprov', { ...(Reflect.get(model, 'ɵprov') as object), token });
  isFollowing = true;
}

/** Resolves when the imports that are under way have ended. Undefined if there are none. */
export function deferredChunksLoaded(): Promise<unknown> | undefined {
  const injector = isFollowing ? testBedInjector() : undefined;
  const open = injector && loads.get(injector);
  return open?.size ? Promise.all(open) : undefined;
}
