import {
  booleanAttribute,
  Component,
  Directive,
  EventEmitter,
  inject,
  Injectable,
  Input,
  input,
  model,
  NgModule,
  Output,
  output,
  Pipe,
} from '@angular/core';
import { outputFromObservable } from '@angular/core/rxjs-interop';
import { NEVER } from 'rxjs';

/** The real code that has run. */
export const started: string[] = [];

@Injectable()
class Engine {
  readonly mark = started.push('Engine');
}

@NgModule()
class EngineModule {
  readonly mark = started.push('EngineModule');
}

@Directive({ selector: '[testTip]' })
export class Tip {
  readonly mark = started.push('Tip');
  readonly text = input('');
  readonly shown = output<number>();
}

@Directive()
class Drawing {
  @Input() theme = 'light';

  redraw() {
    started.push('redraw');
  }
}

@Component({
  selector: 'test-chart',
  exportAs: 'chart',
  template: 'real chart <ng-content select="[title]" /><ng-content select="footer" />',
  imports: [EngineModule],
  providers: [Engine],
  hostDirectives: [{ directive: Tip, inputs: ['text: tip'], outputs: ['shown: tipShown'] }],
  host: { class: 'real' },
})
export class Chart extends Drawing {
  readonly engine = inject(Engine);
  readonly points = input.required<number[]>();
  // prettier-ignore
  readonly label = input('', { alias: 'caption' });
  readonly width = input(0, { transform: (value: string) => Number(value) });
  readonly zoom = model(1);
  @Input({ transform: booleanAttribute }) dense = false;
  @Input() set unit(value: string) {
    started.push(`unit ${value}`);
  }
  readonly picked = output<number>({ alias: 'pick' });
  readonly cleared = output();
  readonly ticked = outputFromObservable<string>(NEVER);
  @Output() readonly closed = new EventEmitter<boolean>();

  ngOnInit() {
    started.push('ngOnInit');
  }

  ngOnDestroy() {
    started.push('ngOnDestroy');
  }
}

@Pipe({ name: 'shout' })
export class Shout {
  transform(text: string) {
    return `${text}!`;
  }
}

@Component({ selector: 'test-badge', template: 'real badge' })
export class Badge {
  readonly count = input(0);
  readonly opened = output<string>();
}
