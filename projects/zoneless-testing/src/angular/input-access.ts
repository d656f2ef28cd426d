import { isSignal, untracked, type ComponentRef } from '@angular/core';
import { definitionOf, isSignalInput, type Slot } from './directive-def';
import { privateApiError, requireMembers } from './private-api-error';
import { parseRequiredError } from './required-errors';

interface InputNode {
  value: unknown;
  transformFn?: (value: unknown) => unknown;
  applyValueToInputSignal(node: InputNode, value: unknown): void;
}

function inputNodeOf(value: unknown): InputNode | undefined {
  if (!isSignal(value)) return undefined;
  // A signal keeps its node under a symbol of its own.
  const nodes = Object.getOwnPropertySymbols(value).map((key) => Reflect.get(value, key));
  const node = (nodes as (Partial<InputNode> | undefined)[]).find(
    (each) => each?.applyValueToInputSignal,
  );
  return node as InputNode | undefined;
}

/** Whether a value was made by `input()` or `model()`. */
export function isInputSignal(value: unknown): boolean {
  return inputNodeOf(value) !== undefined;
}

/** Whether a value is a required input or model that has not been set. */
export function isUnsetInputSignal(value: unknown): boolean {
  try {
    if (isSignal(value)) untracked(value);
    return false;
  } catch (error) {
    return !!parseRequiredError(error);
  }
}

/** Calls `onRead` whenever an unset input is read. Returns the function that ends this. */
export function watchUnsetInput(signal: unknown, onRead: () => void): () => void {
  const node = inputNodeOf(signal);
  if (!node || !('value' in node)) throw privateApiError('the node of an input signal');
  const unset = node.value;
  let watching = true;
  const stop = (value: unknown): void => {
    if (!watching) return;
    watching = false;
    Object.defineProperty(node, 'value', { value, writable: true, configurable: true });
  };
  Object.defineProperty(node, 'value', { get: () => (onRead(), unset), set: stop });
  return () => stop(unset);
}

/**
 * Does what a template binding does: applies the transform, records the change for `ngOnChanges`
 * and stores the value. Angular offers this only for a root component.
 * https://github.com/angular/angular/blob/v22.3.4/packages/core/src/render3/instructions/write_to_directive_input.ts
 */
export function writeInput(instance: object, slot: Slot, value: unknown): void {
  const def = definitionOf(slot.owner);
  const node = isSignalInput(slot) ? inputNodeOf(Reflect.get(instance, slot.property)) : null;
  if (node === undefined || def.setInput === undefined)
    throw privateApiError('the input setter of a definition');
  untracked(() => {
    const transform = node?.transformFn ?? def.inputs[slot.name]![2];
    const stored = transform ? transform.call(instance, value) : value;
    if (def.setInput) def.setInput(instance, node, stored, slot.name, slot.property);
    else if (node) node.applyValueToInputSignal(node, stored);
    else (instance as Record<string, unknown>)[slot.property] = stored;
  });
}

/**
 * What `setInput` last set, by public name. It skips a value that is still in here.
 * https://github.com/angular/angular/blob/v22.3.4/packages/core/src/render3/component_ref.ts
 */
export function valuesSetOn(ref: ComponentRef<unknown>): Map<string, unknown> {
  const holder = ref as { previousInputValues?: Map<string, unknown> | null };
  if (holder.previousInputValues === undefined)
    throw privateApiError('ComponentRef.previousInputValues');
  return (holder.previousInputValues ??= new Map());
}

/** Whether a component was created with `inputBinding` or `twoWayBinding`. */
export function hasInputBindings(ref: ComponentRef<unknown>): boolean {
  requireMembers(ref, 'ComponentRef', ['_hasInputBindings']);
  return Reflect.get(ref, '_hasInputBindings') === true;
}
