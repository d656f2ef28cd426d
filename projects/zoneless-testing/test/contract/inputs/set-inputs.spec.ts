import { Component, input, signal } from '@angular/core';
import { provideZonelessChangeDetection } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { byPublicName, mockClock, mount, setInputs, settle } from 'zoneless-testing';
import { rejection } from '../../support/errors';
import { EveryKind, Greeting } from './subjects';

async function fromTestBed() {
  TestBed.configureTestingModule({ providers: [provideZonelessChangeDetection()] });
  const fixture = TestBed.createComponent(EveryKind);
  await settle();
  return fixture;
}

const sources = {
  TestBed: fromTestBed,
  mount: async () => (await mount(EveryKind)).fixture,
  'mount under a mock clock': async () => (mockClock(), (await mount(EveryKind)).fixture),
};

for (const [source, create] of Object.entries(sources)) {
  describe(`setInputs on a fixture from ${source}`, () => {
    let fixture: Awaited<ReturnType<typeof fromTestBed>>;
    let instance: EveryKind;

    beforeEach(async () => {
      fixture = await create();
      instance = fixture.componentInstance;
    });

    it('sets signals, models, fields and setters, and renders', async () => {
      await setInputs(fixture, { plain: 'a', value: 2, field: 'b', viaSetter: 'c' });
      expect(fixture.nativeElement.textContent).toBe('a|2|b');
      expect(instance.setterCalls).toEqual(['c']);
    });

    it('renders a change of a field alone', async () => {
      await setInputs(fixture, { field: 'only' });
      expect(fixture.nativeElement.textContent).toBe('default|0|only');
    });

    it('takes an alias by property or by public name', async () => {
      await setInputs(fixture, { label: 'a', legacy: 'b', open: true });
      expect([instance.label(), instance.legacy, instance.open()]).toEqual(['a', 'b', true]);
      await setInputs(fixture, {
        ...byPublicName({ 'aria-label': 'c' }),
        ...byPublicName({ legacyAlias: 'd', expanded: false }),
      });
      expect([instance.label(), instance.legacy, instance.open()]).toEqual(['c', 'd', false]);
    });

    it('applies transforms', async () => {
      await setInputs(fixture, { size: '12', ...byPublicName({ flag: '' }) });
      expect([instance.size(), instance.flag]).toEqual([12, true]);
    });

    it('sets inherited inputs and those of host directives, nested too', async () => {
      await setInputs(fixture, {
        theme: 'dark',
        density: 2,
        ...byPublicName({ tip: 'Help', tabIndex: 3 }),
      });
      expect([instance.theme(), instance.density]).toEqual(['dark', 2]);
      expect([instance.tooltip.text(), instance.focusable.tabIndex()]).toEqual(['Help', 3]);
    });

    it('makes one ngOnChanges and shows no state in between', async () => {
      await setInputs(fixture, { plain: 'a', value: 1, label: 'b' });
      expect(instance.changes.map((each) => Object.keys(each))).toEqual([
        ['plain', 'value', 'label'],
      ]);
      expect([...instance.renderedWith]).toEqual(['default 0', 'a 1']);
      await setInputs(fixture, { plain: 'z', value: 1 });
      expect(Object.keys(instance.changes[1])).toEqual(['plain']);
      expect(instance.changes[1]['plain'].previousValue).toBe('a');
    });

    it('passes null and undefined as given', async () => {
      await setInputs(fixture, { plain: undefined, field: null });
      expect([instance.plain(), instance.field]).toEqual([undefined, null]);
      await setInputs(fixture, { plain: null, field: undefined });
      expect([instance.plain(), instance.field]).toEqual([null, undefined]);
    });

    it('sets a two-way input again after the component has changed it', async () => {
      await setInputs(fixture, { value: 1, page: 2 });
      instance.value.set(5);
      instance.page = 9;
      await setInputs(fixture, { value: 1, page: 2 });
      expect([instance.value(), instance.page]).toEqual([1, 2]);
    });

    it('mixes with componentRef.setInput', async () => {
      fixture.componentRef.setInput('plain', 'a');
      await setInputs(fixture, { plain: 'b' });
      fixture.componentRef.setInput('plain', 'a');
      expect(instance.plain()).toBe('a');
    });

    it('binds a writable signal to a model both ways, until another replaces it', async () => {
      const first = signal(1);
      await setInputs(fixture, { value: first });
      first.set(2);
      await settle();
      expect(fixture.nativeElement.textContent).toBe('default|2|field');
      instance.value.set(3);
      expect(first()).toBe(3);
      await setInputs(fixture, { value: 4 });
      expect([first(), instance.value()]).toEqual([4, 4]);

      await setInputs(fixture, { value: signal(10) });
      first.set(5);
      await settle();
      expect(instance.value()).toBe(10);
      instance.value.set(11);
      expect(first()).toBe(5);
    });

    it('refuses an unknown name, suggests the nearest and sets nothing', async () => {
      const error = await rejection(setInputs(fixture, { plain: 'a', plian: 'b' } as never));
      expect(error.message).toContain('EveryKind has no input "plian". Did you mean "plain"?');
      expect(error.message).toMatch(/Its inputs: .*"aria-label" \(property label\).*"tip"/);
      expect(instance.plain()).toBe('default');
    });

    it('refuses a property that is no input, and one that a host directive keeps', async () => {
      for (const name of ['setterCalls', 'hidden', 'constructor', 'toString']) {
        const error = await rejection(setInputs(fixture, { [name]: 1 } as never));
        expect(error.message).toContain(`has no input "${name}"`);
      }
    });

    it('says when byPublicName was given a property', async () => {
      const error = await rejection(setInputs(fixture, byPublicName({ label: 'a' })));
      expect(error.message).toContain('That is a property; its public name is "aria-label".');
    });

    it('refuses a destroyed fixture', async () => {
      fixture.destroy();
      const error = await rejection(setInputs(fixture, { plain: 'a' }));
      expect(error.message).toContain('setInputs() got a fixture that has been destroyed.');
    });
  });
}

