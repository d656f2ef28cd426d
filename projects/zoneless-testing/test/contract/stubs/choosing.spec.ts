import { Component, inject, input, NgModule, output, Pipe, signal, viewChild } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { mount, provideZonelessTesting, settle } from 'zoneless-testing';
import { rejection, thrown } from '../../support/errors';
import { Badge, Chart, Shout, started, Tip } from './children';

@Component({ selector: 'test-row', imports: [Badge], template: 'row <test-badge [count]="9" />' })
class Row {}

@Component({
  selector: 'test-inbox',
  imports: [Badge, Row, Shout],
  template: `
    @for (count of counts(); track count) {
      <test-badge [count]="count" (opened)="opened = $event" />
    }
    <test-row />{{ 'new' | shout }}<ng-content />
  `,
})
class Inbox {
  readonly counts = signal([1]);
  readonly badge = viewChild(Badge);
  opened = '';
}

@Component({ selector: 'test-badge', template: 'fake {{ count() }}', host: { class: 'fake' } })
class FakeBadge {
  readonly count = input(0);
  readonly opened = output<string>();
}

@Pipe({ name: 'whisper' })
class Whisper {
  transform(text: string) {
    return `(${text})`;
  }
}

const words = (element: HTMLElement) => element.textContent!.replace(/\s+/g, ' ').trim();
const REAL = 'real badgerow real badgenew!';

describe('the option stubs', () => {
  beforeEach(() => void (started.length = 0));

  it('replaces a listed class at any depth, and finds the stubs in document order', async () => {
    const { element, instance, stubsOf } = await mount(Inbox, { stubs: [Badge] });
    const [first] = stubsOf(Badge);
    instance.counts.set([3, 2]);
    await settle();

    expect(words(element)).toBe('row new!');
    expect(stubsOf(Badge).map((stub) => stub.inputs().count)).toEqual([3, 2, 9]);
    expect(thrown(first.inputs).message).toContain('This stub of Badge has been destroyed');
    expect((await rejection(first.emit('opened', ''))).message).toContain('has been destroyed');
  });

  it("replaces every child with 'all', but not what the spec wrote", async () => {
    const { element, stubOf } = await mount(Inbox, {
      stubs: 'all',
      imports: [Badge],
      content: '<test-badge />',
    });
    expect(words(element)).toBe('newreal badge');
    expect(stubOf(Row).element.localName).toBe('test-row');
    expect(stubOf(Badge).inputs()).toEqual({ count: 1 });
  });

  it("replaces the children of what a mounted template uses with 'all'", async () => {
    const { element } = await mount('<test-row />', { imports: [Row], stubs: 'all' });
    expect(words(element)).toBe('row');
  });

  it("puts the spec's own stand-in in a child's place", async () => {
    const { element, instance, stubsOf } = await mount(Inbox, {
      stubs: [
        { replace: Badge, with: FakeBadge },
        { replace: Shout, with: Whisper },
      ],
    });
    const [stub] = stubsOf(Badge);
    await stub.emit('opened', 'first');

    expect(words(element)).toBe('fake 1row fake 9(new)');
    expect(instance.opened).toBe('first');
    expect(stub.inputs()).toEqual({ count: 1 });
    expect(instance.badge() as unknown).toBe(stubsOf(FakeBadge)[0].instance);
  });

  it('needs no import of the real class for a template, and bears one', async () => {
    const stubs = [{ replace: Badge, with: FakeBadge }, Shout];
    for (const imports of [[], [Badge, Shout]]) {
      TestBed.resetTestingModule();
      const { element } = await mount("<test-badge />{{ 'a' | shout }}", { imports, stubs });
      expect(words(element)).toBe('fake 0a');
    }
  });

  it('holds for its own mount alone, also in a TestBed that is instantiated', async () => {
    const before = await mount(Inbox);
    const stubbed = await mount(Inbox, { stubs: [Badge] });
    const after = await mount(Inbox);
    for (const { instance } of [before, stubbed, after]) instance.counts.set([1, 5]);
    await settle();

    expect([before, stubbed, after].map(({ element }) => words(element))).toEqual([
      `real badge${REAL}`,
      'row new!',
      `real badge${REAL}`,
    ]);
  });

  it('leaves nothing for the next test', async () => {
    await mount(Inbox, { stubs: [Badge, Shout] });
    TestBed.resetTestingModule();
    TestBed.configureTestingModule({ providers: [provideZonelessTesting()] });
    const fixture = TestBed.createComponent(Inbox);
    await settle();
    expect(words(fixture.nativeElement)).toBe(REAL);
  });

  it("applies on top of TestBed's overrides", async () => {
    TestBed.overrideComponent(Row, { set: { template: 'other <test-badge [count]="4" />' } });
    const { element, stubOf } = await mount(Row, { stubs: [Badge] });
    expect(words(element)).toBe('other');
    expect(stubOf(Badge).inputs()).toEqual({ count: 4 });
  });
});

@Component({ selector: 'test-dial', template: 'real dial', standalone: false })
class Dial {
  readonly needed = inject(Tip);
  readonly angle = input(0);
}

@Component({ selector: 'test-spare', template: '', standalone: false })
class Spare {}

@NgModule({ declarations: [Dial, Spare], exports: [Dial, Spare] })
class DialModule {}

@Component({
  selector: 'test-panel',
  template: '<test-dial [angle]="45" /><test-chart [points]="[]" />panel',
  standalone: false,
})
class Panel {}

