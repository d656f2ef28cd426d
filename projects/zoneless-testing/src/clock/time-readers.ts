import type { GlobalPatches } from './global-patches';
import type { TimeSource } from './time-source';

/* The ways in which the platform tells the time without asking `Date`. docs/clocks.md lists the rest. */

interface ZonedDateTime {
  toPlainDateTime(): unknown;
  toPlainDate(): unknown;
  toPlainTime(): unknown;
}

interface TemporalApi {
  Now: { timeZoneId(): string };
  Instant: {
    fromEpochMilliseconds(time: number): { toZonedDateTimeISO(zone: unknown): ZonedDateTime };
  };
}

const formats = Intl.DateTimeFormat.prototype;
const getFormat = Object.getOwnPropertyDescriptor(formats, 'format')?.get;

/** Makes `performance.now()` and `performance.timeOrigin` follow `source`. */
export function fakePerformance(patches: GlobalPatches, source: TimeSource): void {
  // A whole number keeps the differences between two readings exact.
  const start = Math.ceil(performance.now()) - source.elapsed();
  const origin = source.systemTime() - source.elapsed() - start;
  const realOrigin = performance.timeOrigin;
  patches.intercept(performance, 'now', () => start + source.elapsed());
  patches.replaceGetter(performance, 'timeOrigin', () => (patches.active ? origin : realOrigin));
}

/**
 * Gives the `performance` of a runner's clock its `timeOrigin`, where that is a stub, as in Jest 29.
 * Its fake timers replace each member of `Performance.prototype` with a function that does nothing.
 */
export function mendTimeOrigin(patches: GlobalPatches, source: TimeSource): void {
  if (typeof performance.timeOrigin === 'number') return;
  const origin = source.systemTime() - performance.now();
  patches.replaceGetter(performance, 'timeOrigin', () => origin);
}

/** Makes a date format that is given no date use that of `source`. */
export function fakeDateFormats(patches: GlobalPatches, source: TimeSource): void {
  const orNow = (date: unknown): unknown =>
    date === undefined && patches.active ? source.systemTime() : date;
  patches.intercept(formats, 'formatToParts', ([date], format) => format([orNow(date)]));
  if (!getFormat) return;
  patches.replaceGetter(formats, 'format', function (this: Intl.DateTimeFormat) {
    const format = getFormat.call(this) as (date: unknown) => string;
    return (date: unknown) => format(orNow(date));
  });
}

/** Makes `Temporal.Now` follow `source`, where the platform or a polyfill has it. */
export function fakeTemporal(patches: GlobalPatches, source: TimeSource): void {
  const { Now, Instant } = (globalThis as { Temporal?: TemporalApi }).Temporal ?? {};
  if (!Now || !Instant) return;
  const instant = (): ReturnType<typeof Instant.fromEpochMilliseconds> =>
    Instant.fromEpochMilliseconds(Math.floor(source.systemTime()));
  const zoned = ([zone = Now.timeZoneId()]: unknown[]): ZonedDateTime =>
    instant().toZonedDateTimeISO(zone);
  patches.intercept(Now, 'instant', instant);
  patches.intercept(Now, 'zonedDateTimeISO', zoned);
  patches.intercept(Now, 'plainDateTimeISO', (args) => zoned(args).toPlainDateTime());
  patches.intercept(Now, 'plainDateISO', (args) => zoned(args).toPlainDate());
  patches.intercept(Now, 'plainTimeISO', (args) => zoned(args).toPlainTime());
}
