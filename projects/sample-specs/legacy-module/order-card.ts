import { CommonModule } from '@angular/common';
import {
  ChangeDetectionStrategy,
  ChangeDetectorRef,
  Component,
  inject,
  Input,
  NgModule,
} from '@angular/core';
import type { Observable } from 'rxjs';

const template = `
  <h2>{{ title }}</h2>
  <p *ngIf="status$ | async as status">{{ status }}</p>
  <button (click)="copy()">{{ copyLabel }}</button>
`;

@Component({
  selector: 'app-order-card',
  standalone: false,
  changeDetection: ChangeDetectionStrategy.Default,
  template,
})
export class OrderCard {
  @Input() title = '';
  @Input() status$?: Observable<string>;
  copyLabel = 'Copy';

  copy(): void {
    this.copyLabel = 'Copied';
    // The bug that zone.js hides: nothing tells Angular of this change.
    setTimeout(() => (this.copyLabel = 'Copy'), 2000);
  }
}

/** The same card, mended. Making `copyLabel` a signal would do as well. */
@Component({ selector: 'app-mended-order-card', standalone: false, template })
export class MendedOrderCard extends OrderCard {
  private readonly changeDetector = inject(ChangeDetectorRef);

  override copy(): void {
    this.copyLabel = 'Copied';
    setTimeout(() => {
      this.copyLabel = 'Copy';
      this.changeDetector.markForCheck();
    }, 2000);
  }
}

@NgModule({
  declarations: [OrderCard, MendedOrderCard],
  imports: [CommonModule],
  exports: [OrderCard, MendedOrderCard],
})
export class OrderModule {}