@NgModule({ declarations: [Panel], imports: [DialModule, Chart] })
class PanelModule {}

@Component({ selector: 'test-fake-dial', template: 'fake dial ', standalone: false })
class FakeDial {
  readonly angle = input(0);
}

describe('the option stubs, with NgModules', () => {
  const imports = [PanelModule];
  beforeEach(() => void (started.length = 0));

  for (const [name, stubs] of Object.entries({
    classes: [Dial, Chart],
    'a module': [DialModule, Chart],
    all: 'all' as const,
  })) {
    it(`takes ${name}`, async () => {
      const { element, stubOf } = await mount(Panel, { imports, stubs });
      expect(words(element)).toBe('panel');
      expect(stubOf(Dial).inputs()).toEqual({ angle: 45 });
      expect(started).toEqual([]);
    });
  }

  it('replaces what a module exports to a mounted template', async () => {
    const { stubOf } = await mount('<test-dial angle="1" />', {
      imports: [DialModule],
      stubs: [Dial],
    });
    expect(stubOf(Dial).element.localName).toBe('test-dial');
  });

  it('needs no import of the real class for a component that no module declares', async () => {
    // The AOT compiler would refuse this template.
    const Loose = Component({
      selector: 'test-loose',
      template: `<test-dial angle="1" /><test-badge />{{ 'a' | shout }}`,
      standalone: false,
    })(class Loose {});
    const stubs = [Dial, Shout, { replace: Badge, with: FakeBadge }];
    expect(words((await mount(Loose, { stubs })).element)).toBe('fake 0a');
  });

  it("starts no module of a child with 'all', where the scope comes only with TestBed", async () => {
    const Late = Component({
      selector: 'test-late',
      template: '<test-chart [points]="[]" />',
      standalone: false,
    })(class Late {});
    TestBed.configureTestingModule({ imports: [Chart], declarations: [Late] });
    const { stubOf } = await mount(Late, { stubs: 'all' });
    expect(stubOf(Chart).inputs()).toEqual({ points: [] });
    expect(started).toEqual([]);
  });

  it('takes a stand-in that no module declares', async () => {
    const stubs = [Chart, { replace: Dial, with: FakeDial }];
    expect(words((await mount(Panel, { imports, stubs })).element)).toBe('fake dial panel');
  });

  it('refuses a class that the module has and the template does not use', async () => {
    const { message } = await rejection(mount(Panel, { imports, stubs: [Dial, Chart, Spare] }));
    expect(message).toContain('The stub of Spare matches nothing');
  });
});

describe('a mistake with stubs', () => {
  const CASES: [string, object, string][] = [
    [
      'a class that no template uses',
      { stubs: [Chart] },
      'The stub of Chart matches nothing: no template that mount() renders uses it. They use: Badge.',
    ],
    [
      'a stand-in in imports',
      { imports: [FakeBadge] },
      'FakeBadge in imports has no effect: Badge has the same selector, and would be used.\n' +
        'To put it in the place of Badge, write stubs: [{ replace: Badge, with: FakeBadge }].',
    ],
    [
      'a bare stand-in',
      { stubs: [FakeBadge] },
      'write stubs: [{ replace: Badge, with: FakeBadge }]',
    ],
    [
      'a pair the wrong way round',
      { stubs: [{ replace: FakeBadge, with: Badge }] },
      'Did you mean { replace: Badge, with: FakeBadge }?',
    ],
    ['the mounted class', { stubs: [Row] }, 'Row is the class to mount'],
    ['a service', { stubs: [Date] }, 'Replace a service in providers or componentProviders.'],
    [
      'half a pair',
      { stubs: [{ replace: Badge }] },
      '{ replace: the class Badge, with: undefined }',
    ],
    ['a pipe for a component', { stubs: [{ replace: Badge, with: Whisper }] }, 'cannot stand in'],
    ['two stubs', { stubs: [Badge, { replace: Badge, with: FakeBadge }] }, 'two different stubs'],
    ['no list', { stubs: Badge }, "must be 'all' or an array, but got the class Badge."],
  ];
  for (const [name, options, text] of CASES) {
    it(`is refused: ${name}`, async () => {
      expect((await rejection(mount(Row, options))).message).toContain(text);
    });
  }

  it('is refused: a class that only another stub uses', async () => {
    const options = { imports: [Row], stubs: [Row, Badge] };
    const { message } = await rejection(mount('<test-row />', options));
    expect(message).toContain('The stub of Badge matches nothing');
  });

  it('is not a lookalike that the content uses', async () => {
    const { element } = await mount(Inbox, { imports: [FakeBadge], content: '<test-badge />' });
    expect(words(element)).toBe(`${REAL}fake 0`);
  });

  it('is to ask for one stub of several or none, or for a real child', async () => {
    const { stubOf, stubsOf } = await mount(Inbox, { stubs: [Badge] });
    expect(thrown(() => stubOf(Badge)).message).toContain('found 2 stubs of Badge');
    expect(thrown(() => stubsOf(Row)).message).toContain('Row, which this mount() has not stubbed');

    const empty = await mount('@if (false) { <test-badge /> }', {
      imports: [Badge],
      stubs: [Badge],
    });
    expect(empty.stubsOf(Badge)).toEqual([]);
    expect(thrown(() => empty.stubOf(Badge)).message).toContain('found no stub of Badge');
  });
});
