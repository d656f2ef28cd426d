import { Component, input, output } from '@angular/core';
import { MatSlideToggle } from '@angular/material/slide-toggle';
import { mount, type Stubs } from 'zoneless-testing';
import { PageObject } from 'zoneless-testing/page-object';
import { Checkout, IfFeature, Orders, Payment, Quantity } from './checkout';

async function mountCheckout(stubs: Stubs) {
  const placed: object[] = [];
  const mounted = await mount(Checkout, {
    inputs: { line: { name: 'Tea', price: 4 } },
    stubs,
    // Checkout lists Orders in its own providers, which would hide one given to TestBed.
    componentProviders: [
      { provide: Orders, useValue: { place: (order: object) => placed.push(order) } },
    ],
  });
  return { ...mounted, placed, page: new PageObject(mounted.fixture) };
}

describe('Checkout, with every child stubbed', () => {
  it('gives its children what they need', async () => {
    const { stubOf, fixture } = await mountCheckout('all');

    expect(stubOf(Quantity).inputs()).toEqual({ label: 'Tea', count: 1 });
    expect(stubOf(IfFeature).inputs()).toEqual({ appIfFeature: 'gifts' });
    expect(fixture).toHaveRequiredInputsSet();
  });

  it('charges for the quantity that was chosen', async () => {
    const { stubOf } = await mountCheckout('all');

    await stubOf(Quantity).emit('countChange', 3);

    expect(stubOf(Payment).inputs().amount).toBe(12);
  });

  it('places the order once it is paid, and takes the payment away', async () => {
    const { stubOf, stubsOf, placed, page } = await mountCheckout('all');

    // The stub of a structural directive shows its template, so the toggle is there.
    await stubOf(MatSlideToggle).control.change(true);
    await stubOf(Payment).emit('paid', 'R-17');

    expect(placed).toEqual([{ name: 'Tea', count: 1, gift: true }]);
    expect(page.byRole('status').text()).toBe('Thank you. Your receipt is R-17.');
    expect(stubsOf(Payment)).toEqual([]);
  });
});

/** A stand-in gets the real child's selector, so it needs none of its own. */
@Component({ template: `<button (click)="paid.emit('R-1')">Pay {{ amount() }}</button>` })
class FakePayment {
  readonly amount = input(0);
  readonly paid = output<string>();
}

describe('Checkout, with only what talks to a server replaced', () => {
  it('is used as a customer would', async () => {
    const { page, placed } = await mountCheckout([
      IfFeature,
      { replace: Payment, with: FakePayment },
    ]);

    await page.byRole('button', { name: 'Tea: 1' }).click();
    await page.byRole('button', { name: 'Pay 8' }).click();

    expect(placed).toEqual([{ name: 'Tea', count: 2, gift: false }]);
  });
});
