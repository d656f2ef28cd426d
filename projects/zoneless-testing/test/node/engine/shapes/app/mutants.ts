// Each has one planted bug, which its test catches on zone.js and has to catch in every form.
import { ChangeDetectionStrategy, Component, Input, output, signal } from '@angular/core';

/** Its setter has lost its `markForCheck()`. */
@Component({ changeDetection: ChangeDetectionStrategy.OnPush, template: '{{ text }}' })
export class Unmarked {
  text = 'old';

  @Input() set label(label: string) {
    this.text = label;
  }
}

/** Its setter no longer updates the text, which only a binding now does. */
@Component({ changeDetection: ChangeDetectionStrategy.Eager, template: '{{ text }}' })
export class OnlyOnChanges {
  @Input() label = 'old';
  text = 'old';

  ngOnChanges() {
    this.text = this.label;
  }
}

/** It no longer shows the new name while it is being saved. */
@Component({ template: '{{ name() }}' })
export class NotOptimistic {
  readonly name = signal('old');

  rename(save: () => Promise<string>) {
    save().then((name) => this.name.set(name));
  }
}

/** It emits while it is being rendered. */
@Component({ selector: 'app-hasty', template: '' })
export class Hasty {
  readonly sizeChange = output<number>();

  @Input() set size(size: number) {
    if (size > 10) this.sizeChange.emit(10);
  }
}

/** The timer that hides it throws. */
@Component({ template: '' })
export class Toast {
  show() {
    setTimeout(() => {
      throw new Error('boom');
    }, 3000);
    return true;
  }
}

/** It has lost the flag that made it load only once. */
@Component({ changeDetection: ChangeDetectionStrategy.Eager, template: '' })
export class Restless {
  loads = 0;

  ngDoCheck() {
    this.loads++;
  }
}

@Component({ template: '' })
export class FailsToStart {
  ngOnInit() {
    throw new Error('boom');
  }
}
