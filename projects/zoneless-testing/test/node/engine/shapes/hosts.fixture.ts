import { ChangeDetectionStrategy, Component, provideZoneChangeDetection } from '@angular/core';
import {
  ComponentFixture,
  ComponentFixtureAutoDetect,
  fakeAsync,
  TestBed,
  tick,
} from '@angular/core/testing';

@Component({
  changeDetection: ChangeDetectionStrategy.Eager,
  template: `{{ document.name }}:{{ window.width }}:{{ page }}`,
})
class Reader {
  document = { name: 'a' };
  window = JSON.parse('{ "width": 1 }');
  page = 1;

  next() {
    this.page++;
  }
}

@Component({ changeDetection: ChangeDetectionStrategy.OnPush, template: `{{ word }}` })
class Sign {
  word = 'old';
}

describe('hosts', () => {
  beforeEach(() => {
    TestBed.configureTestingModule({ providers: [provideZoneChangeDetection()] });
  });

  it('with members that are named like those of the DOM or of a subject', () => {
    const fixture = TestBed.createComponent(Reader);
    const reader = fixture.componentInstance;
    fixture.detectChanges();
    reader.document.name = 'b';
    fixture.detectChanges();
    reader.window.width = 2;
    fixture.detectChanges();
    reader.next();
    fixture.detectChanges();
    expect(fixture.nativeElement.textContent).toBe('b:2:2');
  });

  it('with ComponentFixtureAutoDetect, which render as they are created', () => {
    TestBed.configureTestingModule({
      providers: [{ provide: ComponentFixtureAutoDetect, useValue: true }],
    });
    const fixture = TestBed.createComponent(Reader);
    const first = fixture.nativeElement.textContent;
    fixture.componentInstance.page = 2;
    fixture.detectChanges();
    expect([first, fixture.nativeElement.textContent]).toEqual(['a:1:1', 'a:1:2']);
  });

  describe('with OnPush', () => {
    let fixture: ComponentFixture<Sign>;

    beforeEach(fakeAsync(() => {
      fixture = TestBed.createComponent(Sign);
      tick();
    }));

    it('show a write at their first render', () => {
      fixture.componentInstance.word = 'new';
      fixture.detectChanges();
      expect(fixture.nativeElement.textContent).toBe('new');
    });

    it('fails: do not show a write at a later render', () => {
      fixture.detectChanges();
      fixture.componentInstance.word = 'new';
      fixture.detectChanges();
      expect(fixture.nativeElement.textContent).toBe('new');
    });
  });
});
