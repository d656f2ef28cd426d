type Callable = (...args: unknown[]) => unknown;

interface Zone {
  fork(spec: object): Zone;
  run(callback: Callable, self: unknown, args: unknown[]): unknown;
}

interface ZoneApi {
  readonly current: Zone;
  readonly ProxyZoneSpec: new () => object;
}

/** Where each global of Vitest's takes its callback from. A test's title can be a function too. */
const FIRST_CALLBACK = { it: 1, test: 1, beforeAll: 0, beforeEach: 0, afterEach: 0, afterAll: 0 };

const isCallable = (value: unknown): value is Callable => typeof value === 'function';

/**
 * Runs Vitest's tests and hooks in the proxy zone that `fakeAsync` needs. Only recent versions of zone.js
 * have a patch for that, and Analog's cannot be loaded synchronously on every version of Node.
 * https://github.com/angular/angular/blob/62e07eb80c7459974950c263fa59938792827942/packages/zone.js/lib/vitest/vitest.ts
 */
export function patchVitest(): void {
  const globals = globalThis as unknown as Record<string, unknown> & { Zone: ZoneApi };
  const zone = globals.Zone.current.fork(new globals.Zone.ProxyZoneSpec());
  const inZone = (callback: Callable): Callable =>
    new Proxy(callback, { apply: (_, self, args) => zone.run(callback, self, args) });

  // Follows chains such as `it.skip.each(rows)(title, callback)`.
  const patch = (api: unknown, first: number): unknown =>
    isCallable(api)
      ? new Proxy(api, {
          get: (_, key) =>
            key in Function.prototype ? Reflect.get(api, key) : patch(Reflect.get(api, key), first),
          apply(_, self, args: unknown[]) {
            const given = args.map((arg, i) => (i >= first && isCallable(arg) ? inZone(arg) : arg));
            return patch(Reflect.apply(api, self, given), first);
          },
        })
      : api;
  for (const [name, first] of Object.entries(FIRST_CALLBACK)) {
    globals[name] = patch(globals[name], first);
  }
}
