import 'zone.js/testing';
import {
  ChangeDetectionStrategy,
  Component,
  NgZone,
  provideZoneChangeDetection,
  ViewChild,
} from '@angular/core';
import { ComponentFixture, fakeAsync, TestBed, tick, waitForAsync } from '@angular/core/testing';
import { By } from '@angular/platform-browser';
import { Subject } from 'rxjs';
import { Badge, Session, Silent } from './app/widgets';
import { Page, renderAfter } from './testing/render';

@Component({
  imports: [Badge],
  changeDetection: ChangeDetectionStrategy.Eager,
  template: `<app-badge [label]="label" />`,
})
class BadgeHost {
  @ViewChild(Badge) badge!: Badge;
  label = 'host';

  follow(labels: Subject<string>) {
    labels.subscribe((label) => (this.label = label));
  }
}

@Component({
  imports: [Silent],
  changeDetection: ChangeDetectionStrategy.Eager,
  template: `<app-silent [title]="title" />`,
})
class SilentHost {
  title = 'a';
}

describe('rendering', () => {
  beforeEach(waitForAsync(() => {
    TestBed.configureTestingModule({
      providers: [provideZoneChangeDetection()],
    }).compileComponents();
  }));

  describe('after the test has changed state', () => {
    let fixture: ComponentFixture<Badge>;
    let badge: Badge;
    const text = () => fixture.nativeElement.textContent.trim();
    const rename = (label: string) => (badge.label = label);

    beforeEach(() => {
      fixture = TestBed.createComponent(Badge);
      badge = fixture.componentInstance;
      fixture.detectChanges();
    });

    it('by writing inputs', () => {
      badge.label = 'old';
      fixture.componentInstance.count = 2;
      fixture.detectChanges();
      expect(text()).toBe('old:2::nobody:m');
    });

    it('fails: by writing an input, and expects the old text', () => {
      badge.label = 'old';
      fixture.detectChanges();
      expect(text()).toContain('new');
    });

    it('by setInput', () => {
      fixture.componentRef.setInput('size', 'l');
      fixture.detectChanges();
      expect(text()).toBe('new:0::nobody:l');
    });

    it('through an alias, a method and a helper', () => {
      const { tags } = badge;
      tags.push('a');
      fixture.detectChanges();
      badge.add();
      fixture.detectChanges();
      rename('x');
      fixture.detectChanges();
      Object.assign(badge, { count: 5 });
      fixture.detectChanges();
      TestBed.inject(Session).signIn('ann');
      fixture.detectChanges();
      expect(text()).toBe('x:5:a:ann:m');
    });

    it('through a method that writes in a loop, to an alias', () => {
      TestBed.inject(Session).grant('!');
      fixture.detectChanges();
      expect(text()).toContain(':nobody!:');
    });

    it('and a helper renders', fakeAsync(() => {
      badge.tags = ['b'];
      renderAfter(fixture, 10);
      expect(text()).toContain(':b:');
      badge.tags = ['c'];
      expect(new Page(fixture).text()).toContain(':c:');
    }));

    it('in a timer of its own', fakeAsync(() => {
      setTimeout(() => (badge.count = 9), 10);
      fixture.detectChanges();
      tick(10);
      fixture.detectChanges();
      expect(text()).toContain(':9:');
    }));

    it('in loops, branches and callbacks', () => {
      ['a', 'b'].forEach((tag) => {
        fixture.detectChanges();
        badge.tags.push(tag);
      });
      if (badge.tags.length) fixture.detectChanges();
      expect(text()).toContain('a,b');
      badge.count += 3;
      expect(() => fixture.detectChanges()).not.toThrow();
      const events = new Subject<void>();
      events.subscribe(() => {
        badge.add();
        fixture.detectChanges();
      });
      events.next();
      expect(text()).toContain(':4:');
    });

    it('in a then', waitForAsync(() => {
      fixture.whenStable().then(() => {
        badge.add();
        fixture.detectChanges();
        expect(text()).toContain(':1:');
      });
    }));

    it('behind promises that whenStable waits for', async () => {
      let loaded = Promise.resolve();
      TestBed.inject(NgZone).run(() => {
        for (let step = 0; step < 20; step++) loaded = loaded.then(() => badge.add());
      });
      await fixture.whenStable();
      expect(badge.count).toBe(20);
    });

    it('in a constructor', () => {
      class Renamed {
        constructor(label: string) {
          badge.label = label;
          fixture.detectChanges();
        }
      }
      new Renamed('built');
      expect(text()).toContain('built');
    });

    it('and TestBed.tick renders', () => {
      badge.tags = ['t'];
      TestBed.tick();
      expect(text()).toContain(':t:');
    });

    it('by a click, which needs no notification', () => {
      fixture.debugElement.query(By.css('button')).nativeElement.click();
      fixture.detectChanges();
      expect(text()).toContain(':1:');
    });

    describe('in a hook', () => {
      beforeEach(() => {
        badge.tags = ['hook'];
      });

      it('and the test renders', () => {
        fixture.detectChanges();
        expect(text()).toContain('hook');
      });
    });
  });

  it('of a host, its child and its subscription', () => {
    const fixture = TestBed.createComponent(BadgeHost);
    const labels = new Subject<string>();
    fixture.componentInstance.follow(labels);
    fixture.detectChanges();
    fixture.componentInstance.badge.add();
    fixture.detectChanges();
    labels.next('sent');
    fixture.detectChanges();
    expect(fixture.nativeElement.textContent).toContain('sent:1');
  });

  describe('of a component that changes itself silently', () => {
    it('stale: in a timer', fakeAsync(() => {
      const fixture = TestBed.createComponent(Silent);
      renderAfter(fixture, 5000);
      expect(fixture.nativeElement.textContent).toBe(':late');
    }));

    it('stale: in a timer that the test started', fakeAsync(() => {
      const fixture = TestBed.createComponent(Silent);
      fixture.detectChanges();
      fixture.componentInstance.load();
      tick(100);
      expect(fixture.componentInstance.isLoaded()).toBe(true);
      fixture.detectChanges();
      expect(fixture.nativeElement.textContent).toBe(':loaded');
    }));

    it('stale: in a subscription', fakeAsync(() => {
      const fixture = TestBed.createComponent(Silent);
      const seen: string[] = [];
      fixture.detectChanges();
      seen.push('rendered');
      TestBed.inject(Session).announce('hello');
      fixture.detectChanges();
      expect(seen.length + fixture.nativeElement.textContent).toBe('1:hello');
    }));

    it('stale: inside a host', fakeAsync(() => {
      const fixture = TestBed.createComponent(SilentHost);
      fixture.detectChanges();
      fixture.componentInstance.title = 'b';
      renderAfter(fixture, 5000);
      expect(fixture.nativeElement.textContent).toBe('b:late');
    }));
  });
});
