import { fakeAsync, TestBed, tick } from '@angular/core/testing';
import { MendedOrderCard, OrderModule } from '../order-card';

// zone.js passes the unmended card too. Once migrated, the test fails on that card, as it should.
describe('the copy button', () => {
  it('restores its label after two seconds', fakeAsync(() => {
    TestBed.configureTestingModule({ imports: [OrderModule] });
    const fixture = TestBed.createComponent(MendedOrderCard);
    fixture.detectChanges();
    const button = fixture.nativeElement.querySelector('button');

    button.click();
    fixture.detectChanges();
    expect(button.textContent).toBe('Copied');

    tick(2000);
    fixture.detectChanges();
    expect(button.textContent).toBe('Copy');
  }));
});
