import { EventEmitter, input, model, type Type } from '@angular/core';
import { definitionOf, isSignalInput, nameOf, slotsOf } from '../../angular/directive-def';
import type { DirectiveDef, Slot } from '../../angular/directive-def';
import { stubDef, type Construct, type StubBindings } from '../../angular/stub-def';
import { isValueAccessor, StubAccessor } from './stub-accessor';
import { StubTemplate } from './stub-template';

/** What a generated stub holds, apart from the members that it shares with the real class. */
export interface StubState {
  /** By public name. */
  bound: Map<string, unknown>;
  template: StubTemplate | undefined;
  accessor: StubAccessor | undefined;
}

const HOOK = /^ng(?:On[A-Z]\w+|DoCheck|After(?:Content|View)(?:Init|Checked))$/;

// The compiler refuses a direct call of these outside a field of a component.
const makeInput: () => unknown = input;
const makeModel: () => unknown = model;

const states = new WeakMap<object, StubState>();

const STUB_HOOKS = {
  ngOnInit(): void {
    states.get(this)!.template?.create();
  },
  ngAfterContentInit(): void {
    states.get(this)!.template?.tryOut();
  },
};

/** The state of a generated stub; undefined for the spec's own stand-in. */
export function stateOfStub(instance: object): StubState | undefined {
  return states.get(instance);
}

function methodsOf(prototype: object | null): string[] {
  if (!prototype || !Object.getPrototypeOf(prototype)) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(prototype))
    .filter(([name, { value }]) => typeof value === 'function' && name !== 'constructor')
    .map(([name]) => name);
  return [...own, ...methodsOf(Object.getPrototypeOf(prototype))];
}

/** The stub's inputs and outputs, and how to make the field of each. */
function bindingsOf(real: Type<unknown>): StubBindings & { fields: Map<string, () => unknown> } {
  const propertyOf = ({ owner, property }: Slot): string =>
    owner === real ? property : `${nameOf(owner)}.${property}`;
  const inputs: StubBindings['inputs'] = {};
  const outputs: StubBindings['outputs'] = {};
  const fields = new Map<string, () => unknown>();
  for (const [name, [slot]] of slotsOf(real, 'inputs')) {
    const [, flags, transform] = definitionOf(slot!.owner).inputs[slot!.name]!;
    inputs[name] = [propertyOf(slot!), flags, transform];
    if (isSignalInput(slot!)) fields.set(propertyOf(slot!), makeInput);
  }
  for (const [name, [slot]] of slotsOf(real, 'outputs')) {
    const property = (outputs[name] = propertyOf(slot!));
    const isModel = fields.get(property) === makeInput || fields.get(property) === makeModel;
    fields.set(property, isModel ? makeModel : () => new EventEmitter());
  }
  return { inputs, outputs, fields };
}

/** Makes a stub from a component or directive. It neither extends nor creates the real class. */
export function generateStub(real: DirectiveDef, construct: Construct): DirectiveDef {
  const { fields, ...bindings } = bindingsOf(real.type);

  class Stub {
    constructor() {
      fields.forEach((make, property) => Reflect.set(this, property, make()));
      states.set(this, {
        bound: new Map(),
        template: StubTemplate.inject(),
        accessor: isValueAccessor(real.type) ? StubAccessor.inject() : undefined,
      });
    }
  }

  // The compiler refuses hooks in the body of a class that has no decorator.
  Object.assign(Stub.prototype, STUB_HOOKS);
  Object.defineProperty(Stub, 'name', { value: `${nameOf(real.type)}Stub` });
  for (const name of methodsOf(real.type.prototype as object)) {
    if (!HOOK.test(name)) Reflect.set(Stub.prototype, name, () => undefined);
  }
  return stubDef(real, Stub, bindings, construct, (stub, name, value) =>
    states.get(stub)!.bound.set(name, value),
  );
}
