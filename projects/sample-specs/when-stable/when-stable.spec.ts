import { ChangeDetectionStrategy, Component, provideZonelessChangeDetection } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { settle } from 'zoneless-testing';
import { Counter } from './counter';
import { Account, Greeting } from './greeting';

@Component({
  imports: [Counter],
  changeDetection: ChangeDetectionStrategy.Default,
  template: '<app-counter [start]="start" />',
})
class Host {
  start = 1;
}

describe('Counter', () => {
  beforeEach(() => {
    TestBed.configureTestingModule({ providers: [provideZonelessChangeDetection()] });
  });

  // One action a test: act, await the render, assert.
  it('adds one on a click', async () => {
    const fixture = TestBed.createComponent(Counter);
    await fixture.whenStable();

    fixture.nativeElement.querySelector('button').click();
    await fixture.whenStable();

    expect(fixture.nativeElement.querySelector('output').textContent).toBe('1');
  });

  it('starts again when its host tells Angular of a new start', async () => {
    const fixture = TestBed.createComponent(Host);
    await fixture.whenStable();

    // A plain field tells Angular nothing, so nothing renders. This is why a second detectChanges
    // fails with NG0100: it skips the unmarked view, and its check then finds the new value.
    fixture.componentInstance.start = 5;
    await fixture.whenStable();
    expect(fixture).not.toHaveNoStaleViews();

    fixture.changeDetectorRef.markForCheck();
    await fixture.whenStable();
    expect(fixture.nativeElement.querySelector('output').textContent).toBe('5');
  });
});

describe('Greeting', () => {
  function create(name: Promise<string>) {
    TestBed.configureTestingModule({
      providers: [
        provideZonelessChangeDetection(),
        { provide: Account, useValue: { name: () => name } },
      ],
    });
    return TestBed.createComponent(Greeting);
  }

  it('greets once the name has loaded', async () => {
    const fixture = create(Promise.resolve('Ada'));
    await fixture.whenStable();

    expect(fixture.nativeElement.textContent).toBe('Hello, Ada');
  });

  it('says that it is loading until then', async () => {
    const fixture = create(new Promise(() => {}));
    // whenStable() would wait for the resource. settle() only renders.
    await settle();

    expect(fixture.nativeElement.textContent).toBe('Loading');
  });
});
