import { provideHttpClient, HttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { Component, Directive, forwardRef, inject, Input, input } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { mockClock, mount, probeRequiredInputs, requiredInputs } from 'zoneless-testing';
import { rejection, thrown } from '../../support/errors';
import { DEMANDED, Demanding, EveryKind, Greeting, Owned, Tracked } from './subjects';

function stripMetadata(type: object) {
  for (const key of ['propDecorators', '__prop__metadata__', 'decorators', '__annotations__']) {
    const held = Object.getOwnPropertyDescriptor(type, key)?.value;
    if (Array.isArray(held)) held.length = 0;
    else for (const name of Object.keys(held ?? {})) delete held[name];
  }
}

describe('requiredInputs', () => {
  it('knows every way to require an input, by public name', () => {
    expect(requiredInputs(Demanding).sort()).toEqual(DEMANDED);
    expect(requiredInputs(EveryKind)).toEqual([]);
  });

  it('follows a subclass that declares an input anew', () => {
    @Directive()
    class Relaxed extends Owned {
      @Input() override owner = 'nobody';
    }
    expect(requiredInputs(Relaxed)).toEqual([]);
    expect(requiredInputs(Owned)).toEqual(['owner']);
  });

  it('follows a host directive behind forwardRef', () => {
    @Directive({ hostDirectives: [{ directive: forwardRef(() => Tracked), inputs: ['trackId'] }] })
    class Forwarding {}
    expect(requiredInputs(Forwarding)).toEqual(['trackId']);
  });

  it('says when the metadata is absent, and mount still works', async () => {
    @Directive({ selector: '[testStripped]' })
    class Stripped {
      @Input({ required: true }) id = 0;
    }
    expect(requiredInputs(Stripped)).toEqual(['id']);
    stripMetadata(Stripped);
    expect(thrown(() => requiredInputs(Stripped)).message).toContain(
      'Cannot tell whether Stripped requires "id": its decorator metadata is absent.',
    );
    expect((await mount(Stripped, { inputs: { id: 1 } })).instance.id).toBe(1);
  });

  it('knows signal inputs without metadata, as early Angular 20 compiles them', () => {
    @Directive()
    class Bare {
      readonly id = input.required<number>();
      readonly other = input(0);
    }
    expect(requiredInputs(Bare)).toEqual(['id']);
    stripMetadata(Bare);
    expect(requiredInputs(Bare)).toEqual(['id']);
  });

  it('does not answer "none" for a class that lacks the compiler transform', () => {
    const Untransformed = Directive({})(
      new Function('input', 'return class Untransformed { id = input.required(); }')(input),
    );
    expect(thrown(() => requiredInputs(Untransformed)).message).toContain(
      'Untransformed declares "id" with input() or model(), but Angular does not know',
    );
  });

  it('refuses anything but a component or directive', () => {
    expect(thrown(() => requiredInputs({} as never)).message).toBe(
      'requiredInputs() needs a class decorated with @Component or @Directive, but got an object.',
    );
  });
});

@Component({ selector: 'test-guarded', template: '{{ viaGetter }}{{ read() }}' })
class Guarded {
  private held?: string;
  @Input() set viaGetter(value: string) {
    this.held = value;
  }
  get viaGetter() {
    if (this.held === undefined) throw new Error('viaGetter is required');
    return this.held;
  }
  @Input('inInit') checked?: number;
  @Input() logged?: boolean;
  @Input() optional?: string;
  readonly read = input.required<string>();

  ngOnInit() {
    if (this.checked === undefined) throw new Error('checked is required');
    if (this.logged === undefined) console.error('logged is required');
  }
}

@Component({ selector: 'test-fetching', template: '' })
class Fetching {
  readonly url = input.required<string>();
  private readonly http = inject(HttpClient);
  ngOnInit() {
    this.http.get(this.url()).subscribe();
  }
}

describe('probeRequiredInputs', () => {
  const valid = { viaGetter: '', checked: 0, logged: false, optional: '', read: '' };
  const http = [provideHttpClient(), provideHttpClientTesting()];

  it('finds the inputs whose omission throws or logs an error', async () => {
    const { error } = console;
    mockClock();
    const found = await probeRequiredInputs(Guarded, valid);
    expect(found).toEqual(['viaGetter', 'inInit', 'logged', 'read']);
    expect(console.error).toBe(error);
    expect(document.querySelector('test-guarded')).toBeNull();
  });

  it('leaves TestBed configurable, with its providers and none of the requests', async () => {
    TestBed.configureTestingModule({ providers: http });
    expect(await probeRequiredInputs(Fetching, { url: '/probe' })).toEqual(['url']);
    TestBed.configureTestingModule({ providers: [{ provide: 'later', useValue: 1 }] });
    await mount(Fetching, { inputs: { url: '/real' } });
    const requests = TestBed.inject(HttpTestingController).match(() => true);
    expect(requests.map(({ request }) => request.url)).toEqual(['/real']);
    expect(TestBed.inject('later' as never) as number).toBe(1);
  });

  it('uses providers of its own and takes them away again', async () => {
    expect(await probeRequiredInputs(Fetching, { url: '/' }, { providers: http })).toEqual(['url']);
    await mount('');
    expect(TestBed.inject(HttpTestingController, null)).toBeNull();
  });

  it('leaves an earlier fixture working', async () => {
    const { element, setInputs } = await mount(Greeting, { inputs: { name: 'Ada' } });
    expect((await probeRequiredInputs(Guarded, valid)).length).toBe(4);
    await setInputs({ name: 'Bo' });
    expect([element.textContent, element.isConnected]).toEqual(['Hello Bo', true]);
  });

  it('refuses inputs that are not valid to begin with', async () => {
    const error = await rejection(probeRequiredInputs(Guarded, { read: '', viaGetter: '' }));
    expect(error.message).toBe(
      'probeRequiredInputs() needs inputs that Guarded accepts, but from the start it fails with all of them:\n' +
        '  checked is required',
    );
  });

  it('does not take a class that can be created once for one that requires everything', async () => {
    let created = 0;
    @Component({ selector: 'test-single', template: '' })
    class Single {
      readonly optional = input(0);
      constructor() {
        if (created++) throw new Error('only one');
      }
    }
    const error = await rejection(probeRequiredInputs(Single, { optional: 1 }));
    expect(error.message).toContain('on a later attempt it fails with all of them:\n  only one');
  });
});
