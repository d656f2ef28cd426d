import { isFixture } from './angular/fixture';

/** A value that a user passed, for use in a sentence. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function') return 'a function';
  return typeof value === 'object' && value && !(value instanceof Date)
    ? 'an object'
    : String(value);
}

/** Throws unless `ms` is a length of time. */
export function checkDuration(ms: unknown, subject: string): void {
  if (typeof ms === 'number' && ms >= 0 && ms < Infinity) return;
  throw new RangeError(
    `${subject} needs a finite number of milliseconds, 0 or more, but got ${show(ms)}.`,
  );
}

/** Reads a point in time as epoch milliseconds, or throws. */
export function toTime(value: unknown, subject: string): number {
  const isDate = Object.prototype.toString.call(value) === '[object Date]';
  const time = isDate || typeof value === 'number' ? new Date(value as number).getTime() : NaN;
  if (!Number.isNaN(time)) return time;
  throw new RangeError(
    `${subject} needs a valid Date or epoch milliseconds, but got ${show(value)}.`,
  );
}

/** Throws unless `fixture` is a fixture or absent. */
export function checkFixture(fixture: unknown, subject: string): void {
  if (fixture === undefined || isFixture(fixture)) return;
  throw new TypeError(
    `${subject} takes a fixture or nothing as its first argument, but got ${show(fixture)}. ` +
      'For the result of mount() or render(), pass its `fixture`.',
  );
}

/** Throws if `options` is no object or has a key outside `known`: a typo would otherwise be ignored. */
export function checkOptions(options: unknown, known: readonly string[], subject: string): void {
  if (typeof options !== 'object' || options === null || options instanceof Date) {
    throw new TypeError(`${subject} takes { ${known.join(', ')} }, but got ${show(options)}.`);
  }
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    throw new TypeError(`${subject} has no option ${show(unknown)}. It has: ${known.join(', ')}.`);
  }
}

/** Throws unless `value` is one of `choices`. */
export function checkChoice(value: unknown, choices: readonly string[], subject: string): void {
  if (choices.includes(value as string)) return;
  throw new TypeError(
    `${subject} must be ${choices.map(show).join(' or ')}, but is ${show(value)}.`,
  );
}
