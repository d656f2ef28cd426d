import type { Type } from '@angular/core';
import { isSignalInput, nameOf, slotsOf, type Slot } from '../angular/directive-def';
import { assertRecord, quoted, suggestion } from './describe';

const PUBLIC = 'public name:';

/**
 * Names inputs or outputs as a template does. Use it for what types cannot see: an alias, a host
 * directive's input, a protected one, or an `@Input` that holds a function or has a transform.
 * The values are not type-checked; the names are checked when the test runs.
 *
 * @example
 * await mount(Badge, { inputs: { count: 1, ...byPublicName({ 'aria-label': 'New' }) } });
 */
export function byPublicName(values: Record<string, unknown>): Record<never, never> {
  assertRecord(values, 'The argument of byPublicName()');
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [publicKey(plainName(name)), value]),
  );
}

/** The key under which `byPublicName` puts a name. */
export function publicKey(name: string): string {
  return PUBLIC + name;
}

/** The name that the spec wrote, whether or not through `byPublicName`. */
export function plainName(key: string): string {
  return key.startsWith(PUBLIC) ? key.slice(PUBLIC.length) : key;
}

/** The inputs or the outputs of one class, and the keys that a spec may use for them. */
export class Bindings {
  /** By public name. */
  readonly slots: Map<string, Slot[]>;
  private readonly byProperty = new Map<string, string>();

  constructor(
    readonly type: Type<unknown>,
    private readonly kind: 'inputs' | 'outputs',
  ) {
    this.slots = slotsOf(type, kind);
    const inputs = kind === 'outputs' ? [...slotsOf(type, 'inputs').values()].flat() : [];
    const signals = inputs.filter((slot) => slot.owner === type && isSignalInput(slot));
    for (const [name, [slot]] of this.slots) {
      if (slot?.owner !== type) continue;
      const isModel = signals.some(({ property }) => property === slot.property);
      const key = isModel ? `${slot.property}Change` : slot.property;
      if (!this.byProperty.has(key)) this.byProperty.set(key, name);
    }
  }

  /** The public name for a key. A property name wins over a public name that is spelled alike. */
  find(key: string): string | undefined {
    const name = this.byProperty.get(key) ?? plainName(key);
    return this.slots.has(name) ? name : undefined;
  }

  /** As `find`, but throws for an unknown key. */
  resolve(key: string): string {
    const name = this.find(key);
    if (name === undefined) throw new Error(this.explainUnknown([key]));
    return name;
  }

  /** Says that these keys are unknown, and what there is instead. */
  explainUnknown(keys: string[]): string {
    const properties = new Map([...this.byProperty].map(([key, name]) => [name, key]));
    const known = [...this.slots.keys()].map((name) => {
      const property = properties.get(name) ?? name;
      return quoted([name]) + (property === name ? '' : ` (property ${property})`);
    });
    const lines = keys.map((key) => {
      const name = plainName(key);
      const hint = this.byProperty.has(name)
        ? ` That is a property; its public name is "${this.byProperty.get(name)}".`
        : suggestion(name, [...this.slots.keys(), ...(name === key ? properties.values() : [])]);
      return `${nameOf(this.type)} has no ${this.kind.slice(0, -1)} ${quoted([name])}.${hint}`;
    });
    const list = known.length
      ? `Its ${this.kind}: ${known.join(', ')}.`
      : `It has no ${this.kind}.`;
    return [...lines, list].join('\n');
  }
}
