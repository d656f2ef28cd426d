import { ChangeDetectionStrategy, Component, input, linkedSignal } from '@angular/core';

@Component({
  selector: 'app-counter',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <output>{{ count() }}</output>
    <button (click)="count.set(count() + 1)">Add</button>
  `,
})
export class Counter {
  readonly start = input(0);
  readonly count = linkedSignal(this.start);
}
