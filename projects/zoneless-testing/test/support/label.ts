import { ChangeDetectionStrategy, Component, signal } from '@angular/core';

@Component({
  selector: 'test-label',
  template: '{{ text() }}',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Label {
  readonly text = signal('first');
}
