import { TestBed } from '@angular/core/testing';
import { Subject } from 'rxjs';
import { mockClock, mount, provideZonelessTesting, settle, tickAsync } from 'zoneless-testing';
import { MendedOrderCard, OrderCard, OrderModule } from './order-card';

describe('OrderCard', () => {
  beforeEach(() => {
    mockClock();
    TestBed.configureTestingModule({
      imports: [OrderModule],
      providers: [provideZonelessTesting()],
    });
  });

  it('shows its title, and its status once there is one', async () => {
    const status$ = new Subject<string>();
    const { element } = await mount(OrderCard, { inputs: { title: 'Order 7', status$ } });
    expect(element.querySelector('h2')!.textContent).toBe('Order 7');
    expect(element.querySelector('p')).toBeNull();

    status$.next('Shipped'); // The async pipe tells Angular.
    await settle();

    expect(element.querySelector('p')!.textContent).toBe('Shipped');
  });

  it('is reported when its timer changes a field silently', async () => {
    const { element } = await mount(OrderCard);
    element.querySelector('button')!.click();

    // In a test of your own, this rejection is the failure that leads you to the bug.
    const report = await tickAsync(2000).catch(String);

    expect(report).toContain('OrderCard');
    expect(report).toContain('Copied');
    expect(report).toContain('markForCheck');
  });

  it('restores its label after two seconds, once mended', async () => {
    const { element } = await mount(MendedOrderCard);
    const button = element.querySelector('button')!;

    button.click();
    await tickAsync(1999);
    expect(button.textContent).toBe('Copied');

    await tickAsync(1);
    expect(button.textContent).toBe('Copy');
  });
});
