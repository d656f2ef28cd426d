import type { InputSignalWithTransform, Type } from '@angular/core';
import type { Inputs, Outputs } from '../types';

/** The children to replace. An NgModule stands for what it exports. */
export type Stubs =
  'all' | readonly (Type<unknown> | { replace: Type<unknown>; with: Type<unknown> })[];

type BoundValue<P> = 0 extends 1 & P
  ? unknown
  : [P] extends [InputSignalWithTransform<infer Read, infer Write>]
    ? [Read, Write][1]
    : P;

/** The values that a parent has bound, by property name. */
export type BoundInputs<C> = {
  -readonly [K in keyof C as K extends keyof Inputs<C> ? K : never]?: BoundValue<C[K]>;
};

/** The side of a stubbed form control that faces the user. */
export interface StubControl {
  /** What the form last wrote, or `change` last gave it. */
  value(this: void): unknown;
  /** Whether the form has disabled it. */
  disabled(this: void): boolean;
  /** Gives the form a value, as a user's edit would, and settles. */
  change(this: void, value: unknown): Promise<void>;
  /** Tells the form that the user has left it, and settles. */
  touch(this: void): Promise<void>;
}

/** One rendered stub of the component or directive `C`. */
export interface Stub<C> {
  /** Its host element; for a structural directive, the element around it. */
  readonly element: HTMLElement;
  /** What the parent's queries find. The methods of a generated stub do nothing: spy on them. */
  readonly instance: C;
  /** Throws unless it is a generated stub of a value accessor, and bound to a form control. */
  readonly control: StubControl;
  /** The inputs that the parent has bound. Those of a host directive go by their public names. */
  inputs(this: void): BoundInputs<C>;
  /** Emits an output and settles. That of a model is named `<property>Change`. */
  emit<K extends keyof Outputs<C>>(
    this: void,
    output: K,
    ...value: undefined extends Outputs<C>[K] ? [value?: Outputs<C>[K]] : [value: Outputs<C>[K]]
  ): Promise<void>;
  /** The same for an output that types cannot see: a host directive's, or a protected one. */
  emit(this: void, output: { publicName: string }, value?: unknown): Promise<void>;
  /** Shows a structural directive's template with this context, such as `{ $implicit: row }`. */
  showTemplate(this: void, context: object): Promise<void>;
}
