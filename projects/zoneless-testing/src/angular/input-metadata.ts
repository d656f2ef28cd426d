import type { Type } from '@angular/core';
import { definitionOf, isDirectiveType, isSignalInput, type Slot } from './directive-def';
import { findPrivateExport, privateExport } from './private-exports';

// A definition does not say which inputs are required: only the compiler checks that. Development
// builds keep the decorators' arguments on the class, in one form for JIT and another for AOT.
// https://github.com/angular/angular/blob/v22.3.4/packages/core/src/render3/metadata.ts

interface InputOptions {
  name?: string;
  alias?: string;
  required?: boolean;
}
interface Metadata extends InputOptions {
  ngMetadataName?: string;
  inputs?: (string | InputOptions)[];
}
interface CompiledDecorator {
  type: { prototype?: Metadata };
  args?: unknown[];
}

function own<T>(type: object, key: string): T | undefined {
  return Object.hasOwn(type, key) ? (Reflect.get(type, key) as T) : undefined;
}

function fromCompiled({ type, args = [] }: CompiledDecorator): Metadata {
  return {
    ...(typeof args[0] === 'object' && args[0]),
    ngMetadataName: type.prototype?.ngMetadataName,
  };
}

function decoratorsOfProperty(type: object, property: string): Metadata[] {
  const compiled = own<Record<string, CompiledDecorator[]>>(type, 'propDecorators');
  const applied = own<Record<string, Metadata[]>>(type, '__prop__metadata__');
  return [
    ...(own<CompiledDecorator[]>(compiled ?? {}, property) ?? []).map(fromCompiled),
    ...(own<Metadata[]>(applied ?? {}, property) ?? []),
  ];
}

function decoratorsOfClass(type: object): Metadata[] {
  return [
    ...(own<CompiledDecorator[]>(type, 'decorators') ?? []).map(fromCompiled),
    ...(own<Metadata[]>(type, '__annotations__') ?? []),
  ];
}

function declarationIn(type: object, property: string): InputOptions | undefined {
  return (
    decoratorsOfProperty(type, property).find((each) => each.ngMetadataName === 'Input') ??
    decoratorsOfClass(type)
      .flatMap((each) => each.inputs ?? [])
      .map((each) => (typeof each === 'string' ? { name: each.split(':')[0]!.trim() } : each))
      .find((each) => each.name === property)
  );
}

// Matches `name = input.required(` and what bundlers and TypeScript turn that into.
const SIGNAL_INITIALIZER =
  /([\w$]+)(?:\s*=|",)\s*(?:\/\*.*?\*\/\s*)?(?:\(0,\s*)?(?:[\w$]+\.)*(?:input|model)\d*\)?(\.required)?\s*\(/g;
const initializers = new WeakMap<object, Map<string, boolean>>();

/** The signal inputs in the source of one class, and whether each is required. */
function signalInitializersIn(type: object): Map<string, boolean> {
  let found = initializers.get(type);
  if (!found) {
    const matches = [...Function.prototype.toString.call(type).matchAll(SIGNAL_INITIALIZER)];
    found = new Map(matches.map(([, property, required]) => [property!, !!required]));
    initializers.set(type, found);
  }
  return found;
}

function classAndBases(type: Type<unknown>): object[] {
  const base: unknown = Object.getPrototypeOf(type);
  return base === Function.prototype ? [type] : [type, ...classAndBases(base as Type<unknown>)];
}

/** Whether an input is declared as required; `undefined` where the build has not kept that. */
export function isDeclaredRequired(slot: Slot): boolean | undefined {
  for (const type of classAndBases(slot.owner)) {
    const declaration = declarationIn(type, slot.property);
    if (declaration) return declaration.required === true;
    // The AOT compiler of early Angular 20 records nothing for a signal input.
    const required = isSignalInput(slot)
      ? signalInitializersIn(type).get(slot.property)
      : undefined;
    if (required !== undefined) return required;
    // A class that has lost its metadata may have declared the input anew: its base cannot answer.
    if (isDirectiveType(type) && decoratorsOfClass(type).length === 0) return undefined;
  }
  return undefined;
}

/** The `input.required()` and `model.required()` properties that Angular was never told of. */
export function uncompiledRequiredInputs(type: Type<unknown>): string[] {
  const known = Object.values(definitionOf(type).inputs).map(([property]) => property);
  return classAndBases(type)
    .filter((each) => Object.hasOwn(each, '__annotations__'))
    .flatMap((each) => [...signalInitializersIn(each)])
    .filter(([property, required]) => required && !known.includes(property))
    .map(([property]) => property);
}

/** Loads the metadata of an AOT component with `@defer`, which comes with its lazy imports. */
export function metadataLoaderOf(type: Type<unknown>): (() => Promise<unknown>) | null {
  const name = 'ɵgetAsyncClassMetadataFn';
  if (!findPrivateExport(name) && decoratorsOfClass(type).length) return null;
  return privateExport(name, 'a component with @defer that is compiled ahead of time')(type);
}
