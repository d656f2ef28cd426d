import { HttpClient } from '@angular/common/http';
import { Component, computed, Directive, effect, inject, Injectable } from '@angular/core';
import { input, model, output, signal, TemplateRef, ViewContainerRef } from '@angular/core';
import { FormControl, ReactiveFormsModule } from '@angular/forms';
import { MatSlideToggle } from '@angular/material/slide-toggle';

export interface Line {
  name: string;
  price: number;
}

/** Each checkout has its own. */
@Injectable()
export class Orders {
  private readonly http = inject(HttpClient);

  place(order: object): void {
    this.http.post('/api/orders', order).subscribe();
  }
}

@Component({
  selector: 'app-quantity',
  template: '<button (click)="count.set(count() + 1)">{{ label() }}: {{ count() }}</button>',
})
export class Quantity {
  readonly label = input.required<string>();
  readonly count = model(1);
}

/** Talks to a payment provider as soon as it is created. */
@Component({ selector: 'app-payment', template: '<button (click)="pay()">Pay</button>' })
export class Payment {
  readonly amount = input.required<number>();
  readonly paid = output<string>();
  private readonly http = inject(HttpClient);

  constructor() {
    this.http.post('/api/payment-session', {}).subscribe();
  }

  protected pay(): void {
    this.http.post<string>('/api/pay', this.amount()).subscribe((id) => this.paid.emit(id));
  }
}

/** Shows its template once the server has said that a feature is on. */
@Directive({ selector: '[appIfFeature]' })
export class IfFeature {
  readonly appIfFeature = input.required<string>();

  constructor() {
    const [http, container] = [inject(HttpClient), inject(ViewContainerRef)];
    const template = inject(TemplateRef);
    effect(() => {
      http.get<boolean>(`/api/features/${this.appIfFeature()}`).subscribe((isOn) => {
        container.clear();
        if (isOn) container.createEmbeddedView(template);
      });
    });
  }
}

@Component({
  selector: 'app-checkout',
  imports: [IfFeature, MatSlideToggle, Payment, Quantity, ReactiveFormsModule],
  providers: [Orders],
  template: `
    <app-quantity [label]="line().name" [(count)]="count" />
    <mat-slide-toggle *appIfFeature="'gifts'" [formControl]="gift">Wrap it</mat-slide-toggle>
    @if (receipt()) {
      <p role="status">Thank you. Your receipt is {{ receipt() }}.</p>
    } @else {
      <app-payment [amount]="total()" (paid)="finish($event)" />
    }
  `,
})
export class Checkout {
  readonly line = input.required<Line>();

  protected readonly count = signal(1);
  protected readonly gift = new FormControl(false);
  protected readonly receipt = signal('');
  protected readonly total = computed(() => this.line().price * this.count());
  private readonly orders = inject(Orders);

  protected finish(receipt: string): void {
    this.orders.place({ name: this.line().name, count: this.count(), gift: this.gift.value });
    this.receipt.set(receipt);
  }
}
