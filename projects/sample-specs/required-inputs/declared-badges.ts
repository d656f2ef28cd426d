import { Component, Input, input, model } from '@angular/core';

// Badges whose requirement Angular's compiler knows.

@Component({ selector: 'app-signal-badge', template: '{{ count() }}' })
export class SignalBadge {
  readonly count = input.required<number>();
}

@Component({ selector: 'app-model-badge', template: '{{ seen() }}' })
export class ModelBadge {
  readonly seen = model.required<boolean>();
}

@Component({ selector: 'app-field-badge', template: '{{ label }}' })
export class FieldBadge {
  @Input({ required: true }) label!: string;
}

@Component({ selector: 'app-selector-badge[kind]', template: '{{ kind() }}' })
export class SelectorBadge {
  readonly kind = input('');
}
