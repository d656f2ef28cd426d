import type { LoadFnOutput, LoadHook } from 'node:module';

/** The global through which Vitest's module hands over its main class, which it does not export. */
export const VITEST_HOOK = '__zonelessTestingObserveVitest';

/** Appends the hand-over to the one module of Vitest that declares the class. */
export function exposeVitest(url: string, loaded: LoadFnOutput): LoadFnOutput {
  if (!url.includes('/vitest/dist/') || !loaded.source) return loaded;
  const text =
    typeof loaded.source === 'string' ? loaded.source : new TextDecoder().decode(loaded.source);
  if (!/^(class Vitest |var Vitest = class)/m.test(text)) return loaded;
  return { ...loaded, source: `${text}\n;globalThis.${VITEST_HOOK}?.(Vitest);` };
}

/** The loader for Node versions that have no `registerHooks`. */
export const load: LoadHook = async (url, context, next) =>
  exposeVitest(url, await next(url, context));
