// Compiled, never run: each `@ts-expect-error` is an assertion.
import { EventEmitter, input, model, output, signal, computed, type Signal } from '@angular/core';
import type { ComponentFixture } from '@angular/core/testing';
import { of, Subject, type Observable } from 'rxjs';
import { byPublicName, mount, probeRequiredInputs, setInputs, type Inputs } from 'zoneless-testing';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? 1 : 0;
declare function typeOf<A>(value: A): { is<B>(same: Same<A, B>): void };

class Base {
  readonly theme = input<'dark' | 'light'>('light');
}

class Card extends Base {
  readonly title = input.required<string>();
  readonly size = input(0, { transform: (value: string) => value.length });
  readonly count = model(0);
  readonly compare = input<(a: number) => boolean>();
  field: string | null = null;
  callback?: () => void;
  readonly fixed = 1;
  protected readonly hidden = input('');
  readonly state = signal(0);
  readonly derived = computed(() => 0);
  readonly saved = output<string>();
  closed = new EventEmitter<boolean>();
  ticks!: Observable<Date>;
  reset(): void {}
}

class Empty {}

declare const fixture: ComponentFixture<Card>;
const defaults: Inputs<Card> = { title: 'a' };

await setInputs(fixture, { ...defaults, size: '12', count: 1, field: null, theme: 'dark' });
await setInputs(fixture, { compare: (a) => a > 0, callback: () => {}, count: signal(1) });
await setInputs(fixture, { title: 'a', ...byPublicName({ hidden: 1 }) });
await setInputs(fixture, byPublicName({ hidden: 1 }));
// @ts-expect-error a wrong type
await setInputs(fixture, { title: 1 });
// @ts-expect-error the read type of a transform
await setInputs(fixture, { size: 12 });
// @ts-expect-error a wrong type for an inherited input
await setInputs(fixture, { theme: 'blue' });
// @ts-expect-error a wrong type for a field
await setInputs(fixture, { field: 1 });
// @ts-expect-error null, which the input does not accept
await setInputs(fixture, { title: null });
// @ts-expect-error a typo
await setInputs(fixture, { titel: 'a' });
// @ts-expect-error a typo beside byPublicName
await setInputs(fixture, { title: 'a', titel: 'a', ...byPublicName({}) });
// @ts-expect-error a plain signal
await setInputs(fixture, { state: 1 });
// @ts-expect-error a plain signal, replaced
await setInputs(fixture, { state: signal(1) });
// @ts-expect-error a computed
await setInputs(fixture, { derived: 1 });
// @ts-expect-error a readonly output
await setInputs(fixture, { saved: output<string>() });
// @ts-expect-error a readonly field
await setInputs(fixture, { fixed: 1 });
// @ts-expect-error a signal for an input that is no model
await setInputs(fixture, { title: signal('a') });
// @ts-expect-error a signal of the wrong type
await setInputs(fixture, { count: signal('a') });
// @ts-expect-error a signal that cannot be written
await setInputs(fixture, { count: computed(() => 1) });

// Each of these may be an `@Input()`.
class Feed {
  names!: Observable<string[]>;
  refresh = new Subject<void>();
  closing = new EventEmitter<void>();
  format = (name: string) => name;
  user!: Signal<string>;
  readonly source = input<Observable<number>>();
  readonly current = input<Signal<number>>();
}
const feed = await mount(Feed, { inputs: { names: of(['Ada']), refresh: new Subject<void>() } });
await feed.setInputs({ closing: new EventEmitter<void>(), format: (name) => name.trim() });
await feed.setInputs({ user: signal('Ada'), source: of(1), current: computed(() => 1) });
// @ts-expect-error an observable of the wrong type
await feed.setInputs({ names: of(1) });
// @ts-expect-error a function of the wrong type
await feed.setInputs({ format: (name: number) => name });
// @ts-expect-error a value for an input that is a signal itself
await feed.setInputs({ user: 'Ada' });

const card = await mount(Card, {
  inputs: { title: 'a' },
  on: {
    saved: (value) => typeOf(value).is<string>(1),
    closed: (value) => typeOf(value).is<boolean>(1),
    countChange: (value) => typeOf(value).is<number>(1),
    ...byPublicName({ alias: () => {} }),
  },
});
typeOf(card.instance).is<Card>(1);
typeOf(card.fixture).is<ComponentFixture<Card>>(1);
typeOf(card.emitted('saved')).is<string[]>(1);
typeOf(card.emitted('ticks')).is<Date[]>(1);
typeOf(card.emitted('countChange')).is<number[]>(1);
typeOf(card.emitted({ publicName: 'alias' })).is<unknown[]>(1);
// @ts-expect-error no output
card.emitted('title');
// @ts-expect-error a model emits under another name
card.emitted('count');
// @ts-expect-error a wrong type
await card.setInputs({ title: 1 });
// @ts-expect-error a typo
await mount(Card, { inputs: { titel: 'a' } });
// @ts-expect-error a listener for another type
await mount(Card, { on: { saved: (value: number) => value } });
// @ts-expect-error an attribute is text
await mount(Card, { attributes: { size: 1 } });
// @ts-expect-error a class with no inputs takes none
await mount(Empty, { inputs: { title: 'a' } });
await mount(Empty, { inputs: byPublicName({ tip: 'a' }), on: byPublicName({ shown: () => {} }) });
// @ts-expect-error a wrong type
await probeRequiredInputs(Card, { title: 1 });

const template = await mount('', { inputs: { color: 'red' }, on: { pick: (id: number) => id } });
typeOf(template.instance.color).is<string>(1);
typeOf(template.emitted('pick')).is<number[]>(1);
await template.setInputs({ color: 'blue' });
// @ts-expect-error a variable that was not given
await template.setInputs({ colour: 'blue' });
// @ts-expect-error a template has no content
await mount('', { content: '' });
