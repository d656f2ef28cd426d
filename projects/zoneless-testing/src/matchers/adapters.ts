import { describeValue } from '../inputs/describe';
import { judgeOutcome, toThrowRequiredInputError, type Outcome } from './required-input-error';
import { toHaveRequiredInputsSet, toRequireInputs } from './required-inputs';
import { toHaveNoStaleViews } from './stale-views';
import type { Verdict } from './verdict';

/** What the matchers beside ours return: runners, and their versions, spell that differently. */
type Result<Matchers> = Matchers extends { toBeDefined(): infer R } ? R : void;

/** The matchers that every runner has. */
export interface ZonelessMatchers {
  /** Each of these is a required input of the class. Under `.not`, none of them is. */
  toRequireInputs(name: string, ...more: string[]): Result<this>;
  /** Every required input of the fixture's class, and of the directives in its template, is set. */
  toHaveRequiredInputsSet(): Result<this>;
  /**
   * The function throws Angular's error for a required input, a required model or a missing host
   * attribute, and for the one with this name if given.
   */
  toThrowRequiredInputError(name?: string): Result<this>;
  /** No component in the fixture has changed what it shows without telling Angular. */
  toHaveNoStaleViews(): Result<this>;
}

interface Call {
  subject: unknown;
  args: unknown[];
  negated: boolean;
  /** Whether the subject is what a promise rejected with. */
  rejected: boolean;
  promiseForm: string;
}

const MATCHERS: Record<keyof ZonelessMatchers, (call: Call) => Verdict> = {
  toRequireInputs: ({ subject, args, negated }) => toRequireInputs(subject, args, negated),
  toHaveRequiredInputsSet: ({ subject }) => toHaveRequiredInputsSet(subject),
  toThrowRequiredInputError: ({ subject, args: [name], rejected, promiseForm }) =>
    rejected
      ? judgeOutcome({ error: subject }, name, true)
      : toThrowRequiredInputError(subject, name, promiseForm),
  toHaveNoStaleViews: ({ subject }) => toHaveNoStaleViews(subject),
};

function adapt<T>(wrap: (matcher: (call: Call) => Verdict) => T): Record<string, T> {
  return Object.fromEntries(Object.entries(MATCHERS).map(([name, each]) => [name, wrap(each)]));
}

type ExpectMatcher = (
  this: { isNot?: boolean; promise?: string },
  subject: unknown,
  ...args: unknown[]
) => { pass: boolean; message(): string };

/** The matchers for `expect.extend` of Jest and Vitest. */
export function expectMatchers(): Record<string, ExpectMatcher> {
  const promiseForm = 'await expect(promise).rejects.toThrowRequiredInputError()';
  return adapt<ExpectMatcher>(
    (matcher) =>
      function (subject, ...args) {
        const [negated, rejected] = [!!this.isNot, this.promise === 'rejects'];
        const { pass, message } = matcher({ subject, args, negated, rejected, promiseForm });
        return { pass, message: () => message };
      },
  );
}

type Compare<R> = (subject: unknown, ...args: unknown[]) => R;

/** The matchers for `jasmine.addMatchers`. */
export function jasmineMatchers(): Record<
  string,
  () => { compare: Compare<Verdict>; negativeCompare: Compare<Verdict> }
> {
  const promiseForm = 'await expectAsync(promise).toBeRejectedWithRequiredInputError()';
  return adapt((matcher) => {
    const compare =
      (negated: boolean): Compare<Verdict> =>
      (subject, ...args) => {
        const { pass, message } = matcher({ subject, args, negated, rejected: false, promiseForm });
        return { pass: pass !== negated, message };
      };
    return () => ({ compare: compare(false), negativeCompare: compare(true) });
  });
}

/** The matchers for `jasmine.addAsyncMatchers`. */
export function jasmineAsyncMatchers(): Record<
  string,
  () => { compare: Compare<Promise<Verdict>> }
> {
  const compare: Compare<Promise<Verdict>> = async (subject, name) => {
    if (typeof (subject as PromiseLike<unknown> | undefined)?.then !== 'function') {
      throw new TypeError(
        `toBeRejectedWithRequiredInputError() needs a promise, but got ${describeValue(subject)}.`,
      );
    }
    const outcome = await (subject as PromiseLike<unknown>).then<Outcome, Outcome>(
      (value) => ({ value }),
      (error: unknown) => ({ error }),
    );
    return judgeOutcome(outcome, name, true);
  };
  return { toBeRejectedWithRequiredInputError: () => ({ compare }) };
}
