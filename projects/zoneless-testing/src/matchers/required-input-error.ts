import { parseRequiredError, type RequiredError } from '../angular/required-errors';
import { describeError, describeValue, quoted } from '../inputs/describe';
import { suspectsFor, watchUnsetReads } from '../inputs/unset-reads';
import type { Verdict } from './verdict';

/** How a function or a promise ended. */
export type Outcome = { error: unknown } | { value: unknown };

/** For each input or attribute that may have caused the error, the names that it goes by. */
function candidatesFor(error: object, { kind, name }: RequiredError): string[][] {
  if (kind === 'attribute') return [[name!]];
  const suspects = suspectsFor(error)
    .filter(({ isModel }) => isModel === (kind === 'model'))
    .map(({ names }) => names);
  if (name === undefined) return suspects;
  return [[...(suspects.find((names) => names.includes(name)) ?? []), name]];
}

function checkName(name: unknown): asserts name is string | undefined {
  if (name === undefined || (typeof name === 'string' && name !== '')) return;
  throw new TypeError(
    `The name of a required input must be a string, but got ${describeValue(name)}.`,
  );
}

/** Passes if something failed on a required input, a required model or a missing host attribute. */
export function judgeOutcome(outcome: Outcome, name: unknown, isPromise: boolean): Verdict {
  checkName(name);
  const [subject, verb, past] = isPromise
    ? ['promise', 'reject with', 'rejected with']
    : ['function', 'throw', 'threw'];
  const wanted = `${verb} a required input error${name ? ` for ${quoted([name])}` : ''}`;
  const verdict = (pass: boolean, happened: string): Verdict => ({
    pass,
    message: `Expected the ${subject} ${pass ? 'not ' : ''}to ${wanted}, but it ${happened}`,
  });
  if (!('error' in outcome)) return verdict(false, isPromise ? 'resolved.' : 'did not throw.');

  const text = describeError(outcome.error);
  const parsed = parseRequiredError(outcome.error);
  if (!parsed) return verdict(false, `${past} another error:\n  ${text}`);
  if (name === undefined) return verdict(true, `${past}:\n  ${text}`);

  const candidates = candidatesFor(outcome.error as object, parsed);
  const matching = candidates.filter((names) => names.includes(name));
  const listed = quoted(new Set(candidates.map((names) => names[0]!)));
  if (candidates.length && matching.length === 0) {
    return verdict(false, `${past} one for ${listed}:\n  ${text}`);
  }
  if (matching.length && matching.length === candidates.length) {
    return verdict(true, `${past}:\n  ${text}`);
  }
  throw new Error(
    `Cannot tell whether this error is about ${quoted([name])}, since Angular does not name the input:\n  ${text}\n` +
      (candidates.length
        ? `Unset are ${listed}. Set all but one of them, or leave out the name.`
        : 'Leave out the name.'),
  );
}

/** Calls a function and judges how it ends. `promiseForm` is the runner's idiom for a promise. */
export function toThrowRequiredInputError(
  fn: unknown,
  name: unknown,
  promiseForm: string,
): Verdict {
  const forPromises = `For a promise, write ${promiseForm}.`;
  if (typeof fn !== 'function') {
    throw new TypeError(
      `toThrowRequiredInputError() needs a function to call, but got ${describeValue(fn)}. ${forPromises}`,
    );
  }
  const reads = watchUnsetReads();
  let value: unknown;
  try {
    value = fn();
  } catch (error) {
    reads.stop(error);
    return judgeOutcome({ error }, name, false);
  }
  reads.stop();
  if (typeof (value as PromiseLike<unknown> | undefined)?.then === 'function') {
    // This error is the one to read; the promise's own would be reported as unhandled.
    (value as PromiseLike<unknown>).then(undefined, () => undefined);
    throw new TypeError(
      `toThrowRequiredInputError() got a function that returns a promise. ${forPromises}`,
    );
  }
  return judgeOutcome({ value }, name, false);
}
