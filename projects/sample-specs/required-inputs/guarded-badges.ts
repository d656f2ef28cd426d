import {
  Component,
  EventEmitter,
  Input,
  input,
  Output,
  type OnChanges,
  type OnInit,
} from '@angular/core';
import { FormControl, Validators } from '@angular/forms';

// Badges that check `count` by hand, at run time. `label` is optional in each.

function assertGiven(value: unknown, name: string): void {
  if (value === undefined) throw new Error(`${name} is required`);
}

@Component({ selector: 'app-getter-badge', template: '{{ label }} {{ count }}' })
export class GetterBadge {
  private given?: number;
  @Input() label = '';

  @Input()
  get count(): number {
    assertGiven(this.given, 'count');
    return this.given!;
  }
  set count(value: number) {
    this.given = value;
  }
}

/** Checks a property just before the class's own `ngOnInit`. */
function Required(prototype: Partial<OnInit>, name: string): void {
  const { ngOnInit } = prototype;
  prototype.ngOnInit = function (this: Record<string, unknown>) {
    assertGiven(this[name], name);
    ngOnInit?.call(this);
  };
}

@Component({ selector: 'app-decorator-badge', template: '{{ label }} {{ count }}' })
export class DecoratorBadge implements OnInit {
  @Input() label = '';
  @Input() @Required count?: number;

  ngOnInit(): void {
    this.label ||= 'Count';
  }
}

@Component({ selector: 'app-init-badge', template: '{{ label() }} {{ count() }}' })
export class InitBadge implements OnInit {
  readonly label = input('');
  readonly count = input<number>();

  ngOnInit(): void {
    assertGiven(this.count(), 'count');
  }
}

@Component({ selector: 'app-changes-badge', template: '{{ label() }} {{ count() }}' })
export class ChangesBadge implements OnChanges {
  readonly label = input('');
  readonly count = input<number>();

  ngOnChanges(): void {
    assertGiven(this.count(), 'count');
  }
}

@Component({ selector: 'app-validator-badge', template: '{{ label() }} {{ count() }}' })
export class ValidatorBadge implements OnInit {
  readonly label = input('');
  readonly count = input<number>();

  ngOnInit(): void {
    const { errors } = new FormControl(this.count(), Validators.required);
    if (errors) console.error('count is not valid', errors);
  }
}

/** Angular has no required outputs, so this one checks for a listener. */
@Component({
  selector: 'app-dismiss-badge',
  template: '<button (click)="dismissed.emit()">Dismiss</button>',
})
export class DismissBadge implements OnInit {
  @Output() readonly dismissed = new EventEmitter<void>();

  ngOnInit(): void {
    if (!this.dismissed.observed) throw new Error('(dismissed) is required');
  }
}
