interface ZoneTask {
  readonly zone: ZoneInstance;
  readonly state: string;
  invoke(...args: unknown[]): void;
}

interface ZoneInstance {
  get(key: string): unknown;
  run<T>(callback: () => T): T;
  scheduleMacroTask(
    source: string,
    callback: (...args: unknown[]) => void,
    data: { isPeriodic: boolean },
    schedule: () => void,
    cancel: () => void,
  ): ZoneTask;
  cancelTask(task: ZoneTask): void;
}

interface ZoneApi {
  readonly current: ZoneInstance;
  readonly root: ZoneInstance;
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
  invoke(...args: unknown[]): void;
  cancel(): void;
}

const nothing = (): void => {};

/** Does for a fake timer what zone.js does for a real one, so that `NgZone` runs it and waits for it. */
export function trackInZone(
  callback: (...args: unknown[]) => void,
  isPeriodic: boolean,
): ZoneTimer | undefined {
  const source = isPeriodic ? 'setInterval' : 'setTimeout';
  const task = loaded?.current.scheduleMacroTask(
    source,
    callback,
    { isPeriodic },
    nothing,
    nothing,
  );
  return (
    task && {
      invoke: (...args) => task.invoke(...args),
      cancel: () => task.zone.cancelTask(task),
    }
  );
}
