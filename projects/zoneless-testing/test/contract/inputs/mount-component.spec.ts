import { UpperCasePipe } from '@angular/common';
import { httpResource, provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import {
  afterNextRender,
  Attribute,
  Component,
  contentChildren,
  Directive,
  effect,
  input,
  signal,
} from '@angular/core';
import { byPublicName, mockClock, mount, settle } from 'zoneless-testing';
import { here, rejection, thrown, topOfStack } from '../../support/errors';
import { DEMANDED, Demanding, Divider, EveryKind, Greeting } from './subjects';

@Directive({ selector: '[testItem]' })
class Item {
  readonly id = input.required<string>();
}

@Component({
  selector: 'test-card',
  template: '<h1><ng-content select="[title]" /></h1><p><ng-content /></p>',
})
class Card {
  readonly items = contentChildren(Item);
}

describe('mount with a component', () => {
  it('gives a fixture that stands for the component, on its own element', async () => {
    const { fixture, instance, element } = await mount(Greeting, { inputs: { name: 'Ada' } });
    expect(instance instanceof Greeting).toBe(true);
    expect(element.localName).toBe('test-greeting');
    expect(element.isConnected).toBe(true);
    expect(fixture.componentInstance).toBe(instance);
    expect(fixture.componentRef.instance).toBe(instance);
    expect(fixture.nativeElement).toBe(element);
    expect(fixture.debugElement.componentInstance).toBe(instance);
    fixture.componentRef.setInput('name', 'Bo');
    fixture.detectChanges();
    expect(element.textContent).toBe('Hello Bo');
  });

  it('has the inputs in place for hooks, effects and render hooks', async () => {
    const seen: string[] = [];
    // No selector, as a routed component often has.
    @Component({ template: '' })
    class Early {
      readonly id = input.required<number>();
      constructor() {
        effect(() => seen.push(`effect ${this.id()}`));
        afterNextRender(() => seen.push(`render ${this.id()}`));
      }
      ngOnChanges(changes) {
        seen.push(`changes ${changes.id.firstChange}`);
      }
      ngOnInit() {
        seen.push(`init ${this.id()}`);
      }
      ngOnDestroy() {
        seen.push('destroy');
      }
    }
    (await mount(Early, { inputs: { id: 7 } })).fixture.destroy();
    expect(seen).toEqual(['changes true', 'init 7', 'effect 7', 'render 7', 'destroy']);
  });

  it('gives attributes to @Attribute and HostAttributeToken, as text', async () => {
    @Component({ selector: 'test-typed', template: '' })
    class Typed {
      constructor(@Attribute('type') readonly type: string | null) {}
    }
    const text = `"><b>{{ 1 + 1 }} &amp; \\ '@if (x) {`;
    const { instance, element } = await mount(Divider, { attributes: { orientation: text } });
    expect(instance.orientation).toBe(text);
    expect(element.getAttribute('orientation')).toBe(text);
    expect((await mount(Typed, { attributes: { type: 'a' } })).instance.type).toBe('a');
    expect((await mount(Typed)).instance.type).toBeNull();
  });

  it('counts an attribute that names an input as given', async () => {
    const { element } = await mount(Greeting, { attributes: { name: 'Ada' } });
    expect(element.textContent).toBe('Hello Ada');
  });

  it('projects content into its slots, where queries and pipes work', async () => {
    const { element, instance } = await mount(Card, {
      imports: [Item, UpperCasePipe],
      content: `<i testItem id="a">{{ 'body' | uppercase }}</i><b title>Head</b>`,
    });
    expect(element.querySelector('h1')!.textContent).toBe('Head');
    expect(element.querySelector('p')!.textContent).toBe('BODY');
    expect(instance.items().map((item) => item.id())).toEqual(['a']);
  });

  it('calls listeners and records every kind of output', async () => {
    const heard: unknown[] = [];
    const hear = (value: unknown) => heard.push(value);
    const { instance, emitted, setInputs } = await mount(EveryKind, {
      on: { saved: hear, pageChange: hear, valueChange: hear, ...byPublicName({ tipShown: hear }) },
    });
    await setInputs({ value: 8 });
    instance.saved.emit('a');
    instance.pageChange.emit(2);
    instance.value.set(3);
    instance.tooltip.shown.emit('tip');
    instance.open.set(true);
    instance.closed.emit();
    expect(heard).toEqual(['a', 2, 3, 'tip']);
    expect(emitted('saved')).toEqual(['a']);
    expect(emitted('pageChange')).toEqual([2]);
    expect(emitted('valueChange')).toEqual([3]);
    expect(emitted('openChange')).toEqual([true]);
    expect(emitted('closed').length).toBe(1);
    expect(emitted({ publicName: 'expandedChange' })).toEqual([true]);
    expect(emitted({ publicName: 'tipShown' })).toEqual(['tip']);
  });

  it('refuses an unknown output, where an empty list would pass for silence', async () => {
    const { emitted } = await mount(EveryKind);
    expect(thrown(() => emitted('svaed' as never)).message).toContain(
      'EveryKind has no output "svaed". Did you mean "saved"?',
    );
    const error = await rejection(mount(EveryKind, { on: { svaed: () => 0 } as never }));
    expect(error.message).toContain('has no output "svaed"');
  });

  it('rejects the wait during which a listener throws', async () => {
    const failure = new Error('from a listener');
    const { instance } = await mount(EveryKind, {
      on: {
        saved() {
          throw failure;
        },
      },
    });
    void Promise.resolve().then(() => instance.saved.emit('a'));
    expect(await rejection(settle())).toBe(failure);
  });

  it('binds a writable signal to a model both ways', async () => {
    const value = signal(1);
    const { instance, element, fixture } = await mount(EveryKind, { inputs: { value } });
    expect(instance.changes.length).toBe(1);
    instance.value.set(2);
    expect(value()).toBe(2);
    value.set(3);
    await settle();
    expect(element.textContent).toBe('default|3|field');
    fixture.destroy();
    value.set(4);
    await settle();
    expect(instance.value()).toBe(3);
  });

  for (const clock of ['real time', 'a mock clock']) {
    it(`resolves while a resource is loading, under ${clock}`, async () => {
      @Component({
        selector: `test-user`,
        template: '{{ user.isLoading() ? "Loading" : "Done" }}',
      })
      class User {
        readonly id = input.required<number>();
        readonly user = httpResource(() => `/users/${this.id()}`);
      }
      if (clock !== 'real time') mockClock();
      const { element, fixture } = await mount(User, {
        inputs: { id: 4 },
        providers: [provideHttpClient(), provideHttpClientTesting()],
      });
      expect(element.textContent).toBe('Loading');
      fixture.debugElement.injector.get(HttpTestingController).expectOne('/users/4').flush({});
      await settle();
      expect(element.textContent).toBe('Done');
    });
  }

  it('names every missing required input in one error, at the line of the spec', async () => {
    const [error, line] = [await rejection(mount(Demanding)), here()];
    const names = error.message.split('\n')[0].match(/(?<=")\w+(?=")/g)!;
    expect([...names].sort()).toEqual(DEMANDED);
    expect(error.message).toMatch(/^mount\(\) is missing the required inputs .* of Demanding\./);
    expect(error.message).toContain('allowMissingInputs: true');
    expect(topOfStack(error)).toBe(line);
    await settle();
  });

  it("counts 0, '', false and undefined as given, and a selector's input once", async () => {
    const { instance } = await mount(Demanding, {
      inputs: {
        ...{ title: '', count: 0, caption: '', active: false, listed: '', owner: undefined },
        ...{ kind: 'a', ...byPublicName({ tracking: '' }) },
      },
    });
    expect([instance.count(), instance.kind()]).toEqual([0, 'a']);
  });

  it('names the required inputs that the content lacks', async () => {
    const error = await rejection(mount(Card, { imports: [Item], content: '<i testItem></i>' }));
    expect(error.message).toContain('missing the required input "id" of Item.');
  });

  it("lets Angular's own error through with allowMissingInputs, once", async () => {
    const error = await rejection(mount(Greeting, { allowMissingInputs: true }));
    expect(error.message).toContain('NG0950');
    expect((await mount(Greeting, { inputs: { name: 'Ada' } })).element.textContent).toBe(
      'Hello Ada',
    );
  });

  it('keeps an earlier mount in the document', async () => {
    const first = await mount(Greeting, { inputs: { name: 'Ada' } });
    const second = await mount(Greeting, { inputs: { name: 'Bo' } });
    await first.setInputs({ name: 'Cy' });
    const shown = Array.from(document.querySelectorAll('test-greeting'));
    expect(shown).toEqual([first.element, second.element]);
    expect(shown.map((each) => each.textContent)).toEqual(['Hello Cy', 'Hello Bo']);
  });

  const badCalls: [unknown, unknown, string][] = [
    [class Service {}, {}, 'needs a class decorated with @Component or @Directive'],
    [class Child extends Card {}, {}, 'needs a class decorated with @Component or @Directive'],
    [undefined, {}, 'but got undefined'],
    [Card, null, 'The options of mount() must be an object, but got null.'],
    [Card, { input: {} }, 'mount() has no option "input". Did you mean "inputs"?'],
    [Card, { inputs: [] }, 'The option inputs of mount() must be an object, but got an array.'],
    [Card, { imports: Item }, 'imports of mount() must be an array, but got the class Item.'],
    [Card, { content: 1 }, 'content of mount() must be a string, but got 1.'],
    [Card, { attributes: { a: 1 } }, 'The attribute "a" must be a string, but got 1.'],
    [Card, { attributes: { '[a]': 'b' } }, '"[a]" is not the name of a static attribute.'],
    [Card, { attributes: { 'bind-a': 'b' } }, '"bind-a" is not the name of a static attribute.'],
    [EveryKind, { on: { saved: 1 } }, 'The listener for "saved" must be a function, but got 1.'],
    ['<p></p>', { content: 'a' }, 'no option "content" for a template. Write it in the template.'],
  ];
  badCalls.forEach(([subject, options, message], index) => {
    it(`refuses bad call ${index}: ${message}`, async () => {
      const error = await rejection(mount(subject as never, options as never));
      expect(error.message).toContain(message);
    });
  });
});
