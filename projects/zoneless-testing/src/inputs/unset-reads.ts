import type { DebugNode } from '@angular/core';
import type { ComponentFixture } from '@angular/core/testing';
import { isDirectiveType, isSignalInput, slotsOf } from '../angular/directive-def';
import { isUnsetInputSignal, watchUnsetInput } from '../angular/input-access';
import { liveFixtures } from '../angular/test-bed-config';

// Angular's error never names a required model, and names a required input only under AOT.
// So that a matcher can check the name all the same, we note which unset input was read.
// https://github.com/angular/angular/blob/v22.3.4/packages/core/src/authoring/model/model_signal.ts
// https://github.com/angular/angular/blob/v22.3.4/packages/core/src/authoring/input/input_signal.ts

/** A required signal input that has no value. */
export interface UnsetInput {
  signal: unknown;
  /** Its public names and its property name. */
  names: string[];
  isModel: boolean;
}

const suspects = new WeakMap<object, UnsetInput[]>();

function unsetOn(node: DebugNode): UnsetInput[] {
  const found = new Map<unknown, UnsetInput>();
  for (const type of node.providerTokens.filter(isDirectiveType)) {
    for (const [name, slots] of slotsOf(type, 'inputs')) {
      for (const slot of slots.filter(isSignalInput)) {
        // A stub has no host directives.
        const signal = Reflect.get(node.injector.get(slot.owner, {}) as object, slot.property);
        if (!isUnsetInputSignal(signal)) continue;
        const names = [name, ...(found.get(signal)?.names ?? [slot.property])];
        found.set(signal, { signal, names, isModel: 'set' in signal });
      }
    }
  }
  return [...found.values()];
}

function unsetIn(fixtures: ComponentFixture<unknown>[]): UnsetInput[] {
  return fixtures
    .flatMap(({ debugElement }) => [debugElement, ...debugElement.queryAllNodes(() => true)])
    .flatMap(unsetOn);
}

/** Notes the unset inputs that are read until `stop`, which takes the error that ended the work. */
export function watchUnsetReads(fixtures = liveFixtures()): { stop(error?: unknown): void } {
  const read = new Set<UnsetInput>();
  const stops = [...new Map(unsetIn(fixtures).map((each) => [each.signal, each])).values()].map(
    (input) => watchUnsetInput(input.signal, () => read.add(input)),
  );
  return {
    stop(error): void {
      stops.forEach((stop) => stop());
      if (typeof error !== 'object' || error === null || suspects.has(error)) return;
      suspects.set(error, read.size ? [...read] : unsetIn(liveFixtures()));
    },
  };
}

/** The unset inputs that may have caused an error. */
export function suspectsFor(error: object): UnsetInput[] {
  return suspects.get(error) ?? unsetIn(liveFixtures());
}
