import { ChangeDetectionStrategy, ChangeDetectorRef, Component, Directive } from '@angular/core';
import { inject, Injectable, input, provideZonelessChangeDetection, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { mockClock, mount, provideZonelessTesting, settle, tickAsync } from 'zoneless-testing';
import { PageObject } from 'zoneless-testing/page-object';
import { warningsOf } from '../../support/console';
import { here, rejection, thrown } from '../../support/errors';
import { configureZoneless } from '../../support/testbed';

@Injectable({ providedIn: 'root' })
class Cart {
  private readonly lines: number[] = [];

  get total() {
    return this.lines.length;
  }

  add() {
    this.lines.push(1);
  }
}

const latest = {} as { glow: Glow; label: Label };

@Directive({ selector: '[testGlow]', host: { '[class.glow]': 'isLit' } })
class Glow {
  isLit = false;
  readonly noted: unknown = (latest.glow = this);
}

@Component({
  selector: 'test-label',
  template: '{{ text }} {{ size() }}',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class Label {
  readonly size = input.required<number>();
  text = 'old';
  readonly noted: unknown = (latest.label = this);
}

@Component({
  selector: 'test-shelf',
  imports: [Glow, Label],
  template: `
    <h1 testGlow [title]="secret()">{{ title }} {{ cart.total }} {{ clock() }}</h1>
    <button (click)="load()" [disabled]="!isReady && !isForced">Load</button>
    @if (owner) {
      {{ owner.name }}
    }
    @for (item of items; track $index) {
      <test-label [size]="item.length" />
    }
    @for (book of books; track book.id) {
      {{ book.isLent ? 'lent' : 'here' }}
    }
    <test-label [size]="0" />
  `,
  changeDetection: ChangeDetectionStrategy.Default,
})
class Shelf {
  readonly cart = inject(Cart);
  readonly changes = inject(ChangeDetectorRef);
  readonly clock = signal(0);
  title = 'Shelf';
  isReady = true;
  isForced = true;
  owner: { name: string } | null = { name: 'Ada' };
  items: string[] = [];
  books = [{ id: 1, isLent: false }];
  secret = () => 'a';

  load() {
    void Promise.resolve().then(() => (latest.label.text = 'loaded'));
  }
}

async function mountShelf(options?) {
  mockClock();
  return mount(Shelf, { providers: [provideZonelessTesting(options)] });
}

/** The entries of a report, each with its lines joined. */
const entriesOf = ({ message }: Error) =>
  Array.from(message.matchAll(/^\w+ (?:shows|may show) .*(?:\n {2}.*)*/gm), ([entry]) =>
    entry.replace(/\s+/g, ' '),
  );
const headsOf = (error: Error) => entriesOf(error).map((entry) => entry.split(' shown:')[0]);

describe('the report of a stale view', () => {
  it('lists each field once, with the timer that changed it', async () => {
    const { instance } = await mountShelf();
    const [, first] = [setTimeout(() => (instance.items = ['tea', 'rice']), 10), here()];
    setTimeout(() => {}, 15);
    const [, second] = [setTimeout(async () => (await 0, (instance.title = 'Pantry')), 20), here()];

    const entries = entriesOf(await rejection(tickAsync(50))).sort();

    expect(entries.map((entry) => entry.replace(/ set at .*/, ''))).toEqual([
      "Shelf shows an old value of `items`. shown: [] current: ['tea', 'rice'] changed during the timer",
      "Shelf shows an old value of `title`. shown: 'Shelf' current: 'Pantry' changed during the timer",
    ]);
    expect(entries[0]).toContain(first);
    expect(entries[1]).toContain(second);
  });

  it('goes on past new rows and a branch that is gone, to children and directives', async () => {
    const { instance } = await mountShelf();
    latest.label.text = 'new';
    latest.glow.isLit = true;
    Object.assign(instance, { owner: null, items: ['tea'] });
    instance.cart.add();
    instance.books[0].isLent = true;

    expect(headsOf(await rejection(settle())).sort()).toEqual(
      [
        'Glow shows an old value of `isLit`.',
        'Label shows an old value of `text`.',
        // Two bindings are worked out from these two, and nothing tells which from which.
        'Shelf may show an old value of `cart.lines`.',
        'Shelf may show an old value of `owner`.',
        'Shelf shows an old value of `items`.',
        'Shelf shows an old value of `books[0].isLent`.',
      ].sort(),
    );
  });

  it("follows a service's getter to its field", async () => {
    (await mountShelf()).instance.cart.add();
    expect(entriesOf(await rejection(settle()))[0]).toContain(
      'Shelf shows an old value of `cart.lines`. shown: [] current: [1]',
    );
  });

  it('leaves out a field that was rendered before', async () => {
    const { instance } = await mountShelf();
    setTimeout(() => ((instance.title = 'Pantry'), instance.changes.markForCheck()), 10);
    setTimeout(() => (instance.owner = null), 20);
    expect(headsOf(await rejection(tickAsync(20)))).toEqual([
      'Shelf shows an old value of `owner`.',
    ]);
  });

  it('names the timer although a render of other views has followed', async () => {
    const { instance } = await mountShelf();
    const [, line] = [setTimeout(() => (latest.label.text = 'new'), 10), here()];
    setTimeout(() => instance.clock.set(1), 20);
    expect(entriesOf(await rejection(tickAsync(20)))[0]).toContain(line);
  });

  it('names a real timer', async () => {
    const { instance } = await mount(Shelf, { providers: [provideZonelessTesting()] });
    const [, line] = [setTimeout(() => (instance.title = 'Pantry')), here()];
    const [entry] = entriesOf(await rejection(tickAsync(0)));
    expect(entry).toContain('changed during the timer set at ');
    expect(entry).toContain(line);
  });

  it("adds the wait to a timer of the runner's clock", async () => {
    mockClock({ driver: 'runner' });
    const { instance } = await mount(Shelf, { providers: [provideZonelessTesting()] });
    setTimeout(() => (instance.title = 'Pantry'), 10);
    expect(entriesOf(await rejection(tickAsync(10)))[0]).toMatch(
      /changed during (a timeout of 10 ms, set on the runner's clock, in tickAsync\(\) at|the timer set at) /,
    );
  });

  it('names the action during which a promise changed it', async () => {
    const button = new PageObject((await mountShelf()).fixture).byCss('button');
    const [clicking, line] = [button.click(), here()];
    const [entry] = entriesOf(await rejection(clicking));
    expect(entry).toMatch(/`text`.* changed during \S*click\(\) at /);
    expect(entry).toContain(line);
  });

  it("gives the two waits around a write of the spec's own, and advice for that", async () => {
    const { instance } = await mountShelf();
    const [, before] = [await tickAsync(1), here()];
    instance.title = 'Pantry';
    const error = await rejection(settle());
    expect(entriesOf(error)[0]).toMatch(/changed between tickAsync\(\) at .* and settle\(\) at /);
    expect(entriesOf(error)[0]).toContain(before);
    expect(error.message).toContain('If the spec itself wrote the field, use setInputs()');
  });

  it('says where it is not sure, and where it cannot tell', async () => {
    const { instance } = await mountShelf({ staleViews: 'warn' });
    const report = async () => new Error((await warningsOf(settle))[0]);
    let hidden = 'b';
    instance.secret = () => hidden;
    instance.changes.markForCheck();
    await settle();
    hidden = 'c';
    expect(entriesOf(await report())).toEqual([
      "Shelf shows an old value (title). Its field cannot be told. shown: 'b' current: 'c'",
    ]);

    hidden = 'b';
    Object.assign(instance, { isReady: 0, isForced: 0 });
    expect(headsOf(await report())).toEqual([
      'Shelf may show an old value of `isReady`.',
      'Shelf may show an old value of `isForced`.',
    ]);
  });

  it('falls back on the wait once a test has fired very many timers', async () => {
    const { instance } = await mountShelf();
    setInterval(() => {}, 1);
    setTimeout(() => (instance.title = 'Pantry'), 5000);
    expect(entriesOf(await rejection(tickAsync(5000)))[0]).toContain('changed during tickAsync()');
  });

  it("neither alters the user's objects nor calls their getters between checks", async () => {
    const { instance } = await mountShelf();
    let reads = 0;
    const owner = Object.freeze({
      get name() {
        return `Ada${++reads && ''}`;
      },
    });
    instance.owner = owner;
    instance.changes.markForCheck();
    await settle();
    const descriptors = Object.getOwnPropertyDescriptors(instance);
    const readsIn = async (timers: number) => {
      reads = 0;
      for (let i = 0; i < timers; i++) setTimeout(() => {}, i);
      await tickAsync(timers);
      return reads;
    };
    expect(await readsIn(20)).toBe(await readsIn(0));

    latest.label.text = 'new';
    await rejection(settle());
    expect(Object.getOwnPropertyDescriptors(instance)).toEqual(descriptors);
    expect(instance.owner).toBe(owner);
  });

  it('lets a test pass whose component holds what cannot be read', async () => {
    const { instance, element } = await mountShelf();
    const refuse = () => {
      throw new Error('no keys');
    };
    instance.owner = new Proxy({ name: 'Grace' }, { ownKeys: refuse });
    instance.changes.markForCheck();
    await settle();
    expect(element.textContent).toContain('Grace');
  });
});

describe('an NG0100, with no provider of the library,', () => {
  function createShelf() {
    const fixture = TestBed.createComponent(Shelf);
    fixture.detectChanges();
    return { fixture, shelf: fixture.componentInstance };
  }

  it("keeps Angular's error, and gets the report from detectChanges()", async () => {
    TestBed.configureTestingModule({ providers: [provideZonelessChangeDetection()] });
    mockClock();
    const { fixture, shelf } = createShelf();
    const [, line] = [setTimeout(() => (shelf.title = 'Pantry'), 10), here()];
    await tickAsync(10);
    shelf.owner = null;

    const error = thrown(() => fixture.detectChanges());

    expect(error.message).toMatch(/^NG0100: ExpressionChangedAfterItHasBeenCheckedError/);
    expect(error['code']).toBe(-100);
    const [title, owner] = entriesOf(error);
    expect(title).toContain("`title`. shown: 'Shelf' current: 'Pantry' changed during the timer");
    expect(title).toContain(line);
    expect(owner).toMatch(/`owner`.* changed between tickAsync\(\) .* and detectChanges\(\) at /);
    expect(fixture.nativeElement.textContent).toContain('Ada');
  });

  it('blames no field that changed before a check that passed', () => {
    configureZoneless();
    const { fixture, shelf } = createShelf();
    let hidden = 'a';
    shelf.isForced = false;
    shelf.secret = () => hidden;
    fixture.detectChanges();
    hidden = 'b';
    expect(headsOf(thrown(() => fixture.detectChanges()))).toEqual([
      'Shelf shows an old value (title). Its field cannot be told.',
    ]);
  });

  it('gets it from the render of a wait', async () => {
    configureZoneless();
    const label = TestBed.createComponent(Label).componentRef;
    label.setInput('size', 1);
    const { shelf } = createShelf();
    await settle();
    shelf.owner = null;
    label.setInput('size', 2);
    expect(headsOf(await rejection(settle()))).toEqual(['Shelf shows an old value of `owner`.']);
  });
});
