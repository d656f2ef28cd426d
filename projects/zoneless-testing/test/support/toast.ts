import { ChangeDetectionStrategy, Component, signal } from '@angular/core';

@Component({
  selector: 'test-toast',
  template: '{{ text() }} {{ plain }}',
  changeDetection: ChangeDetectionStrategy.Default,
})
export class Toast {
  readonly text = signal('first');
  plain = '';
}
