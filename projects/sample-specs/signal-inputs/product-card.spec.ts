import { provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';
import { provideRouter, withComponentInputBinding } from '@angular/router';
import { RouterTestingHarness } from '@angular/router/testing';
import {
  byPublicName,
  mockClock,
  mount,
  provideZonelessTesting,
  settle,
  tickAsync,
} from 'zoneless-testing';
import { ProductCard } from './product-card';

describe('ProductCard', () => {
  const request = (url: string) => TestBed.inject(HttpTestingController).expectOne(url);

  beforeEach(() => {
    const routes = [{ path: 'products/:id', component: ProductCard, data: { quantity: 3 } }];
    TestBed.configureTestingModule({
      providers: [
        provideZonelessTesting(),
        provideHttpClient(),
        provideHttpClientTesting(),
        provideRouter(routes, withComponentInputBinding()),
      ],
    });
  });

  it('loads its product, and computes the total', async () => {
    // mount() does not wait for the resource, so the loading state can be seen.
    const { element, setInputs } = await mount(ProductCard, { inputs: { id: 'tea' } });
    expect(element.querySelector('h2')!.textContent).toBe('Loading');

    request('/api/products/tea').flush({ name: 'Tea', price: 4 });
    await setInputs({ quantity: 2 });

    expect(element.querySelector('h2')!.textContent).toBe('Tea');
    expect(element.querySelector('output')!.textContent).toBe('8');
  });

  it('drops its requests when the id changes under them', async () => {
    const { element, setInputs } = await mount(ProductCard, {
      inputs: { id: 'tea', checkStock: true },
    });

    await setInputs({ id: 'jam' });
    request('/api/stock/jam').flush(7);
    await settle();

    expect(request('/api/products/tea').cancelled).toBe(true);
    expect(request('/api/stock/tea').cancelled).toBe(true);
    expect(element.querySelector('p')!.textContent).toBe('7 left');
  });

  it('reports only the product that stayed on show', async () => {
    mockClock();
    const { setInputs, emitted } = await mount(ProductCard, { inputs: { id: 'tea' } });

    await tickAsync(1999);
    await setInputs({ id: 'jam' });
    await tickAsync(2000);

    expect(emitted('viewed')).toEqual(['jam']);
  });

  it("takes its host directive's input", async () => {
    const { element } = await mount(ProductCard, {
      inputs: { id: 'tea', ...byPublicName({ tone: 'sale' }) },
    });

    expect(element.dataset['tone']).toBe('sale');
  });

  it('takes its inputs from the route', async () => {
    const { routeNativeElement } = await RouterTestingHarness.create('/products/tea');

    request('/api/products/tea').flush({ name: 'Tea', price: 4 });
    await settle();

    expect(routeNativeElement!.querySelector('output')!.textContent).toBe('12');
  });
});
