import { HttpClient, httpResource } from '@angular/common/http';
import { Component, computed, Directive, effect, inject, input, signal } from '@angular/core';
import { outputFromObservable, toObservable } from '@angular/core/rxjs-interop';
import { debounceTime } from 'rxjs';

@Directive({ host: { '[attr.data-tone]': 'tone()' } })
export class Tone {
  readonly tone = input('plain');
}

@Component({
  selector: 'app-product-card',
  hostDirectives: [{ directive: Tone, inputs: ['tone'] }],
  template: `
    <h2>{{ product.value()?.name ?? 'Loading' }}</h2>
    <output>{{ total() }}</output>
    <p>{{ stock() }}</p>
  `,
})
export class ProductCard {
  readonly id = input.required<string>();
  readonly quantity = input(1);
  readonly checkStock = input(false);
  /** The id of a product that has been on show for two seconds. */
  readonly viewed = outputFromObservable(toObservable(this.id).pipe(debounceTime(2000)));

  protected readonly product = httpResource<{ name: string; price: number }>(
    () => `/api/products/${this.id()}`,
  );
  protected readonly total = computed(() => (this.product.value()?.price ?? 0) * this.quantity());
  protected readonly stock = signal('');

  constructor() {
    const http = inject(HttpClient);
    effect((onCleanup) => {
      if (!this.checkStock()) return;
      const request = http
        .get<number>(`/api/stock/${this.id()}`)
        .subscribe((left) => this.stock.set(`${left} left`));
      onCleanup(() => request.unsubscribe());
    });
  }
}
