import { ComponentHarness } from '@angular/cdk/testing';
import { TestbedHarnessEnvironment } from '@angular/cdk/testing/testbed';
import {
  ChangeDetectionStrategy,
  ChangeDetectorRef,
  Component,
  inject,
  Injectable,
  Input,
  signal,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { Subject } from 'rxjs';
import { fakeAsync, provideZonelessTesting, settle, tick } from 'zoneless-testing';
import { here, rejection, thrown } from '../../support/errors';
import { configureZoneless, textOf } from '../../support/testbed';
import { jestOrVi, realDelay } from '../../support/time';

declare const spyOn;

@Injectable({ providedIn: 'root' })
class Session {
  user = 'guest';
  writtenAt = '';
  signIn(name: string) {
    [this.user, this.writtenAt] = [name, here()];
  }
}

@Component({
  template:
    '<b (click)="count.set(1)">{{ session.user }}{{ late }}{{ tags.length }}</b>{{ count() }}',
  changeDetection: ChangeDetectionStrategy.Default,
})
class Badge {
  readonly session = inject(Session);
  readonly count = signal(0);
  readonly names = new Subject<string>();
  readonly tags: string[] = [];
  declare late: string;
  readonly following = this.names.subscribe((name) => this.session.signIn(name));

  inTimer = () => void setTimeout(() => this.session.signIn('ada'), 1);
  inPromise = () => void Promise.resolve().then(() => this.session.signIn('ada'));
  inSubscription = () => this.names.next('ada');

  inListener() {
    const button = document.createElement('button');
    button.addEventListener('click', () => this.session.signIn('ada'));
    button.click();
  }

  async afterAwait() {
    await Promise.resolve();
    this.session.signIn('ada');
  }

  async beforeAwait() {
    this.session.signIn('ada');
    await Promise.resolve();
  }
}

@Component({ template: '{{ text }}', changeDetection: ChangeDetectionStrategy.OnPush })
class Pushed {
  text = 'old';
}

@Component({ selector: 'records-label', template: '{{ caption.text }}' })
class Label {
  @Input() caption = { text: '' };
}

/** Angular's own check takes any two objects for equal, so no change of `caption` gives NG0100. */
@Component({
  template: '<records-label [caption]="caption" />',
  imports: [Label],
  changeDetection: ChangeDetectionStrategy.Default,
})
class Labelled {
  readonly changes = inject(ChangeDetectorRef);
  caption = { text: 'old' };
  afterRender = () => {};
  writtenAt = '';

  rename() {
    [this.caption, this.writtenAt] = [{ text: 'new' }, here()];
  }

  ngAfterViewInit() {
    this.afterRender();
  }
}

class BoldHarness extends ComponentHarness {
  static hostSelector = 'b';
  text = async () => (await this.host()).text();
}

const show = (place) => place && `${/[^/\\]+$/.exec(place.file)![0]}:${place.line}:`;

describe('while the migration records', () => {
  let records;
  const recorded = (code: string) => records.filter((each) => each.code === code);
  const staleViews = () =>
    recorded('stale-view').map(({ field, during }) => `${field} by ${during}`);

  function render<T>(type: new () => T) {
    const fixture = TestBed.createComponent(type);
    fixture.detectChanges();
    return fixture;
  }

  /** Whether it throws NG0100 or leaves the view alone depends on the version of Angular. */
  function detectChanges(fixture) {
    try {
      fixture.detectChanges();
    } catch (error) {
      expect(String(error)).toContain('NG0100');
    }
  }

  beforeEach(() => {
    records = [];
    globalThis['__zonelessTestingRecord'] = (each) =>
      records.push(JSON.parse(JSON.stringify(each)));
    configureZoneless();
  });
  afterEach(() => {
    delete globalThis['__zonelessTestingRecord'];
    delete globalThis['__zonelessTestingTraceWrites'];
  });

  // Only V8 tells which function a frame of a call stack belongs to.
  const isFirefox = navigator.userAgent.includes('Firefox');

  it('names the writer of a stale view only where the browser can tell', () => {
    const fixture = render(Badge);
    fixture.componentInstance.session.signIn('ada');
    detectChanges(fixture);
    expect(staleViews()).toEqual([`session.user by ${isFirefox ? 'unknown' : 'test'}`]);
  });

  (isFirefox ? globalThis['xdescribe'] : describe)('a stale view', () => {
    it("has the write, the test's line that led to it, and the render", () => {
      const fixture = render(Badge);
      const { session } = fixture.componentInstance;
      const from = (session.signIn('ada'), here());
      const at = (thrown(() => fixture.detectChanges()), here());
      const [first, ...others] = recorded('stale-view');
      const places = { writes: first.writes.map(show), from: show(first.from), at: show(first.at) };
      expect([{ ...first, ...places }, ...others]).toEqual([
        {
          code: 'stale-view',
          component: 'Badge',
          field: 'session.user',
          isOnPush: false,
          isRoot: true,
          during: 'test',
          writes: [session.writtenAt],
          from,
          at,
        },
      ]);
    });

    describe('in a test that never calls TestBed', () => {
      let fixture;
      beforeEach(() => void (fixture = render(Badge)));
      it("is the test's after an await, with a harness that renders", async () => {
        const loader = TestbedHarnessEnvironment.loader(fixture);
        const bold = await loader.getHarness(BoldHarness);
        fixture.componentInstance.session.signIn('ada');
        try {
          await bold.text();
        } catch (error) {
          expect(String(error)).toContain('NG0100');
        }
        expect(staleViews()).toEqual(['session.user by test']);
      });
    });

    it("is the test's through a spy that calls through", () => {
      const fixture = render(Badge);
      const { session } = fixture.componentInstance;
      if (jestOrVi) jestOrVi.spyOn(session, 'signIn');
      else spyOn(session, 'signIn').and.callThrough();
      session.signIn('ada');
      detectChanges(fixture);
      expect(staleViews()).toEqual(['session.user by test']);
    });

    it("is the test's inside NgZone.run() and an injection context", () => {
      const fixture = render(Badge);
      const { session } = fixture.componentInstance;
      fixture.ngZone!.run(() => TestBed.runInInjectionContext(() => session.signIn('ada')));
      detectChanges(fixture);
      expect(staleViews()).toEqual(['session.user by test']);
    });

    it("is the test's in an async method, before its first await", fakeAsync(async () => {
      const fixture = render(Badge);
      await tick();
      void fixture.componentInstance.beforeAwait();
      detectChanges(fixture);
      expect(staleViews()).toEqual(['session.user by test']);
    }));

    it("is the test's for a field that had no value, and for a list", () => {
      const fixture = render(Badge);
      fixture.componentInstance.late = '!';
      fixture.componentInstance.tags.push('new');
      detectChanges(fixture);
      expect(staleViews().sort()).toEqual(['late by test', 'tags by test']);
    });

    describe('that a hook caused', () => {
      let fixture;
      beforeEach(() => void (fixture = render(Badge)));
      beforeEach(() => fixture.componentInstance.session.signIn('ada'));
      it("is the test's", () => {
        detectChanges(fixture);
        expect(staleViews()).toEqual(['session.user by test']);
      });
    });

    for (const start of ['inTimer', 'inPromise', 'inSubscription', 'inListener', 'afterAwait']) {
      it(`is the component's for a write ${start}`, fakeAsync(async () => {
        const fixture = render(Badge);
        await settle();
        void fixture.componentInstance[start]();
        await tick(1);
        detectChanges(fixture);
        expect(staleViews()).toEqual(['session.user by component']);
        expect(recorded('stale-view')[0].writes.map(show)).toEqual([
          fixture.componentInstance.session.writtenAt,
        ]);
      }));
    }

    it("is not the test's for a promise callback that the test only awaited", async () => {
      const fixture = render(Badge);
      await settle();
      fixture.componentInstance.inPromise();
      await Promise.resolve();
      detectChanges(fixture);
      expect(staleViews().join()).toMatch(/^session.user by (unknown|component)$/);
    });

    it('is recorded once where detectChanges() passes over an OnPush view', () => {
      const fixture = render(Pushed);
      fixture.componentInstance.text = 'new';
      fixture.detectChanges();
      fixture.detectChanges();
      expect(textOf(fixture)).toBe('old');
      expect(staleViews()).toEqual(['text by test']);
      expect(recorded('stale-view')[0].isOnPush).toBe(true);
    });

    it('is recorded for a new object, which Angular reads in its check and passes', () => {
      const fixture = render(Labelled);
      fixture.componentInstance.rename();
      fixture.detectChanges();
      expect([textOf(fixture), ...staleViews()]).toEqual(['old', 'caption by test']);
    });

    for (const how of ['detectChanges', 'settle']) {
      it(`is the component's for a new object from ngAfterViewInit, after ${how}()`, async () => {
        const fixture = TestBed.createComponent(Labelled);
        const host = fixture.componentInstance;
        host.afterRender = host.rename;
        if (how === 'settle') await settle();
        fixture.detectChanges();
        expect([textOf(fixture), ...staleViews()]).toEqual(['old', 'caption by component']);
        expect(recorded('stale-view')[0].writes.map(show)).toEqual([host.writtenAt]);
      });
    }

    it('is not recorded for a new object that ngAfterViewInit goes on to render', () => {
      const fixture = TestBed.createComponent(Labelled);
      const host = fixture.componentInstance;
      host.afterRender = () => (host.rename(), host.changes.detectChanges());
      fixture.detectChanges();
      expect([textOf(fixture), records]).toEqual(['new', []]);
    });

    it('is recorded where the check of a wait fails', async () => {
      TestBed.configureTestingModule({ providers: [provideZonelessTesting()] });
      const fixture = render(Pushed);
      fixture.componentInstance.text = 'new';
      const [, at] = [await rejection(settle()), here()];
      expect(staleViews()).toEqual(['text by test']);
      expect(show(recorded('stale-view')[0].at)).toBe(at);
    });

    it('is not recorded for a write that is rendered', () => {
      const fixture = render(Badge);
      fixture.componentInstance.session.signIn('ada');
      fixture.changeDetectorRef.markForCheck();
      fixture.detectChanges();
      expect([textOf(fixture), records]).toEqual(['ada00', []]);
    });

    it('has no writer, and no field an accessor, once tracing is off', () => {
      globalThis['__zonelessTestingTraceWrites'] = false;
      const fixture = render(Badge);
      const { session } = fixture.componentInstance;
      session.signIn('ada');
      detectChanges(fixture);
      expect(staleViews()).toEqual(['session.user by unknown']);
      expect(Object.getOwnPropertyDescriptor(session, 'user')!.value).toBe('ada');
    });

    it('leaves a traced object equal to what it was', () => {
      const badge = render(Badge).componentInstance;
      expect({ ...badge.session }).toEqual({ user: 'guest', writtenAt: '' } as never);
      expect(badge.tags).toEqual([]);
      expect(Object.keys(badge)).not.toContain('late');
    });
  });

  describe('a first render', () => {
    it('is recorded if the scheduler starts it', async () => {
      const [, at] = [TestBed.createComponent(Pushed), here()];
      await realDelay(20);
      expect(records.map((each) => [each.code, each.component, show(each.at)])).toEqual([
        ['unasked-render', 'Pushed', at],
      ]);
    });

    it('is recorded if a tick starts it', fakeAsync(async () => {
      TestBed.createComponent(Pushed);
      await tick();
      expect(recorded('unasked-render').length).toBe(1);
    }));

    it("is recorded if another fixture's detectChanges() starts it", () => {
      TestBed.createComponent(Pushed);
      render(Badge);
      expect(records.map(({ component }) => component)).toEqual(['Pushed']);
    });
  });

  describe('a mark', () => {
    function markAndRender(fixture, id: number) {
      globalThis['__zonelessTestingMark'](id, fixture);
      fixture.changeDetectorRef.markForCheck();
      fixture.detectChanges();
    }

    it('is recorded only if its render shows something new', () => {
      const fixture = TestBed.createComponent(Badge);
      markAndRender(fixture, 1);
      markAndRender(fixture, 2);
      fixture.componentInstance.session.signIn('ada');
      markAndRender(fixture, 3);
      markAndRender(fixture, 4);
      expect(records).toEqual([{ code: 'mark', id: 3 }]);
    });

    it('is not recorded where an event has marked the view already', () => {
      const fixture = render(Badge);
      fixture.nativeElement.querySelector('b').click();
      markAndRender(fixture, 1);
      expect([textOf(fixture), records]).toEqual(['guest01', []]);
    });

    it('is recorded for `true`, and not for a fixture that was never made', () => {
      globalThis['__zonelessTestingMark'](1, true);
      globalThis['__zonelessTestingMark'](2, undefined);
      expect(records).toEqual([{ code: 'mark', id: 1 }]);
    });

    it('is recorded for a fixture that cannot be looked into', () => {
      globalThis['__zonelessTestingMark'](1, {});
      expect(records).toEqual([{ code: 'mark', id: 1 }]);
    });
  });
});
