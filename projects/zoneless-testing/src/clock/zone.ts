interface ZoneTask {
  readonly zone: ZoneInstance;
  invoke(): void;
}

/** The part of a zone that the library uses. */
export interface ZoneInstance {
  get(key: string): unknown;
  getZoneWith(key: string): ZoneInstance | null;
  fork(spec: { name: string; properties: object }): ZoneInstance;
  run<T>(callback: () => T): T;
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
 * A microtask that is queued while zone.js reports an unhandled rejection, as NgZone's is, stays queued
 * until a task of zone.js ends. So does every promise callback behind it. This is such a task.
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

/**
 * Keeps zone.js from sending `rejectionhandled` while `isMuted()`. It sends one when a promise rejects
 * before its first callback is added, and the browser then reports that event's copy of the promise as
 * unhandled. Jasmine 6 listens, so a test would fail on an error that it has caught.
 */
export function muteHandledRejections(isMuted: () => boolean): void {
  if (!loaded) return;
  const hooks = loaded as unknown as Record<string, ((event: unknown) => void) | undefined>;
  const key = loaded.__symbol__('rejectionHandledHandler');
  const send = hooks[key];
  if (send) hooks[key] = (event) => (isMuted() ? undefined : send(event));
}

/**
 * Sends `report` the errors that zone.js would only log or hand to `NgZone`, unhandled rejections of its
 * own `Promise` among them, until the returned function is called.
 */
export function watchZoneErrors(report: (error: unknown) => void): () => void {
  if (!loaded) return nothing;
  forgetZoneErrors();
  const take = (thrown?: { rejection?: unknown }): void => {
    const error = thrown?.rejection ?? thrown;
    if (isNew(error)) report(error);
  };

  const hooks = loaded as unknown as Record<string, unknown>;
  const key = loaded.__symbol__('unhandledPromiseRejectionHandler');
  const outerHook = hooks[key];
  hooks[key] = take;

  // A test's NgZone descends from its proxy zone, which is how the fakeAsync of zone.js sees its errors.
  const found = loaded.ProxyZoneSpec?.get();
  const proxy = found?.getDelegate() ? undefined : found;
  proxy?.setDelegate({
    name: 'zoneless-testing',
    onHandleError: (...args: unknown[]) => (take(args[3] as object), false),
  });
  return () => {
    hooks[key] = outerHook;
    proxy?.setDelegate(null);
  };
}
