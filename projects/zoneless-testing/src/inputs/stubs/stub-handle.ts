import { isSignal, untracked, type Type } from '@angular/core';
import type { ComponentFixture } from '@angular/core/testing';
import { isPipeType } from '../../angular/declarables';
import { nameOf } from '../../angular/directive-def';
import { isInputSignal, isUnsetInputSignal } from '../../angular/input-access';
import type { EntryPoint } from '../../clock/origin';
import { interact } from '../../interaction/interact';
import { trackWait } from '../../waiting/tracked-wait';
import { assertDirectiveType, assertRecord } from '../describe';
import { Bindings, publicKey } from '../names';
import { stateOfStub } from './generate-stub';
import type { StubAccessor } from './stub-accessor';
import type { LiveStub, StubPlan } from './stub-plan';
import type { Stub, StubControl } from './stub-types';

type Act = (name: string, entry: EntryPoint, action: () => void) => Promise<void>;
type Emitter = Partial<Record<'emit' | 'next' | 'set', (value: unknown) => void>>;

/** A generated stub knows what was bound. A stand-in has only its current values. */
function valuesOf({ def, instance }: LiveStub): Map<string, unknown> {
  const bound = stateOfStub(instance)?.bound;
  if (bound) return bound;
  const values = new Map<string, unknown>();
  for (const [name, [property]] of Object.entries(def.inputs)) {
    const value: unknown = Reflect.get(instance, property);
    if (!isSignal(value) || !isInputSignal(value)) values.set(name, value);
    else if (!isUnsetInputSignal(value)) values.set(name, untracked(value));
  }
  return values;
}

function inputsOf(stub: LiveStub, type: Type<unknown>): object {
  const { slots } = new Bindings(type, 'inputs');
  return Object.fromEntries(
    [...valuesOf(stub)].flatMap(([name, value]) => {
      const slot = slots.get(name)?.[0];
      return slot ? [[slot.owner === type ? slot.property : name, value]] : [];
    }),
  );
}

function emitFrom({ def, instance }: LiveStub, name: string, value: unknown): void {
  const output = Reflect.get(instance, def.outputs[name] ?? '') as Emitter | undefined;
  const send = output?.emit ?? output?.next ?? output?.set;
  if (!send) throw new Error(`${nameOf(def.type)} has no output "${name}" that can be emitted.`);
  send.call(output, value);
}

function controlOf(accessor: StubAccessor, name: string, act: Act): StubControl {
  const assertEditable = (): void => {
    if (!accessor.isDisabled) return;
    throw new Error(`The form has disabled the stub of ${name}, so no user could use it.`);
  };
  const change = (value: unknown): Promise<void> =>
    act('change()', change, () => {
      assertEditable();
      accessor.value = value;
      accessor.onChange!(value);
    });
  const touch = (): Promise<void> =>
    act('touch()', touch, () => {
      assertEditable();
      accessor.onTouched!();
    });
  return { value: () => accessor.value, disabled: () => accessor.isDisabled, change, touch };
}

function handleOf(
  stub: LiveStub,
  type: Type<unknown>,
  plan: StubPlan,
  fixture: ComponentFixture<unknown>,
): Stub<unknown> {
  const name = nameOf(stub.real);
  const state = stateOfStub(stub.instance);
  const assertLive = (): void => {
    if (plan.live.has(stub)) return;
    throw new Error(`This stub of ${name} has been destroyed. Call stubOf() again for a new one.`);
  };
  const act: Act = (call, entry, action) =>
    trackWait(call, entry, (wait) => interact(wait, fixture, async () => (assertLive(), action())));
  const emit = (output: string | { publicName: string }, value?: unknown): Promise<void> =>
    act('emit()', emit, () => {
      const key = typeof output === 'object' ? publicKey(output.publicName) : output;
      emitFrom(stub, new Bindings(type, 'outputs').resolve(key), value);
    });
  const showTemplate = (context: object): Promise<void> =>
    act('showTemplate()', showTemplate, () => {
      assertRecord(context, 'The context of showTemplate()');
      if (state?.template) return state.template.show(context);
      throw new Error(
        `showTemplate() needs a generated stub on a template. That of ${name} is not.`,
      );
    });
  const handle = {
    element: stub.node.nodeType === Node.ELEMENT_NODE ? stub.node : stub.node.parentElement,
    instance: stub.instance,
    inputs: () => (assertLive(), inputsOf(stub, type)),
    emit,
    showTemplate,
  };
  // Not enumerable: a runner that prints the handle would call it.
  return Object.defineProperty(handle, 'control', {
    get: () => {
      if (state?.accessor?.onChange) return controlOf(state.accessor, name, act);
      throw new Error(
        `The stub of ${name} has no control. That takes a generated stub of a value accessor, with ` +
          'ngModel or a form control on its element. For a model, emit its …Change output.',
      );
    },
  }) as unknown as Stub<unknown>;
}

function inDocumentOrder(stubs: LiveStub[]): LiveStub[] {
  const follows = (a: LiveStub, b: LiveStub): number =>
    a.node.compareDocumentPosition(b.node) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1;
  return [
    ...stubs.filter(({ node }) => node.isConnected).sort(follows),
    ...stubs.filter(({ node }) => !node.isConnected),
  ];
}

/** `stubOf` and `stubsOf` for one mount. */
export function stubFinders(
  plan: StubPlan,
  fixture: ComponentFixture<unknown>,
): { stubOf<S>(type: Type<S>): Stub<S>; stubsOf<S>(type: Type<S>): Stub<S>[] } {
  const find = <S>(type: Type<S>, caller: string): Stub<S>[] => {
    if (isPipeType(type as unknown)) {
      throw new TypeError(
        `${caller} cannot read a pipe. Give it a stand-in that records its calls.`,
      );
    }
    assertDirectiveType(type, caller);
    // An empty list would let an assertion pass on a real child.
    if (!plan.replaced.has(type) && !plan.standIns.includes(type)) {
      throw new Error(
        `${caller} got ${nameOf(type)}, which this mount() has not stubbed. Add it to the option stubs.`,
      );
    }
    const stubs = [...plan.live].filter(({ real, def }) => real === type || def.type === type);
    return inDocumentOrder(stubs).map((stub) => handleOf(stub, type, plan, fixture) as Stub<S>);
  };
  return {
    stubsOf: (type) => find(type, 'stubsOf()'),
    stubOf: (type) => {
      const found = find(type, 'stubOf()');
      if (found.length === 1) return found[0]!;
      throw new Error(
        found.length
          ? `stubOf() found ${found.length} stubs of ${nameOf(type)}. Take one from stubsOf().`
          : `stubOf() found no stub of ${nameOf(type)}: no template shows it now. To assert that, use stubsOf().`,
      );
    },
  };
}
