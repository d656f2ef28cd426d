interface ZoneTask {
  readonly zone: ZoneInstance;
  invoke(): void;
}

/** The part of a zone that the library uses. */
export interface ZoneInstance {
  readonly name: string;
  get(key: string): unknown;
  getZoneWith(key: string): ZoneInstance | null;
  fork(spec: {
    name: string;
    properties: object;
    onHandleError(
      delegate: { handleError(target: ZoneInstance, error: unknown): boolean },
      current: ZoneInstance,
      target: ZoneInstance,
      error: unknown,
    ): boolean;
  }): ZoneInstance;
  run<T>(callback: () => T, self?: unknown, args?: ArrayLike<unknown>): T;
  scheduleMacroTask(
    source: string,
    callback: () => void,
    data: { isPeriodic: boolean },
    schedule: () => void,
    cancel: () => void,
  ): ZoneTask;
  cancelTask(task: ZoneTask): void;
}

interface ProxyZoneSpec {
  getDelegate(): object | null;
  setDelegate(delegate: object | null): void;
}

interface ZoneApi {
  readonly current: ZoneInstance;
  readonly currentTask: { readonly type: string } | null;
  readonly root: ZoneInstance;
  readonly ProxyZoneSpec?: { get(): ProxyZoneSpec | undefined };
  __symbol__(name: string): string;
}

// Polyfills load before any spec, and reading a missing global is slow under Jest.
const loaded = (globalThis as { Zone?: ZoneApi }).Zone;

/** zone.js, while a suite still loads it. */
export function zoneApi(): ZoneApi | undefined {
  return loaded;
}

/** Whether the caller runs inside the `fakeAsync` of `@angular/core/testing`. */
export function inZoneFakeAsync(): boolean {
  return !!loaded?.current.get('FakeAsyncTestZoneSpec');
}

/** A timer's callback, known to the zone that set it. */
export interface ZoneTimer {
  invoke(): void;
  cancel(): void;
}

const nothing = (): void => {};

/**
 * Runs an empty zone.js task. A microtask that is queued while zone.js reports an unhandled
 * rejection (`NgZone` queues one) is stranded, with every promise callback behind it, until a
 * zone.js task ends.
 * https://github.com/angular/angular/blob/2402c47b768c889699a5510cfea646b8a5fafb8e/packages/zone.js/lib/common/promise.ts
 */
export function runStrandedMicrotasks(): void {
  loaded?.root
    .scheduleMacroTask('drain', nothing, { isPeriodic: false }, nothing, nothing)
    .invoke();
}

/** Errors that have been reported. `NgZone` passes each to handlers that rethrow it from a new timer. */
let reported = new WeakSet<object>();

/** A suite may throw one error object in many tests. */
export function forgetZoneErrors(): void {
  reported = new WeakSet();
}

function isNew(error: unknown): boolean {
  if (!(error instanceof Object)) return true;
  return !reported.has(error) && !!reported.add(error);
}

/** Does for a fake timer what zone.js does for a real one, so that `NgZone` runs it and waits for it. */
export function trackInZone(
  callback: () => void,
  delay: number,
  isPeriodic: boolean,
): ZoneTimer | undefined {
  if (!loaded) return undefined;
  // `NgZone` swallows the error, so it is kept aside for the call that ran the timer.
  const errors: unknown[] = [];
  const guarded = (): void => {
    try {
      callback();
    } catch (error) {
      if (!isNew(error) && delay === 0) return;
      errors.push(error);
      throw error;
    }
  };
  const source = isPeriodic ? 'setInterval' : 'setTimeout';
  const task = loaded.current.scheduleMacroTask(source, guarded, { isPeriodic }, nothing, nothing);
  return {
    invoke() {
      task.invoke();
      if (errors.length) throw errors.pop();
    },
    cancel: () => task.zone.cancelTask(task),
  };
}

type Hook = (event?: { rejection?: unknown }) => void;

/**
 * Calls `take` before one of zone.js's rejection hooks. The hook still runs if `take` returns
 * false.
 * https://github.com/angular/angular/blob/2402c47b768c889699a5510cfea646b8a5fafb8e/packages/zone.js/lib/common/promise.ts
 */
function precedeHook(name: string, take: (reason: unknown) => boolean): () => void {
  if (!loaded) return nothing;
  const hooks = loaded as unknown as Record<string, Hook | undefined>;
  const key = loaded.__symbol__(name);
  const outer = hooks[key];
  hooks[key] = (event) => take(event?.rejection ?? event) || outer?.(event);
  return () => (hooks[key] = outer);
}

/** Tells of each rejection of zone.js's `Promise` that gets a handler after it was reported. */
export function onZoneRejectionHandled(take: (reason: unknown) => boolean): void {
  precedeHook('rejectionHandledHandler', take);
}

/** Tells of the unhandled rejections of zone.js's `Promise`, until the returned function is called. */
export function watchZoneRejections(take: (reason: unknown) => boolean): () => void {
  return precedeHook('unhandledPromiseRejectionHandler', take);
}

/**
 * Sends `report` the errors in the test's zone, which zone.js would only log or hand to `NgZone`, until
 * the returned function is called. That is how the `fakeAsync` of zone.js sees them.
 * https://github.com/angular/angular/blob/962b59b14e9dad166973be72d74d1e04d25db5a4/packages/zone.js/lib/zone-spec/fake-async-test.ts
 */
export function watchProxyZone(report: (error: unknown) => void): () => void {
  const proxy = loaded?.ProxyZoneSpec?.get();
  if (!proxy || proxy.getDelegate()) return nothing;
  forgetZoneErrors();
  proxy.setDelegate({
    name: 'zoneless-testing',
    onHandleError(...args: unknown[]) {
      const thrown = args[3] as { rejection?: unknown } | undefined;
      const error = thrown?.rejection ?? thrown;
      if (isNew(error)) report(error);
      return false;
    },
  });
  return () => proxy.setDelegate(null);
}
