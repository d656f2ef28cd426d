import type { Type } from '@angular/core';
import { hostDirectivesOf, nameOf, selectorsOf, slotsOf } from '../angular/directive-def';
import type { DirectiveDef } from '../angular/directive-def';
import {
  isDeclaredRequired,
  metadataLoaderOf,
  uncompiledRequiredInputs,
} from '../angular/input-metadata';
import { directiveUsesIn } from '../angular/template-bindings';
import { assertDirectiveType, quoted } from './describe';

/** Some required inputs of one class, by public name. */
export interface MissingInputs {
  type: Type<unknown>;
  names: string[];
}

/** The error for signal inputs that the JIT compiler was not told of. */
export function missingTransformError(type: Type<unknown>, properties: string[]): Error {
  return new Error(
    `${nameOf(type)} declares ${quoted(properties)} with input() or model(), but Angular does not ` +
      "know: the class was compiled without Angular's transform for signal inputs.\n" +
      'Compile specs with the Angular CLI, jest-preset-angular or @analogjs/vite-plugin-angular, ' +
      "and see that the class's file is included in the tsconfig that they use.",
  );
}

/** The inputs of a class that are required, and those of which the build has not kept that. */
export function readRequired(type: Type<unknown>): { required: string[]; unknown: string[] } {
  for (const each of [type, ...hostDirectivesOf(type).map((host) => host.directive)]) {
    const uncompiled = uncompiledRequiredInputs(each);
    if (uncompiled.length) throw missingTransformError(each, uncompiled);
  }
  const selectors = selectorsOf(type);
  const required: string[] = [];
  const unknown: string[] = [];
  for (const [name, slots] of slotsOf(type, 'inputs')) {
    const flags = slots.map(isDeclaredRequired);
    const demanded =
      selectors.length > 0 &&
      selectors.every(({ attributes }) => attributes.some(([attribute]) => attribute === name));
    if (demanded || flags.includes(true)) required.push(name);
    else if (flags.includes(undefined)) unknown.push(name);
  }
  return { required, unknown };
}

/**
 * The public names of a class's required inputs: `input.required`, `model.required`,
 * `@Input({ required: true })`, those that it inherits or exposes from a host directive, and those
 * that its selector demands. Throws where the build has not kept that information.
 */
export function requiredInputs(type: Type<unknown>): string[] {
  assertDirectiveType(type, 'requiredInputs()');
  const { required, unknown } = readRequired(type);
  if (unknown.length === 0) return required;
  throw new Error(
    `Cannot tell whether ${nameOf(type)} requires ${quoted(unknown)}: its decorator metadata is absent.\n` +
      (metadataLoaderOf(type)
        ? 'A component with @defer loads it lazily. Mount the component first, or import it in ' +
          'TestBed and await TestBed.compileComponents().'
        : 'Angular keeps it in development builds only. Turn off optimization for tests, or find ' +
          'the required inputs with probeRequiredInputs().'),
  );
}

/** The required inputs that a component's template leaves out. JIT does not check these. */
export function unboundInTemplate(
  component: Type<unknown>,
  /** A mounted class, whose own inputs are not set by the template. */
  subject?: Type<unknown>,
  /** The copy of its definition that it is rendered from, if any. */
  def?: DirectiveDef,
): MissingInputs[] {
  const uses = directiveUsesIn(component, def);
  const mounted = uses.find(({ type }) => type === subject);
  return uses
    .filter((use) => use !== mounted)
    .map(({ type, names }) => ({
      type,
      names: readRequired(type).required.filter((name) => !names.has(name)),
    }))
    .filter(({ names }) => names.length > 0);
}

/** `required input "a" of Card`, for each class. */
export function describeMissing(missing: MissingInputs[]): string {
  const parts = missing.map(
    ({ type, names }) =>
      `required input${names.length > 1 ? 's' : ''} ${quoted(names)} of ${nameOf(type)}`,
  );
  return [...new Set(parts)].join('; ');
}