describe('setInputs', () => {
  beforeEach(() => {
    TestBed.configureTestingModule({ providers: [provideZonelessChangeDetection()] });
  });

  it('sets required inputs before the first render of a new fixture', async () => {
    const fixture = TestBed.createComponent(Greeting);
    await setInputs(fixture, { name: 'Ada' });
    expect(fixture.nativeElement.textContent).toBe('Hello Ada');
  });

  it('tells a property from a public name that is spelled alike', async () => {
    @Component({ selector: 'test-swapped', template: '{{ a() }}{{ b() }}' })
    class Swapped {
      readonly a = input(0, { alias: 'b' });
      readonly b = input(0, { alias: 'a' });
    }
    const { element, setInputs } = await mount(Swapped, { inputs: { a: 1 } });
    await setInputs(byPublicName({ a: 2 }));
    expect(element.textContent).toBe('12');
  });

  it('says when the compiler transform for signal inputs is missing', async () => {
    // Called as a function, the decorator is not seen by any compiler.
    const define = input as (value: number) => unknown;
    const Untransformed = Component({ selector: 'test-untransformed', template: '' })(
      class Untransformed {
        size = define(1);
      },
    );
    const error = await rejection(mount(Untransformed, { inputs: { size: 2 } as never }));
    expect(error.message).toContain('declares "size" with input() or model(), but Angular does');
    expect(error.message).toContain("without Angular's transform for signal inputs");
  });

  it('refuses what is no fixture, and inputs that are no object', async () => {
    const mounted = await mount(Greeting, { inputs: { name: 'Ada' } });
    expect((await rejection(setInputs(mounted as never, {}))).message).toBe(
      'setInputs() needs a fixture, but got an object. Pass its fixture property.',
    );
    expect((await rejection(mounted.setInputs('name' as never))).message).toBe(
      'The inputs of setInputs() must be an object, but got "name".',
    );
  });
});
