import { ChangeDetectionStrategy, ChangeDetectorRef, Component, Directive } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { By } from '@angular/platform-browser';
import { provideZonelessTesting, settle } from 'zoneless-testing';
import { warningsOf } from '../../support/console';
import { rejection } from '../../support/errors';

@Directive({ selector: '[testHint]', host: { '[attr.title]': 'text' } })
class Hint {
  text = 'old';
}

@Component({
  selector: 'test-line',
  imports: [Hint],
  template: '<i testHint>{{ text }}</i>',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class Line {
  text = 'old';
}

@Component({
  imports: [Line],
  template: '{{ text }}<test-line />',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class Page {
  text = 'old';
}

describe("the advice on a spec's own write", () => {
  for (const [name, type] of Object.entries({ Page, Line, Hint })) {
    it(`has a line that renders ${name}, in OnPush views`, async () => {
      await warningsOf(() =>
        TestBed.configureTestingModule({ providers: [provideZonelessTesting()] }),
      );
      const fixture = TestBed.createComponent(Page);
      await settle();
      const element = fixture.debugElement.query(By.directive(type)) ?? fixture.debugElement;
      element.injector.get(type).text = 'new';

      const { message } = await rejection(settle());
      const line = message.split('add this after the write:\n')[1].split('\n')[0];
      expect(message).toMatch(/failing-tests.md#ng0100-or-a-stale-view$/);
      const names = { fixture, By, ChangeDetectorRef, [name]: type };
      new Function(...Object.keys(names), line)(...Object.values(names));
      await settle();

      expect(fixture.nativeElement.innerHTML).toContain('new');
    });
  }
});
