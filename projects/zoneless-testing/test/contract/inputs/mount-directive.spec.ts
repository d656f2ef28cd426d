import { NgIf } from '@angular/common';
import {
  Directive,
  effect,
  inject,
  Input,
  input,
  output,
  signal,
  TemplateRef,
  ViewContainerRef,
} from '@angular/core';
import { mount, requiredInputs, setInputs, settle } from 'zoneless-testing';
import { rejection, thrown } from '../../support/errors';
import { EveryKind, Greeting, Tooltip } from './subjects';

@Directive({
  selector: '[testHighlight]',
  host: { '[style.color]': 'color', '(click)': 'picked.emit(color)' },
})
class Highlight {
  readonly picked = output<string>();
  readonly written: string[] = [];
  color = '';
  @Input() set testHighlight(color: string) {
    this.written.push((this.color = color));
  }
}

@Directive({ selector: '[testRepeat]' })
class Repeat {
  readonly times = input.required<number>({ alias: 'testRepeat' });
  constructor() {
    const [container, template] = [inject(ViewContainerRef), inject(TemplateRef)];
    effect(() => {
      container.clear();
      for (let i = 0; i < this.times(); i++) container.createEmbeddedView(template, { i });
    });
  }
}

@Directive({ selector: 'input[type=range][testSlider].wide:not([off]), a[testLink]' })
class Either {
  readonly testSlider = input(0);
  readonly testLink = input('');
}

describe('mount with a directive', () => {
  it('makes a host for an attribute directive and writes each input once', async () => {
    const mounted = await mount(Highlight, { inputs: { testHighlight: 'red' }, content: 'Text' });
    const { element, instance, fixture } = mounted;
    expect([element.textContent, element.style.color]).toEqual(['Text', 'red']);
    await setInputs(fixture, { testHighlight: 'blue' });
    expect(element.style.color).toBe('blue');
    expect(instance.written).toEqual(['red', 'blue']);
    element.click();
    expect(mounted.emitted('picked')).toEqual(['blue']);
  });

  it('wants the input that the selector demands, or the bare attribute', async () => {
    expect((await rejection(mount(Highlight))).message).toContain(
      'required input "testHighlight" of Highlight',
    );
    const { instance } = await mount(Highlight, { attributes: { testHighlight: '' } });
    expect(instance.written).toEqual(['']);
  });

  it('picks the alternative of the selector that fits the inputs', async () => {
    const slider = await mount(Either, { inputs: { testSlider: 1 }, attributes: { class: 'x' } });
    expect(slider.element.matches('input[type=range].wide.x')).toBe(true);
    expect((await mount(Either, { inputs: { testLink: 'a' } })).element.localName).toBe('a');
    expect(requiredInputs(Either)).toEqual([]);
  });

  it('explains a host that cannot be made', async () => {
    const inputs = { testSlider: 1 };
    expect((await rejection(mount(Either, { inputs, attributes: { off: '' } }))).message).toContain(
      'The selector of Either does not match the host that mount() made:\n  <input off=""',
    );
    expect((await rejection(mount(Either, { inputs, content: 'a' }))).message).toBe(
      'The host element <input> cannot have content.',
    );
    expect((await rejection(mount(Tooltip))).message).toContain('Tooltip has no selector');
  });

  it('gives a structural directive the content as its template', async () => {
    const { element, setInputs } = await mount(Repeat, {
      inputs: { times: 2 },
      attributes: { 'let-index': 'i' },
      content: '<i>{{ index }}</i>',
    });
    expect(element.textContent).toBe('01');
    await setInputs({ times: 3 });
    expect(element.textContent).toBe('012');
    expect(document.querySelectorAll('[id^=root]').length).toBe(1);
  });

  it("mounts a library's structural directive", async () => {
    const { element, setInputs } = await mount(NgIf, { inputs: { ngIf: false }, content: 'On' });
    expect(element.textContent).toBe('');
    await setInputs({ ngIf: true });
    expect(element.textContent).toBe('On');
  });
});

describe('mount with a template', () => {
  const template = '<p [testHighlight]="color" (picked)="pick($event)">{{ color }}</p>';

  it('reads inputs as variables and calls listeners as functions', async () => {
    const heard: string[] = [];
    const { element, setInputs, emitted, instance } = await mount(template, {
      imports: [Highlight],
      inputs: { color: 'red' },
      on: { pick: (color: string) => heard.push(color) },
    });
    await setInputs({ color: 'blue' });
    expect([element.textContent, instance.color]).toEqual(['blue', 'blue']);
    element.querySelector('p')!.click();
    expect(heard).toEqual(['blue']);
    expect(emitted('pick')).toEqual(['blue']);
  });

  it('binds a signal both ways', async () => {
    const value = signal(1);
    const { element, fixture } = await mount('<test-every-kind [(value)]="value" />', {
      imports: [EveryKind],
      inputs: { value },
    });
    fixture.debugElement.children[0].componentInstance.value.set(2);
    await settle();
    expect([value(), element.textContent]).toEqual([2, 'default|2|field']);
  });

  it('refuses unknown variables and listeners', async () => {
    const { setInputs, emitted } = await mount('{{ color }}', { inputs: { color: 'red' } });
    expect((await rejection(setInputs({ colour: 'a' } as never))).message).toBe(
      'The mounted template has no input "colour". Did you mean "color"?\n' +
        'Its inputs are those given to mount(): "color".',
    );
    expect(thrown(() => emitted('pick' as never)).message).toContain('has no listener "pick"');
  });

  it('names the required inputs that the template does not bind', async () => {
    const error = await rejection(mount('<p><test-greeting /></p>', { imports: [Greeting] }));
    expect(error.message).toContain('missing the required input "name" of Greeting.');
  });

  it('accepts required inputs given by attribute, binding or microsyntax', async () => {
    const { element } = await mount(
      `<test-greeting name="A" /><test-greeting *testRepeat="1" [name]="'B'" />`,
      { imports: [Greeting, Repeat] },
    );
    expect(element.textContent).toBe('Hello AHello B');
  });

  it("rejects with the compiler's error for a broken template", async () => {
    expect((await rejection(mount('<p></b>'))).message).toContain('Unexpected closing tag "b"');
  });
});
