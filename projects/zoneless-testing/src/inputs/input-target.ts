import {
  ChangeDetectorRef,
  EnvironmentInjector,
  effect,
  isSignal,
  untracked,
  type ComponentRef,
  type Injector,
  type ModelSignal,
  type Type,
  type WritableSignal,
} from '@angular/core';
import { isSignalInput, nameOf, slotsOf, type Slot } from '../angular/directive-def';
import {
  hasInputBindings,
  isInputSignal,
  isUnsetInputSignal,
  valuesSetOn,
  writeInput,
} from '../angular/input-access';
import { isDeclaredRequired } from '../angular/input-metadata';
import { quoted, suggestion } from './describe';
import { Bindings, plainName } from './names';
import { missingTransformError, readRequired } from './required-inputs';

/** What takes the inputs of a fixture. */
export interface InputTarget {
  /** Sets all of the inputs, or none if a name is unknown. */
  set(inputs: object): void;
}

function isWritable(value: unknown): value is WritableSignal<unknown> {
  return isSignal(value) && typeof Reflect.get(value, 'set') === 'function';
}

/** A component or directive, with its host directives. */
export class DirectiveTarget implements InputTarget {
  readonly inputs: Bindings;
  /** The last value set, by public name. */
  private readonly lastSet: Map<string, unknown>;
  private readonly links = new Map<string, { signal: WritableSignal<unknown>; end(): void }>();

  /** @param root Given where the component is the root of its fixture, and Angular can set it. */
  constructor(
    readonly type: Type<unknown>,
    readonly instance: object,
    private readonly injector: Injector,
    private readonly onDestroy: (callback: () => void) => void,
    private readonly root?: ComponentRef<unknown>,
  ) {
    this.inputs = new Bindings(type, 'inputs');
    this.lastSet = root ? valuesSetOn(root) : new Map();
  }

  /** The object that holds an input or output. */
  ownerOf(slot: Slot): Record<string, unknown> {
    const owner = slot.owner === this.type ? this.instance : this.injector.get(slot.owner);
    return owner as Record<string, unknown>;
  }

  set(inputs: object): void {
    const unknown = Object.keys(inputs).filter((key) => this.inputs.find(key) === undefined);
    const uncompiled = unknown
      .filter((key) => key === plainName(key))
      .filter((key) => isInputSignal(Object.getOwnPropertyDescriptor(this.instance, key)?.value));
    if (uncompiled.length) throw missingTransformError(this.type, uncompiled);
    if (unknown.length) throw new Error(this.inputs.explainUnknown(unknown));
    if (this.root && hasInputBindings(this.root)) {
      throw new Error(
        `The inputs of ${nameOf(this.type)} cannot be set, since it was created with inputBinding() ` +
          'or twoWayBinding(). Change the bound signal and await settle(), or use mount().',
      );
    }
    const values = new Map(
      Object.entries(inputs).map(([key, value]) => [this.inputs.resolve(key), value as unknown]),
    );
    for (const [name, value] of values) {
      const model = this.modelOf(name);
      if (model && isWritable(value)) {
        this.link(name, model, value);
      } else {
        this.links.get(name)?.signal.set(value);
        this.write(name, value);
      }
    }
  }

  /** Counts an input as set by a static attribute. */
  markSet(name: string, value: string): void {
    if (this.inputs.slots.has(name)) this.lastSet.set(name, value);
  }

  /** The required inputs that have no value, and those of which that cannot be known. */
  unsetRequired(): { unset: string[]; unknown: string[] } {
    const { required, unknown } = readRequired(this.type);
    const result = { unset: [] as string[], unknown: [] as string[] };
    for (const [name, slots] of this.inputs.slots) {
      if (this.lastSet.has(name)) continue;
      const signals = slots.filter(isSignalInput);
      // A required signal shows by itself whether it has a value, however it got one.
      const showsItself = (slot: Slot): boolean =>
        isSignalInput(slot) && isDeclaredRequired(slot) === true;
      if (signals.some((slot) => isUnsetInputSignal(this.valueOf(slot)))) result.unset.push(name);
      else if (required.includes(name) && !slots.some(showsItself)) {
        const bound = this.root && hasInputBindings(this.root);
        result[bound ? 'unknown' : 'unset'].push(name);
      } else if (unknown.includes(name) && signals.length < slots.length) result.unknown.push(name);
    }
    return result;
  }

  private valueOf(slot: Slot): unknown {
    return this.ownerOf(slot)[slot.property];
  }

  private modelOf(name: string): ModelSignal<unknown> | undefined {
    const signals = this.inputs.slots.get(name)!.filter(isSignalInput);
    return signals.map((slot) => this.valueOf(slot)).find(isWritable) as ModelSignal<unknown>;
  }

  /** Whether the class has replaced the value of a two-way input since it was set. */
  private hasMovedOn(name: string, value: unknown): boolean {
    return this.inputs.slots.get(name)!.some((slot) => {
      if (!slotsOf(slot.owner, 'outputs').has(`${slot.name}Change`)) return false;
      const current = this.valueOf(slot);
      if (!isSignalInput(slot)) return !Object.is(current, value);
      return isWritable(current) && !Object.is(untracked(current), value);
    });
  }

  private write(name: string, value: unknown): void {
    const repeated = this.lastSet.has(name) && Object.is(this.lastSet.get(name), value);
    if (repeated && !this.hasMovedOn(name, value)) return;
    this.lastSet.delete(name);
    if (this.root) return this.root.setInput(name, value);
    for (const slot of this.inputs.slots.get(name)!) writeInput(this.ownerOf(slot), slot, value);
    this.lastSet.set(name, value);
    this.injector.get(ChangeDetectorRef).markForCheck();
  }

  private link(name: string, model: ModelSignal<unknown>, signal: WritableSignal<unknown>): void {
    this.links.get(name)?.end();
    this.write(name, untracked(signal));
    const subscription = model.subscribe((value) => signal.set(value));
    const follower = effect(
      () => {
        const value = signal();
        untracked(() => this.write(name, value));
      },
      { injector: this.injector.get(EnvironmentInjector) },
    );
    const end = (): void => {
      subscription.unsubscribe();
      follower.destroy();
    };
    this.links.set(name, { signal, end });
    this.onDestroy(end);
  }
}

/** The host of a mounted template, whose inputs are the variables that the template reads. */
export class TemplateTarget implements InputTarget {
  constructor(
    private readonly host: ComponentRef<object>,
    private readonly variables: Set<string>,
  ) {}

  set(inputs: object): void {
    const unknown = Object.keys(inputs).filter((key) => !this.variables.has(key));
    if (unknown.length) {
      const first = plainName(unknown[0]!);
      throw new Error(
        `The mounted template has no input ${quoted(unknown.map(plainName))}.${suggestion(first, this.variables)}\n` +
          `Its inputs are those given to mount(): ${quoted(this.variables) || 'none'}.`,
      );
    }
    Object.assign(this.host.instance, inputs);
    this.host.injector.get(ChangeDetectorRef).markForCheck();
  }
}
