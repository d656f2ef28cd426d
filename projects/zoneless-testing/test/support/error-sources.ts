import {
  afterNextRender,
  afterRenderEffect,
  Component,
  effect,
  ErrorHandler,
  inject,
  InjectionToken,
  output,
  provideZonelessChangeDetection,
  signal,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { of, throwError } from 'rxjs';

const SET_UP = new InjectionToken<() => void>('set-up');

@Component({ selector: 'test-emitter', template: '' })
export class Emitter {
  readonly done = output();
}

@Component({
  selector: 'test-stage',
  imports: [Emitter],
  template: '{{ read()() }} <button (click)="act()">Go</button> <test-emitter (done)="act()" />',
})
export class Stage {
  readonly read = signal((): unknown => '');
  act = (): unknown => undefined;
  constructor() {
    inject(SET_UP)();
  }
}

/** A rendered fixture in a new TestBed that has Angular's default ErrorHandler, which Jest's preset replaces. */
export function stage(setUp = (): unknown => undefined, providers: unknown[] = []) {
  TestBed.resetTestingModule();
  TestBed.configureTestingModule({
    providers: [
      provideZonelessChangeDetection(),
      ErrorHandler,
      { provide: SET_UP, useValue: setUp },
      providers,
    ],
  });
  const fixture = TestBed.createComponent(Stage);
  fixture.detectChanges();
  return fixture;
}

export function emit(fixture: ReturnType<typeof stage>) {
  fixture.debugElement.children[1].componentInstance.done.emit();
}

/** Each makes `fail` throw where the spec cannot catch it. The last four need a tick for that. */
export const ERROR_SOURCES: Record<string, (fail: () => never) => unknown> = {
  subscriber: (fail) => of(1).subscribe(fail),
  stream: (fail) => throwError(() => 'refused').subscribe({ error: fail }),
  rejection: (fail) => void Promise.resolve().then(fail),
  'async function': (fail) => void (async () => fail())(),
  microtask: (fail) => queueMicrotask(fail),
  afterNextRender: (fail) => stage(() => afterNextRender(fail)),
  afterRenderEffect: (fail) => stage(() => afterRenderEffect(fail)),
  'output listener': (fail) => {
    const fixture = stage();
    fixture.componentInstance.act = fail;
    emit(fixture);
  },
  'DOM listener': (fail) => {
    const fixture = stage();
    fixture.componentInstance.act = fail;
    try {
      fixture.nativeElement.querySelector('button').click();
    } catch (error) {
      // happy-dom throws it at the caller.
      void Promise.reject(error);
    }
  },
  timer: (fail) => setTimeout(fail),
  'async timer': (fail) => setTimeout(async () => fail()),
  render: (fail) => stage().componentInstance.read.set(once(fail)),
  effect: (fail) => {
    const isDue = signal(false);
    stage(() => effect(() => isDue() && fail()));
    isDue.set(true);
  },
};

function once(fail) {
  let isDue = true;
  return () => (isDue ? ((isDue = false), fail()) : '');
}
