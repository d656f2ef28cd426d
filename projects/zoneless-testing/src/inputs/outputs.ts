import type { OutputRef } from '@angular/core';
import { nameOf } from '../angular/directive-def';
import { failTestLater, reportError } from '../scope/report';
import { describeValue, quoted, suggestion } from './describe';
import type { DirectiveTarget } from './input-target';
import { Bindings } from './names';

type Listener = (value: unknown) => unknown;

/** Gives the values that an output has emitted so far. */
export type Emissions = (key: string) => unknown[];

/**
 * `output()` would only log a listener's error, and a failed expectation in one would pass.
 * https://github.com/angular/angular/blob/v22.3.4/packages/core/src/authoring/output/output_emitter_ref.ts
 */
function failTest(error: unknown): void {
  if (!reportError(error)) failTestLater(error);
}

function listenersIn(on: object): [string, Listener][] {
  const entries = Object.entries(on).filter(([, listener]) => listener !== undefined);
  for (const [key, listener] of entries) {
    if (typeof listener === 'function') continue;
    throw new TypeError(
      `The listener for ${quoted([key])} must be a function, but got ${describeValue(listener)}.`,
    );
  }
  return entries;
}

/** Subscribes to every output of a class, to record it and to call the spec's listeners. */
export function recordOutputs(
  target: DirectiveTarget,
  on: object,
  onDestroy: (callback: () => void) => void,
): Emissions {
  const outputs = new Bindings(target.type, 'outputs');
  const listeners = new Map(listenersIn(on).map(([key, each]) => [outputs.resolve(key), each]));
  const records = new Map<string, unknown[]>();
  for (const [name, slots] of outputs.slots) {
    const values: unknown[] = [];
    const sources = slots.map((slot) => target.ownerOf(slot)[slot.property] as OutputRef<unknown>);
    // Angular rejects an output that is `undefined` only if something listens to it.
    if (sources.some((source) => typeof source?.subscribe !== 'function')) continue;
    records.set(name, values);
    for (const source of sources) {
      const subscription = source.subscribe((value) => {
        values.push(value);
        try {
          listeners.get(name)?.(value);
        } catch (error) {
          failTest(error);
        }
      });
      onDestroy(() => subscription.unsubscribe());
    }
  }
  const recordOf = (name: string): unknown[] => {
    const values = records.get(name);
    if (values) return [...values];
    throw new Error(
      `The output "${name}" of ${nameOf(target.type)} had nothing to subscribe to when it was created.`,
    );
  };
  [...listeners.keys()].forEach(recordOf);
  return (key) => recordOf(outputs.resolve(key));
}

/** Gives a mounted template the spec's listeners as functions that it can call. */
export function recordCalls(host: object, on: object): Emissions {
  const records = new Map<string, unknown[]>();
  for (const [name, listener] of listenersIn(on)) {
    if (Object.hasOwn(host, name)) throw new Error(`"${name}" is both an input and a listener.`);
    const values: unknown[] = [];
    records.set(name, values);
    Reflect.set(host, name, (...args: [unknown]) => {
      values.push(args[0]);
      try {
        return listener(...args);
      } catch (error) {
        return failTest(error);
      }
    });
  }
  return (name) => {
    const values = records.get(name);
    if (values) return [...values];
    throw new Error(
      `The mounted template has no listener ${quoted([name])}.${suggestion(name, records.keys())}\n` +
        `Its listeners are those given to mount() as on: ${quoted(records.keys()) || 'none'}.`,
    );
  };
}
