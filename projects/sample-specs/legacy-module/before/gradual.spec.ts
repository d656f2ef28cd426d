import { fakeAsync, mount, provideZonelessTesting, tick } from 'zoneless-testing';
import { MendedOrderCard, OrderModule } from '../order-card';

// A gradual move: this file is already zoneless, in a suite that still loads zone.js for its neighbour.
describe('MendedOrderCard, while zone.js is still loaded', () => {
  it('restores its label', fakeAsync(async () => {
    const { element } = await mount(MendedOrderCard, {
      imports: [OrderModule],
      providers: [provideZonelessTesting()],
    });
    const button = element.querySelector('button')!;

    button.click();
    await tick(1999);
    expect(button.textContent).toBe('Copied');

    await tick(1);
    expect(button.textContent).toBe('Copy');
  }));
});
