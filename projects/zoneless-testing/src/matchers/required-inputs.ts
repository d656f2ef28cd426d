import { nameOf } from '../angular/directive-def';
import { assertDirectiveType, describeValue, quoted } from '../inputs/describe';
import { assertFixture, mountedDefOf, mountHostOf, targetOf } from '../inputs/fixtures';
import { DirectiveTarget } from '../inputs/input-target';
import { Bindings } from '../inputs/names';
import { describeMissing, requiredInputs, unboundInTemplate } from '../inputs/required-inputs';
import type { Verdict } from './verdict';

/**
 * Passes if each name is a required input. Under `.not` it passes if none is: "not all of them"
 * would let `.not.toRequireInputs('a', 'b')` pass while `a` is required.
 */
export function toRequireInputs(type: unknown, names: unknown[], negated: boolean): Verdict {
  assertDirectiveType(type, 'toRequireInputs()');
  const wrong = names.findIndex((name) => typeof name !== 'string');
  if (names.length === 0 || wrong >= 0) {
    throw new TypeError(
      'toRequireInputs() needs the names of inputs, each as an argument, but got ' +
        `${names.length ? describeValue(names[wrong]) : 'none'}. To assert the whole list, compare requiredInputs(type).`,
    );
  }
  const required = requiredInputs(type);
  const inputs = new Bindings(type, 'inputs');
  const keys = names as string[];
  // A misspelt name would pass under `.not`.
  const unknown = keys.filter((key) => inputs.find(key) === undefined);
  if (unknown.length) throw new Error(inputs.explainUnknown(unknown));

  const isRequired = (key: string): boolean =>
    required.includes(inputs.slots.has(key) ? key : inputs.resolve(key));
  const offending = keys.filter((key) => isRequired(key) === negated);
  return {
    pass: negated ? offending.length > 0 : offending.length === 0,
    message:
      `Expected ${nameOf(type)} ${negated ? 'not ' : ''}to require ${quoted(offending)}. ` +
      `It requires ${quoted(required) || 'no input'}.`,
  };
}

/** Passes if the fixture's class, and each directive in its template, has every required input. */
export function toHaveRequiredInputsSet(fixture: unknown): Verdict {
  assertFixture(fixture, 'toHaveRequiredInputsSet()');
  const target = targetOf(fixture);
  const own = target instanceof DirectiveTarget ? target : undefined;
  const host = mountHostOf(fixture);
  const { unset = [], unknown = [] } = own?.unsetRequired() ?? {};
  const missing = [
    ...(own && unset.length ? [{ type: own.type, names: unset }] : []),
    ...(host ? unboundInTemplate(host.componentType, own?.type) : []),
    ...(own ? unboundInTemplate(own.type, undefined, mountedDefOf(fixture)) : []),
  ];
  if (own && unknown.length && missing.length === 0) {
    throw new Error(
      `Cannot tell whether ${nameOf(own.type)} lacks ${quoted(unknown)}: Angular keeps no record of ` +
        'an @Input without its decorator metadata, or when it is bound with inputBinding().',
    );
  }
  const subject = own ? nameOf(own.type) : 'the template';
  return {
    pass: missing.length === 0,
    message: missing.length
      ? `Expected every required input to be set, but nothing has set the ${describeMissing(missing)}.\n` +
        'Use mount(), setInputs() or a binding: assigning to the property does not count.'
      : `Expected ${subject} to lack a required input, but none is missing.`,
  };
}
