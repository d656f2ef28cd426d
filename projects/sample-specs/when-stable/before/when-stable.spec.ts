import { ChangeDetectionStrategy, Component } from '@angular/core';
import { fakeAsync, flushMicrotasks, TestBed, waitForAsync } from '@angular/core/testing';
import { Counter } from '../counter';
import { Account, Greeting } from '../greeting';

@Component({
  imports: [Counter],
  changeDetection: ChangeDetectionStrategy.Default,
  template: '<app-counter [start]="start" />',
})
class Host {
  start = 1;
}

describe('Counter', () => {
  it('adds one on a click', () => {
    const fixture = TestBed.createComponent(Counter);
    fixture.detectChanges();

    fixture.nativeElement.querySelector('button').click();
    fixture.detectChanges();

    expect(fixture.nativeElement.querySelector('output').textContent).toBe('1');
  });

  it('starts again when its host has a new start', () => {
    const fixture = TestBed.createComponent(Host);
    fixture.detectChanges();

    fixture.componentInstance.start = 5;
    fixture.detectChanges();

    expect(fixture.nativeElement.querySelector('output').textContent).toBe('5');
  });
});

describe('Greeting', () => {
  function create(name: Promise<string>) {
    TestBed.configureTestingModule({
      providers: [{ provide: Account, useValue: { name: () => name } }],
    });
    const fixture = TestBed.createComponent(Greeting);
    fixture.detectChanges();
    return fixture;
  }

  it('greets once the name has loaded', waitForAsync(() => {
    const fixture = create(Promise.resolve('Ada'));

    fixture.whenStable().then(() => {
      fixture.detectChanges();
      expect(fixture.nativeElement.textContent).toBe('Hello, Ada');
    });
  }));

  it('says that it is loading until then', fakeAsync(() => {
    const fixture = create(new Promise(() => {}));
    flushMicrotasks();
    fixture.detectChanges();

    expect(fixture.nativeElement.textContent).toBe('Loading');
  }));
});
