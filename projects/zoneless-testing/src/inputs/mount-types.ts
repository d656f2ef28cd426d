import type { EnvironmentProviders, ModuleWithProviders, Provider, Type } from '@angular/core';
import type { ComponentFixture } from '@angular/core/testing';
import type { Stub, Stubs } from './stubs/stub-types';
import type { Inputs, Listeners, Outputs } from './types';

type Import = Type<unknown> | ModuleWithProviders<unknown> | readonly Import[];

interface CommonOptions {
  /** Added to TestBed, which must not be instantiated yet. */
  providers?: readonly (Provider | EnvironmentProviders)[];
  /** Components, directives, pipes and NgModules for the template or the content. */
  imports?: readonly Import[];
  /** Children to replace: those listed, at any depth, or `'all'` that the mounted class uses itself. */
  stubs?: Stubs;
  /** `'manual'` keeps `@defer` blocks at their placeholder until `showDeferred`. */
  defer?: 'play' | 'manual';
  /** Mounts without some required inputs, for a test of what happens then. */
  allowMissingInputs?: boolean;
}

/** How to mount a component or directive. */
export interface MountOptions<C> extends CommonOptions {
  /** Set before the first render, hooks and effects. A writable signal binds a model both ways. */
  inputs?: Inputs<C>;
  /** Listeners for outputs. That of a model is named `<property>Change`. */
  on?: Listeners<Outputs<C>>;
  /** Static attributes of the host element, as `@Attribute` and `HostAttributeToken` see them. */
  attributes?: Record<string, string>;
  /** Template markup between the host's tags: what is projected, or a structural directive shows. */
  content?: string;
  /** Each takes the place of what the class lists for that token in `providers` or `viewProviders`. */
  componentProviders?: readonly Provider[];
}

/** How to mount a template. */
export interface MountTemplateOptions<I, L> extends CommonOptions {
  /** The variables that the template reads. */
  inputs?: I;
  /** The functions that the template calls. `emitted` records their first argument. */
  on?: L;
}

/** A component, directive or template that is rendered and settled. */
export interface Mounted<C, I = Inputs<C>, O = Outputs<C>> {
  /** Its `componentInstance` is `instance`, for a directive too. */
  readonly fixture: ComponentFixture<C>;
  /** The component or directive; for a template, the object that holds its variables. */
  readonly instance: C;
  /** The host element; for a structural directive or a template, the element around it. */
  readonly element: HTMLElement;
  /** Sets inputs and settles: see the function `setInputs`. */
  setInputs(this: void, inputs: I): Promise<void>;
  /** The values that an output has emitted so far, oldest first. */
  emitted<K extends keyof O>(this: void, output: K): O[K][];
  /** The same for an output that types cannot see: an alias, or a host directive's. */
  emitted(this: void, output: { publicName: string }): unknown[];
  /** The stub of a child. Throws unless there is exactly one now. */
  stubOf<S>(this: void, child: Type<S>): Stub<S>;
  /** The stubs of a child that there are now, in document order. */
  stubsOf<S>(this: void, child: Type<S>): Stub<S>[];
}

/** What `mount` gives for a template with the variables `I` and the listeners `L`. */
export type MountedTemplate<I, L> = Mounted<
  I,
  Partial<I>,
  { [K in keyof L]: L[K] extends (value: infer Value) => unknown ? Value : unknown }
>;
