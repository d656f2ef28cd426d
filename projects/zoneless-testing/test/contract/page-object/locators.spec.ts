import { Component, input, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { render } from '@testing-library/angular';
import { mockClock, mount, settle } from 'zoneless-testing';
import { PageObject } from 'zoneless-testing/page-object';
import { here, rejection, thrown, topOfStack } from '../../support/errors';
import { configureZoneless } from '../../support/testbed';
import { underEachClock, withAndWithoutClock } from '../../support/time';

@Component({ selector: 'test-price', template: '{{ amount() }} €' })
class Price {
  readonly amount = input.required<number>();
}

@Component({
  selector: 'test-cart',
  imports: [Price],
  styles: 'h2 { color: red }',
  host: { role: 'region' },
  template: `
    <h2>Your cart</h2>
    <label>Coupon <input value="none" /></label>
    <ul>
      @for (item of items(); track item) {
        <li>
          <span>{{ item }}</span> <test-price [amount]="item.length" />
          <button (click)="remove(item)">Remove</button>
        </li>
      }
    </ul>
    <button hidden>Pay</button>
    <i data-testid='a"b] [c\\'>odd</i>
  `,
})
class Cart {
  readonly items = signal(['Tea', 'Milk', 'Bread']);
  remove(item: string) {
    this.items.update((items) => items.filter((each) => each !== item));
  }
}

class RowPage extends PageObject {
  readonly name = this.byCss('span');
  readonly remove = this.byRole('button', { name: 'Remove' });
}

class CartPage extends PageObject<Cart> {
  readonly rows = this.byRole('listitem');
  row(text: string) {
    return new RowPage(this.rows.filter({ hasText: text }));
  }
}

const sources = {
  mount: async () => (await mount(Cart)).fixture,
  TestBed: async () => (configureZoneless(), TestBed.createComponent(Cart)),
  'Angular Testing Library': async () => (configureZoneless(), (await render(Cart)).fixture),
};

describe('PageObject', () => {
  for (const [name, create] of Object.entries(sources)) {
    it(`takes a fixture from ${name}, and finds its host too`, async () => {
      const page = new CartPage(await create());
      await page.row('Milk').remove.click();
      expect(page.rows.byCss('span').texts()).toEqual(['Tea', 'Bread']);
      expect(page.fixture.componentInstance.items()).toEqual(['Tea', 'Bread']);
      expect(page.byRole('region').element()).toBe(page.root.element());
    });
  }

  it('refuses what is no fixture', async () => {
    const mounted = await mount(Cart);
    expect(thrown(() => new PageObject(mounted as never)).message).toBe(
      'A PageObject needs a fixture, but got an object. Pass its fixture property.',
    );
  });
});

describe('a locator', () => {
  let page: CartPage;
  const setItems = (...items: string[]) => page.fixture.componentInstance.items.set(items);

  beforeEach(async () => {
    page = new CartPage((await mount(Cart)).fixture);
  });

  it('finds by role, label, text, test id, CSS and directive', () => {
    expect(page.byRole('heading', { level: 2 }).text()).toBe('Your cart');
    expect(page.byLabel('Coupon').value()).toBe('none');
    expect(page.byText('Your cart').element().localName).toBe('h2');
    expect(page.byText(/ea/g).texts()).toEqual(['Tea', 'Bread']);
    expect(page.byTestId('a"b] [c\\').text()).toBe('odd');
    expect(page.byCss('li').count()).toBe(3);
    expect(page.byDirective(Price).nth(1).instance().amount()).toBe(4);
    expect(page.byDirective(Cart).instance()).toBe(page.fixture.componentInstance);
    expect([page.byText('Pay').isVisible(), page.byText('Tea').isVisible()]).toEqual([false, true]);
  });

  it('chains, filters and takes nth and all', () => {
    expect(page.rows.nth(-1).byCss('span').text()).toBe('Bread');
    expect(page.rows.nth(-2).byCss('span').text()).toBe('Milk');
    expect([3, -4].map((index) => page.rows.nth(index).exists())).toEqual([false, false]);
    expect(page.rows.filter({ hasText: /^T/ }).count()).toBe(1);
    expect(page.rows.filter((row) => !!row.nextElementSibling).count()).toBe(2);
    expect(page.rows.all().map((row) => new RowPage(row).name.text())).toEqual([
      'Tea',
      'Milk',
      'Bread',
    ]);
  });

  it('is lazy and survives a render', async () => {
    const jam = page.row('Jam').name;
    const first = page.rows.nth(0).byCss('span');
    expect([jam.exists(), first.text()]).toEqual([false, 'Tea']);
    setItems('Jam');
    await settle();
    expect([jam.exists(), first.text()]).toEqual([true, 'Jam']);
  });

  it('reaches outside the fixture only through inDocument, and says so', () => {
    const overlay = document.body.appendChild(document.createElement('aside'));
    overlay.textContent = 'Saved';
    try {
      expect(page.byText('Saved').exists()).toBe(false);
      expect(page.row('Tea').inDocument().byText('Saved').element()).toBe(overlay);
      expect(thrown(() => page.byText('Saved').text()).message).toContain(
        'It does match outside the fixture, as in an overlay: start with inDocument().',
      );
    } finally {
      overlay.remove();
    }
  });

  it("shows the locator, near misses and the DOM, with the spec's line on top", () => {
    const [error, line] = [thrown(() => page.byText('Bred').text()), here()];
    expect(error.message).toMatch(/^byText\("Bred"\) matches nothing.\nNear misses:\n {2}"Bread"/);
    expect(error.message).toContain('<test-cart role="region">');
    expect(error.message).not.toMatch(/_ngcontent|<!--/);
    expect(topOfStack(error)).toBe(line);
  });

  it('names near misses for each kind of step', () => {
    const message = (locator) => thrown(() => locator.element()).message;
    expect(message(page.byRole('button', { name: 'remove' }))).toContain('button named "Remove"');
    expect(message(page.byRole('button', { name: 'Pay' }))).toContain('>Pay, which is hidden');
    expect(message(page.byRole('listbox'))).toMatch(/Near misses:\n.*role "listitem"/s);
    expect(message(page.byLabel('Cupon'))).toContain('Near misses:\n  "Coupon"');
    expect(message(page.byTestId('ab'))).toContain('Near misses:\n  "a\\"b]');
    expect(message(page.row('Jam').name)).toContain(
      'Already byRole("listitem").filter({ hasText: "Jam" }) does not.\nNear misses:\n  <li>Tea',
    );
  });

  it('lists several matches, and trims a long page', async () => {
    setItems(...Array.from({ length: 60 }, (_, i) => `Item ${i}`));
    await settle();
    const { message } = thrown(() => page.byCss('span').text());
    expect(message).toContain('byCss("span") matches 60 elements:\n  <span>Item 0\n');
    expect(message).toContain('and 54 more\nNarrow it');
    expect(message.length).toBeLessThan(2500);
  });

  it('refuses a read that the element does not have', () => {
    const heading = page.byCss('h2');
    expect(thrown(() => heading.value()).message).toContain('byCss("h2") has no value.');
    expect(thrown(() => heading.isChecked()).message).toContain('has no checked state.');
    expect(thrown(() => heading.control()).message).toContain('has no form control.');
  });

  it('does not call something absent because the fixture is gone', () => {
    page.fixture.destroy();
    expect(thrown(() => page.rows.exists()).message).toContain('has been destroyed');
  });

  it('refuses bad arguments at once', () => {
    const calls: [() => unknown, string][] = [
      [() => page.byCss('li['), 'byCss() needs a valid CSS selector, but got "li[".'],
      [() => page.byText(undefined as never), 'byText() needs a text or a pattern'],
      [() => page.byRole(1 as never), 'byRole() needs the name of a role, but got 1.'],
      [() => page.byRole('button', { nmae: 'a' } as never), 'byRole() has no option "nmae"'],
      [() => page.byDirective(Date), 'byDirective() needs a component or directive class'],
      [() => page.rows.nth(0.5), 'nth() needs a whole number, but got 0.5.'],
      [() => page.rows.filter({ text: 'a' } as never), 'filter() has no option "text"'],
    ];
    for (const [call, message] of calls) expect(thrown(call).message).toContain(message);
  });

  withAndWithoutClock(() => {
    it('waits to appear and to go', async () => {
      setTimeout(() => setItems('Jam'), 20);
      await page.byText('Jam').waitFor();
      expect(page.rows.count()).toBe(1);
      setTimeout(() => setItems(), 20);
      await page.rows.waitForRemoval();
      expect(page.rows.count()).toBe(0);
    });

    it('gives up at its timeout, even beside an interval', async () => {
      const interval = setInterval(() => {}, 5);
      const absent = await rejection(page.byText('Jam').waitFor({ timeout: 20 }));
      const present = await rejection(page.rows.waitForRemoval({ timeout: 20 }));
      clearInterval(interval);
      expect(absent.message).toContain('waitFor() gave up after 20 ms: byText("Jam") matches no');
      expect(present.message).toContain('after 20 ms: byRole("listitem") still matches.');
    });
  });

  underEachClock(() => {
    it('names a timer that lies beyond the timeout', async () => {
      setTimeout(() => setItems('Jam'), 31);
      const error = await rejection(page.byText('Jam').waitFor({ timeout: 30 }));
      expect(error.message).toContain('timers beyond that:\n  a timeout of 31 ms');
    });
  });

  it('moves a fake clock no further than the wait needs', async () => {
    const clock = mockClock({ now: 0 });
    setTimeout(() => setItems('Jam'), 300);
    setTimeout(() => setItems(), 301);
    await page.byText('Jam').waitFor();
    expect(clock.now()).toBe(300);
  });
});
