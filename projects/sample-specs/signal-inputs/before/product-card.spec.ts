import { provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { fakeAsync, TestBed, tick } from '@angular/core/testing';
import { provideRouter, withComponentInputBinding } from '@angular/router';
import { RouterTestingHarness } from '@angular/router/testing';
import { ProductCard } from '../product-card';

describe('ProductCard', () => {
  const request = (url: string) => TestBed.inject(HttpTestingController).expectOne(url);

  function create(inputs: Record<string, unknown>) {
    const fixture = TestBed.createComponent(ProductCard);
    Object.entries(inputs).forEach(([name, value]) => fixture.componentRef.setInput(name, value));
    fixture.detectChanges();
    return fixture;
  }

  beforeEach(() => {
    const routes = [{ path: 'products/:id', component: ProductCard, data: { quantity: 3 } }];
    TestBed.configureTestingModule({
      providers: [
        provideHttpClient(),
        provideHttpClientTesting(),
        provideRouter(routes, withComponentInputBinding()),
      ],
    });
  });

  // A resource uses native await, which zone.js's fakeAsync cannot flush on every runner.
  it('loads its product, and computes the total', async () => {
    const fixture = create({ id: 'tea' });
    expect(fixture.nativeElement.querySelector('h2').textContent).toBe('Loading');

    request('/api/products/tea').flush({ name: 'Tea', price: 4 });
    await fixture.whenStable();
    fixture.componentRef.setInput('quantity', 2);
    fixture.detectChanges();

    expect(fixture.nativeElement.querySelector('h2').textContent).toBe('Tea');
    expect(fixture.nativeElement.querySelector('output').textContent).toBe('8');
  });

  it('drops its requests when the id changes under them', () => {
    const fixture = create({ id: 'tea', checkStock: true });

    fixture.componentRef.setInput('id', 'jam');
    fixture.detectChanges();
    request('/api/stock/jam').flush(7);
    fixture.detectChanges();

    expect(request('/api/products/tea').cancelled).toBe(true);
    expect(request('/api/stock/tea').cancelled).toBe(true);
    expect(fixture.nativeElement.querySelector('p').textContent).toBe('7 left');
  });

  it('reports only the product that stayed on show', fakeAsync(() => {
    const fixture = TestBed.createComponent(ProductCard);
    const viewed: string[] = [];
    fixture.componentInstance.viewed.subscribe((id) => viewed.push(id));
    fixture.componentRef.setInput('id', 'tea');
    fixture.detectChanges();

    tick(1999);
    fixture.componentRef.setInput('id', 'jam');
    fixture.detectChanges();
    tick(2000);

    expect(viewed).toEqual(['jam']);
  }));

  it("takes its host directive's input", () => {
    const fixture = create({ id: 'tea', tone: 'sale' });

    expect(fixture.nativeElement.dataset.tone).toBe('sale');
  });

  it('takes its inputs from the route', async () => {
    const { fixture } = await RouterTestingHarness.create('/products/tea');

    request('/api/products/tea').flush({ name: 'Tea', price: 4 });
    await fixture.whenStable();
    fixture.detectChanges();

    expect(fixture.nativeElement.querySelector('output').textContent).toBe('12');
  });
});
