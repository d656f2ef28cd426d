import { ComponentHarness } from '@angular/cdk/testing';
import { TestbedHarnessEnvironment } from '@angular/cdk/testing/testbed';
import {
  ApplicationRef,
  ChangeDetectionStrategy,
  Component,
  createComponent,
  EnvironmentInjector,
  ErrorHandler,
  inject,
  Input,
  NgZone,
  signal,
} from '@angular/core';
import { ComponentFixtureAutoDetect, TestBed } from '@angular/core/testing';
import { fromEvent, throwError } from 'rxjs';
import { fakeAsync, settle, tick, trackTimers, waitForAsync, whenStable } from 'zoneless-testing';
import { rejection, thrown } from './errors';
import { textOf } from './testbed';
import { realDelay } from './time';

@Component({
  selector: 'test-pushed',
  template: '{{ given }}{{ own }}',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class Pushed {
  @Input() given = '';
  own = '';
}

@Component({
  selector: 'test-note',
  template: `<b (click)="onClick()">{{ text }}{{ count() }}</b
    ><test-pushed [given]="given" />`,
  imports: [Pushed],
  changeDetection: ChangeDetectionStrategy.Default,
})
export class Note {
  readonly zone = inject(NgZone);
  readonly count = signal('');
  text = 'old';
  given = '';
  inits = 0;
  onInit = () => {};
  onClick = () => {};
  afterView = () => {};
  write = () => void (this.text = 'new');

  ngOnInit() {
    this.inits++;
    this.onInit();
  }

  ngAfterViewChecked() {
    this.afterView();
  }
}

class BoldHarness extends ComponentHarness {
  static hostSelector = 'b';
  text = async () => (await this.host()).text();
}

function create() {
  const fixture = TestBed.createComponent(Note);
  return { fixture, note: fixture.componentInstance, bold: () => boldOf(fixture.nativeElement) };
}

/** In some builds, making a component leaves a microtask in the zone, which puts off every check. */
async function createStable() {
  const made = create();
  await settle();
  return made;
}

async function autoDetected() {
  const made = await createStable();
  made.fixture.autoDetectChanges();
  return made;
}

const boldOf = (element: HTMLElement) => element.querySelector('b')!;

/** When zone change detection checks a view, and when it does not. Run on zone.js, and with `legacyRendering`. */
export function declareZoneRenderingSpecs() {
  beforeEach(() => {
    TestBed.configureTestingModule({
      providers: [{ provide: ErrorHandler, useValue: { handleError: () => {} } }],
    });
  });

  describe('detectChanges()', () => {
    it('checks a view that nothing has marked', fakeAsync(async () => {
      const { fixture, note } = create();
      note.onInit = () => setTimeout(note.write, 2000);
      fixture.detectChanges();
      await tick(2000);
      expect(textOf(fixture)).toBe('old');
      fixture.detectChanges();
      expect(textOf(fixture)).toBe('new');
    }));

    it('leaves an OnPush child alone until its input changes', () => {
      const { fixture, note } = create();
      fixture.detectChanges();
      fixture.debugElement.children[1].componentInstance.own = '!';
      fixture.detectChanges();
      expect(textOf(fixture)).toBe('old');
      note.given = '?';
      fixture.detectChanges();
      expect(textOf(fixture)).toBe('old?!');
    });

    it('throws for an expression that changes after it was checked', () => {
      const { fixture, note } = create();
      note.afterView = note.write;
      expect(thrown(() => fixture.detectChanges()).message).toContain('NG0100');
    });

    it('checks no other fixture', () => {
      const [first, second] = [create(), create()];
      second.fixture.detectChanges();
      expect([first.note.inits, second.note.inits]).toEqual([0, 1]);
    });

    it('is what a harness renders with', async () => {
      const { fixture, note } = create();
      const bold = await TestbedHarnessEnvironment.loader(fixture).getHarness(BoldHarness);
      note.write();
      expect(await bold.text()).toBe('new');
    });
  });

  describe('a fixture', () => {
    it('does not render at a tick', fakeAsync(async () => {
      const { note } = create();
      note.zone.run(() => setTimeout(() => note.count.set('1'), 5));
      await tick(10);
      expect(note.inits).toBe(0);
    }));

    it('does not render in real time', waitForAsync(async () => {
      const { fixture, note } = create();
      await realDelay(5);
      await fixture.whenStable();
      expect(note.inits).toBe(0);
    }));

    it('does not render for an event or a signal', async () => {
      const { fixture, note, bold } = create();
      note.onClick = note.write;
      fixture.detectChanges();
      bold().click();
      note.count.set('1');
      await realDelay(5);
      expect(textOf(fixture)).toBe('old');
    });

    it('is waited for with its timers, and is not rendered by that', async () => {
      trackTimers();
      const { fixture, note } = create();
      note.onInit = () => setTimeout(note.write, 10);
      fixture.detectChanges();
      await whenStable(fixture);
      expect([note.text, textOf(fixture)]).toEqual(['new', 'old']);
    });

    it('is not waited for with a timer outside the zone', async () => {
      trackTimers();
      const { fixture, note } = create();
      const timer = note.zone.runOutsideAngular(() => setTimeout(note.write, 5000));
      await whenStable(fixture);
      clearTimeout(timer);
      expect(note.text).toBe('old');
    });
  });

  describe('an auto-detected fixture', () => {
    it('renders as it is made, with ComponentFixtureAutoDetect', async () => {
      TestBed.configureTestingModule({
        providers: [{ provide: ComponentFixtureAutoDetect, useValue: true }],
      });
      expect(textOf((await createStable()).fixture)).toBe('old');
    });

    it("is checked at the end of an event of Angular's", async () => {
      const { fixture, note, bold } = await autoDetected();
      note.onClick = note.write;
      bold().click();
      expect(textOf(fixture)).toBe('new');
    });

    // In an emulated DOM, zone.js does not see the listeners of the window.
    for (const target of 'process' in globalThis ? ['document'] : ['document', 'window']) {
      it(`is checked after a listener on the ${target}, which can be removed`, async () => {
        const { fixture, note } = await autoDetected();
        const ping = () => globalThis[target].dispatchEvent(new Event('ping'));
        const subscription = note.zone.run(() =>
          fromEvent(globalThis[target], 'ping').subscribe(() => (note.text += '!')),
        );
        ping();
        expect(textOf(fixture)).toBe('old!');
        subscription.unsubscribe();
        ping();
        expect(note.text).toBe('old!');
      });
    }

    it('is checked at the end of the outermost NgZone.run', async () => {
      const { fixture, note } = await autoDetected();
      note.zone.run(() => {
        note.zone.run(note.write);
        expect(textOf(fixture)).toBe('old');
      });
      expect(textOf(fixture)).toBe('new');
    });

    it('is checked after a timer that a timer of the zone set', fakeAsync(async () => {
      const { fixture, note } = await autoDetected();
      note.zone.run(() => setTimeout(() => setTimeout(note.write, 5), 5));
      await tick(10);
      expect(textOf(fixture)).toBe('new');
    }));

    it('is checked after a real timer', async () => {
      const { fixture, note } = await autoDetected();
      note.zone.run(() => setTimeout(note.write));
      await realDelay(10);
      expect(textOf(fixture)).toBe('new');
    });

    it('is checked after the promise callbacks of the zone, not before', async () => {
      const { fixture, note } = await autoDetected();
      note.zone.run(() => {
        note.text = 'between';
        void Promise.resolve().then(note.write);
      });
      expect(textOf(fixture)).toBe('old');
      await Promise.resolve();
      expect(textOf(fixture)).toBe('new');
    });

    it('is not held up by a promise that stays open', async () => {
      const { fixture, note } = await autoDetected();
      note.zone.run(() => {
        note.write();
        void new Promise(() => {}).then(() => {});
      });
      await fixture.whenStable();
      expect(textOf(fixture)).toBe('new');
    });

    it('is not checked again for a promise that its check leaves open', async () => {
      const { fixture, note } = await autoDetected();
      let checks = 0;
      note.afterView = () => void (++checks < 50 && new Promise(() => {}).then(() => {}));
      note.zone.run(note.write);
      await fixture.whenStable();
      // zone.js itself checks twice under the Angular CLI's Vitest builder.
      expect([1, 2]).toContain(checks);
    });

    it('is not checked for what happens outside the zone', fakeAsync(async () => {
      const { fixture, note, bold } = await autoDetected();
      note.zone.run(() =>
        note.zone.runOutsideAngular(() => {
          setTimeout(note.write, 5);
          bold().addEventListener('ping', note.write);
        }),
      );
      setTimeout(note.write, 5);
      void Promise.resolve().then(note.write);
      bold().dispatchEvent(new Event('ping'));
      await tick(10);
      await whenStable();
      expect([note.text, textOf(fixture)]).toEqual(['new', 'old']);
    }));

    it('is checked for a signal that is written outside the zone', async () => {
      const { fixture, note } = await autoDetected();
      note.count.set('1');
      await fixture.whenStable();
      expect(textOf(fixture)).toBe('old1');
    });
  });

  it('checks an attached view at the end of an event', async () => {
    const { fixture, note, bold } = await createStable();
    const overlay = createComponent(Note, {
      environmentInjector: TestBed.inject(EnvironmentInjector),
    });
    TestBed.inject(ApplicationRef).attachView(overlay.hostView);
    fixture.detectChanges();
    expect(overlay.location.nativeElement.textContent).toBe('old');
    note.onClick = overlay.instance.write;
    bold().click();
    expect(overlay.location.nativeElement.textContent).toBe('new');
  });

  it('tells where code runs, and when the zone is stable', async () => {
    const { zone } = (await createStable()).note;
    const log: unknown[] = [];
    const subscription = zone.onStable.subscribe(() => log.push('stable'));
    zone.run(() => {
      log.push(NgZone.isInAngularZone());
      zone.runOutsideAngular(() => log.push(NgZone.isInAngularZone()));
    });
    subscription.unsubscribe();
    expect([...log, NgZone.isInAngularZone()]).toEqual([true, false, 'stable', false]);
  });

  const fail = () => {
    throw new Error('broken');
  };
  it('rejects whenStable() with the error of a render', async () => {
    const { fixture, note } = await autoDetected();
    note.afterView = () => {
      note.afterView = () => {};
      fail();
    };
    note.count.set('1');
    expect((await rejection(fixture.whenStable())).message).toBe('broken');
  });

  for (const [source, start] of Object.entries({
    timer: () => setTimeout(fail, 5),
    promise: () => Promise.resolve().then(fail),
    stream: () => throwError(() => new Error('broken')).subscribe(),
  })) {
    it(`fails for the error of a ${source} in the zone`, async () => {
      const test = fakeAsync(async () => {
        create().note.zone.run(() => void start());
        await tick(10);
      });
      expect((await rejection(test())).message).toContain('broken');
    });
  }
}
