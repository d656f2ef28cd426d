import { ChangeDetectionStrategy, Component, provideZoneChangeDetection } from '@angular/core';
import { fakeAsync, flushMicrotasks, TestBed } from '@angular/core/testing';
import { deferFirstRender } from 'zoneless-testing';
import {
  FailsToStart,
  Hasty,
  NotOptimistic,
  OnlyOnChanges,
  Restless,
  Toast,
  Unmarked,
} from './app/mutants';

@Component({
  imports: [Hasty],
  changeDetection: ChangeDetectionStrategy.Eager,
  template: `{{ size }} <app-hasty [(size)]="size" />`,
})
class HastyHost {
  size = 1;
}

const save = () => Promise.resolve('new');

describe('a planted bug', () => {
  beforeEach(() => {
    TestBed.configureTestingModule({ providers: [provideZoneChangeDetection()] });
  });

  it('fails: an OnPush view that a write does not mark', () => {
    const fixture = TestBed.createComponent(Unmarked);
    fixture.detectChanges();
    fixture.componentInstance.label = 'new';
    fixture.detectChanges();
    expect(fixture.nativeElement.textContent).toBe('new');
  });

  it('fails: a write that only ngOnChanges would show', () => {
    const fixture = TestBed.createComponent(OnlyOnChanges);
    fixture.detectChanges();
    fixture.componentInstance.label = 'new';
    fixture.detectChanges();
    expect(fixture.nativeElement.textContent).toBe('new');
  });

  it('fails: a state that is missing before the test lets a promise resolve', fakeAsync(() => {
    const fixture = TestBed.createComponent(NotOptimistic);
    fixture.componentInstance.rename(save);
    fixture.detectChanges();
    expect(fixture.nativeElement.textContent).toBe('new');
    flushMicrotasks();
    expect(fixture.componentInstance.name()).toBe('new');
  }));

  it('fails: a state that is missing before a promise of the test resolves', () => {
    const fixture = TestBed.createComponent(NotOptimistic);
    fixture.componentInstance.rename(() => Promise.resolve('new'));
    fixture.detectChanges();
    expect(fixture.nativeElement.textContent).toBe('new');
  });

  it('fails: an event during a render', () => {
    const fixture = TestBed.createComponent(HastyHost);
    fixture.detectChanges();
    fixture.componentInstance.size = 20;
    expect(() => fixture.detectChanges()).not.toThrow();
  });

  it('fails: a timer that throws after the last assertion', fakeAsync(() => {
    const toast = TestBed.createComponent(Toast).componentInstance;
    expect(toast.show()).toBe(true);
  }));

  it('fails: work that is done again at each check', () => {
    const fixture = TestBed.createComponent(Restless);
    fixture.detectChanges();
    const { loads } = fixture.componentInstance;
    fixture.detectChanges();
    expect(fixture.componentInstance.loads).toBe(loads);
  });

  describe('in a hook', () => {
    let component: FailsToStart;
    beforeEach(() => {
      const fixture = TestBed.createComponent(FailsToStart);
      component = fixture.componentInstance;
      fixture.detectChanges();
    });

    deferFirstRender('fails: a component that throws as it starts, under a marker');
    it('fails: a component that throws as it starts, under a marker', () => {
      expect(component).toBeTruthy();
    });
  });
});
