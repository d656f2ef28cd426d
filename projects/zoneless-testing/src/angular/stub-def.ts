import { Component, Directive, Pipe, type Type } from '@angular/core';
import { declarableDefOf, type PipeDef } from './declarables';
import { copyOf, standFor } from './def-copies';
import { definitionOf, type DirectiveDef } from './directive-def';
import { providersOf, withProviders } from './node-providers';

/** The inputs and outputs of a stub, by public name. */
export type StubBindings = Pick<DirectiveDef, 'inputs' | 'outputs'>;

/** Wraps the creation of each instance, in its injection context. */
export type Construct = (create: () => object) => object;

type SignalNode = { applyValueToInputSignal(node: SignalNode, value: unknown): void };

const shells = new Map<string, DirectiveDef>();
let passThrough: PipeDef | undefined;

/** A definition that does nothing but project these slots. It is a directive's if there are none. */
function shellFor(slots: string[] | undefined): DirectiveDef {
  const key = String(JSON.stringify(slots));
  if (!shells.has(key)) {
    const selector = `zt-stub-${shells.size}`;
    const template = slots
      ?.map((slot) => slot.replaceAll('&', '&amp;').replaceAll('"', '&quot;'))
      .map((slot) => `<ng-content select="${slot}" />`)
      .join('');
    const decorate =
      template === undefined ? Directive({ selector }) : Component({ selector, template });
    shells.set(key, definitionOf(decorate(class Stub {}) as Type<unknown>));
  }
  return shells.get(key)!;
}

/** The definition of a stub class, which a template matches and binds as it does the real one. */
export function stubDef(
  real: DirectiveDef,
  type: Type<object>,
  bindings: StubBindings,
  construct: Construct,
  onInput: (stub: object, name: string, value: unknown) => void,
): DirectiveDef {
  const def: DirectiveDef = {
    ...shellFor('template' in real ? (real.ngContentSelectors ?? []) : undefined),
    ...bindings,
    type,
    selectors: real.selectors,
    exportAs: real.exportAs,
    factory: () => construct(() => new type()),
    setInput: (...args) => {
      const [stub, node, value, name, property] = args as [
        object,
        SignalNode | null,
        unknown,
        string,
        string,
      ];
      onInput(stub, name, value);
      if (node) node.applyValueToInputSignal(node, value);
      else Reflect.set(stub, property, value);
    },
  };
  const providers = [{ provide: real.type, useExisting: type }];
  return standFor(withProviders(def, { providers, viewProviders: [] }), real.type);
}

/** The definition of a spec's own class, to be matched and found as the real one is. */
export function standInDef(
  real: DirectiveDef,
  type: Type<unknown>,
  construct: Construct,
): DirectiveDef {
  const own = definitionOf(type);
  const { providers, viewProviders } = providersOf(type);
  const def: DirectiveDef = {
    ...own,
    selectors: real.selectors,
    exportAs: [...new Set([...(real.exportAs ?? []), ...(own.exportAs ?? [])])],
    factory: () => construct(Reflect.get(type, 'ɵfac') as () => object),
  };
  const all = [...providers, { provide: real.type, useExisting: type }];
  return standFor(withProviders(def, { providers: all, viewProviders }), real.type);
}

/** The definition of a pipe under the real one's name: the spec's own, or one that changes nothing. */
export function pipeStubDef(real: PipeDef, standIn?: Type<unknown>): PipeDef {
  passThrough ??= declarableDefOf(
    Pipe({ name: 'ztStub' })(
      class PipeStub {
        transform(value: unknown): unknown {
          return value;
        }
      },
    ) as Type<unknown>,
  ) as PipeDef;
  return { ...copyOf(standIn ? declarableDefOf(standIn) : passThrough), name: real.name };
}
