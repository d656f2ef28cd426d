import { TestBed, waitForAsync, type ComponentFixture } from '@angular/core/testing';
import { Subject } from 'rxjs';
import { OrderCard, OrderModule } from '../order-card';

describe('OrderCard', () => {
  let fixture: ComponentFixture<OrderCard>;

  beforeEach(waitForAsync(() => {
    TestBed.configureTestingModule({ imports: [OrderModule] }).compileComponents();
  }));

  beforeEach(() => {
    fixture = TestBed.createComponent(OrderCard);
    fixture.detectChanges();
  });

  it('shows its title, and its status once there is one', () => {
    const status$ = new Subject<string>();
    fixture.componentInstance.title = 'Order 7';
    fixture.componentInstance.status$ = status$;
    fixture.detectChanges();
    expect(fixture.nativeElement.querySelector('h2').textContent).toBe('Order 7');
    expect(fixture.nativeElement.querySelector('p')).toBeNull();

    status$.next('Shipped');
    fixture.detectChanges();

    expect(fixture.nativeElement.querySelector('p').textContent).toBe('Shipped');
  });
});
