import type {
  InputSignalWithTransform,
  ModelSignal,
  OutputRef,
  Signal,
  WritableSignal,
} from '@angular/core';
import type { Observable } from 'rxjs';

type IsAny<T> = 0 extends 1 & T ? true : false;

type IsReadonly<C, K extends keyof C> =
  (<T>() => T extends Pick<C, K> ? 1 : 2) extends <T>() => T extends Readonly<Pick<C, K>> ? 1 : 2
    ? true
    : false;

// Types cannot see `@Input()`, so every writable property may be one, whatever it holds. The call
// refuses a name that is no input.
type CanBeInput<C, K extends keyof C> =
  IsAny<C[K]> extends true
    ? true
    : [C[K]] extends [InputSignalWithTransform<infer Read, infer Write>]
      ? [true, Read, Write][0]
      : IsReadonly<C, K> extends true
        ? false
        : true;

type WriteType<P> =
  IsAny<P> extends true
    ? unknown
    : [P] extends [ModelSignal<infer Value>]
      ? Value | WritableSignal<Value>
      : [P] extends [InputSignalWithTransform<infer Read, infer Write>]
        ? [Read, Write][1]
        : P;

// An empty object type would accept any key.
type Closed<T> = [keyof T] extends [never] ? Record<string, never> : T;

/** The inputs of a class by property name, each with the type that it accepts. */
export type Inputs<C> = Closed<{
  -readonly [K in keyof C as CanBeInput<C, K> extends true ? K : never]?: WriteType<C[K]>;
}>;

type OutputName<K, P> =
  IsAny<P> extends true
    ? never
    : [P] extends [Signal<unknown>]
      ? [P] extends [OutputRef<unknown>]
        ? `${K & string}Change`
        : never
      : [P] extends [OutputRef<unknown> | Observable<unknown>]
        ? K
        : never;

type Emitted<P> =
  P extends ModelSignal<infer Value>
    ? Value
    : P extends Observable<infer Value>
      ? Value
      : P extends OutputRef<infer Value>
        ? Value
        : never;

/** The outputs of a class by property name, each with the type that it emits. */
export type Outputs<C> = { [K in keyof C as OutputName<K, C[K]>]: Emitted<C[K]> };

/** A listener for any of the outputs `O`. */
export type Listeners<O> = Closed<{ [K in keyof O]?: (value: O[K]) => unknown }>;
