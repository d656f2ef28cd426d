import {
  booleanAttribute,
  Component,
  Directive,
  EventEmitter,
  HostAttributeToken,
  inject,
  Input,
  input,
  model,
  numberAttribute,
  Output,
  output,
} from '@angular/core';
import type { SimpleChanges } from '@angular/core';

@Directive()
export class Focusable {
  readonly tabIndex = input(0);
}

@Directive({ hostDirectives: [{ directive: Focusable, inputs: ['tabIndex'] }] })
export class Tooltip {
  readonly text = input('');
  readonly hidden = input(false);
  readonly shown = output<string>();
}

@Directive()
export class Themed {
  readonly theme = input('light');
  @Input() density = 0;
}

@Component({
  selector: 'test-every-kind',
  template: '{{ rendered() }}{{ plain() }}|{{ value() }}|{{ field }}',
  hostDirectives: [{ directive: Tooltip, inputs: ['text: tip'], outputs: ['shown: tipShown'] }],
})
export class EveryKind extends Themed {
  readonly plain = input<string | null | undefined>('default');
  readonly value = model(0);
  readonly label = input('', { alias: 'aria-label' });
  readonly open = model(false, { alias: 'expanded' });
  readonly size = input(0, { transform: numberAttribute });
  @Input() field: string | null | undefined = 'field';
  @Input('legacyAlias') legacy = '';
  @Input({ transform: booleanAttribute }) flag = false;
  @Input() set viaSetter(value: string) {
    this.setterCalls.push(value);
  }
  @Input() page = 1;
  @Output() readonly pageChange = new EventEmitter<number>();
  readonly saved = output<string>();
  readonly closed = output<void>({ alias: 'dismissed' });

  readonly tooltip = inject(Tooltip);
  readonly focusable = inject(Focusable);
  readonly setterCalls: string[] = [];
  readonly changes: SimpleChanges[] = [];
  readonly renderedWith = new Set<string>();

  ngOnChanges(changes: SimpleChanges) {
    this.changes.push(changes);
  }

  rendered() {
    this.renderedWith.add(`${this.plain()} ${this.value()}`);
    return '';
  }
}

@Directive()
export class Tracked {
  readonly trackId = input.required<string>();
}

@Directive()
export class Owned {
  @Input({ required: true }) owner = '';
}

@Component({
  selector: 'test-demanding[kind]',
  template: '{{ title() }}',
  inputs: [{ name: 'listed', required: true }, 'unlisted'],
  hostDirectives: [{ directive: Tracked, inputs: ['trackId: tracking'] }],
})
export class Demanding extends Owned {
  readonly title = input.required<string>();
  readonly count = model.required<number>();
  readonly caption = input.required<string>({ alias: 'label' });
  @Input({ required: true }) active = true;
  readonly kind = input('none');
  readonly optional = input('');
  listed = '';
  unlisted = '';
}

export const DEMANDED = [
  'active',
  'count',
  'kind',
  'label',
  'listed',
  'owner',
  'title',
  'tracking',
];

@Component({ selector: 'test-greeting', template: 'Hello {{ name() }}' })
export class Greeting {
  readonly name = input.required<string>();
}

@Component({ selector: 'test-divider', template: '' })
export class Divider {
  readonly orientation = inject(new HostAttributeToken('orientation'));
}
