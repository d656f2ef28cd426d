import { AsyncPipe } from '@angular/common';
import {
  ANIMATION_MODULE_TYPE,
  ChangeDetectionStrategy,
  ChangeDetectorRef,
  Component,
  inject,
  signal,
  viewChild,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { BehaviorSubject, Subject } from 'rxjs';
import { mockClock, provideZonelessTesting, settle, tickAsync, whenStable } from 'zoneless-testing';
import { warningsOf } from '../../support/console';
import { here, rejection, thrown } from '../../support/errors';
import { textOf } from '../../support/testbed';

@Component({
  selector: 'test-status',
  template: `
    <p [title]="hint">{{ status }} {{ count() }} {{ stream | async }}</p>
    @if (open) {
      <hr />
    }
    <ul>
      @for (row of rows; track row) {
        <li>{{ row }}</li>
      }
    </ul>
    @for (star of stars; track $index) {
      <i>*</i>
    }
  `,
  host: { '[class.busy]': 'busy' },
  imports: [AsyncPipe],
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class Status {
  readonly changes = inject(ChangeDetectorRef);
  readonly count = signal(0);
  readonly stream = new BehaviorSubject('a');
  status = 'Saving';
  hint = 'wait';
  open = false;
  busy = false;
  rows = ['one', 'two'];
  stars = [1];
}

@Component({
  selector: 'test-page',
  template: '<test-status />',
  imports: [Status],
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class Page {
  readonly status = viewChild.required(Status);
}

async function render(options?) {
  TestBed.configureTestingModule({ providers: [provideZonelessTesting(options)] });
  const fixture = TestBed.createComponent(Page);
  await settle();
  return { fixture, status: fixture.componentInstance.status() };
}

describe('the check for stale views', () => {
  it('fails the tick in which a timer changes a nested OnPush component silently', async () => {
    mockClock();
    const { status } = await render();
    const [, timerLine] = [setTimeout(() => (status.status = 'Saved'), 100), here()];
    await tickAsync(99);
    const [ticking, line] = [tickAsync(1), here()];
    const [first, ...report] = (await rejection(ticking)).message.split('\n');
    expect(first).toMatch(/^tickAsync\(\) at .* found a stale view\.$/);
    expect(first).toContain(line);
    expect(report[2]).toContain(timerLine);
    expect(report.map((each) => each.replace(/set at .*/, 'set at …'))).toEqual([
      'Status shows an old value of `status`.',
      "  shown: 'Saving'   current: 'Saved'",
      '  changed during the timer set at …',
      'Keep `status` in a signal, or call markForCheck() after changing it.',
      'See node_modules/zoneless-testing/docs/failing-tests.md#ng0100-or-a-stale-view',
    ]);
  });

  it('fails the next wait after a promise or a subscription', async () => {
    const { status } = await render();
    Promise.resolve().then(() => (status.status = 'from a promise'));
    expect((await rejection(settle())).message).toContain("current: 'from a promise'");

    const events = new Subject<string>();
    events.subscribe((text) => (status.status = text));
    events.next('from a subscription');
    expect((await rejection(whenStable())).message).toContain("current: 'from a subscription'");
  });

  const old = (field, shown, current) =>
    `Status shows an old value of \`${field}\`.\n  shown: ${shown}   current: ${current}\n`;
  const ROWS = "['one', 'two']";
  const changes: [string, (status: Status) => unknown, string][] = [
    ['a property', (status) => (status.hint = 'done'), old('hint', "'wait'", "'done'")],
    ['a host binding', (status) => (status.busy = true), old('busy', false, true)],
    ['an @if', (status) => (status.open = true), old('open', false, true)],
    ['a new row', ({ rows }) => rows.push('three'), old('rows', ROWS, "['one', 'two', 'three']")],
    ['a new row with no binding', ({ stars }) => stars.push(2), old('stars', '[1]', '[1, 2]')],
    ['a removed row', ({ rows }) => rows.pop(), old('rows', ROWS, "['one']")],
    ['a new order', ({ rows }) => rows.reverse(), old('rows', ROWS, "['two', 'one']")],
  ];
  for (const [what, change, text] of changes) {
    it(`sees ${what}`, async () => {
      change((await render()).status);
      expect((await rejection(settle())).message).toContain(text);
    });
  }

  it('accepts signals, the async pipe and markForCheck', async () => {
    const { fixture, status } = await render();
    status.count.set(1);
    await settle();
    status.stream.next('b');
    await settle();
    status.status = 'Saved';
    status.changes.markForCheck();
    await settle();
    expect(textOf(fixture)).toContain('Saved 1 b');
  });

  it('accepts a view that is detached on purpose', async () => {
    const { fixture, status } = await render();
    status.changes.detach();
    status.status = 'Saved';
    await settle();
    expect(textOf(fixture)).toContain('Saving');
  });

  it("warns once with 'warn', and leaves the view as it is", async () => {
    const { fixture, status } = await render({ staleViews: 'warn' });
    status.status = 'Saved';
    const warnings = await warningsOf(() => settle().then(() => settle()));
    expect(warnings.length).toBe(1);
    expect(warnings[0]).toContain("current: 'Saved'");
    expect(textOf(fixture)).toContain('Saving');
  });

  it("says nothing with 'off'", async () => {
    (await render({ staleViews: 'off' })).status.status = 'Saved';
    expect(await warningsOf(settle)).toEqual([]);
  });

  it('comes with animations turned off', async () => {
    await render();
    expect(TestBed.inject(ANIMATION_MODULE_TYPE)).toBe('NoopAnimations');
  });

  it('refuses an unknown mode', () => {
    expect(thrown(() => provideZonelessTesting({ staleViews: true as never })).message).toBe(
      'The option `staleViews` must be "fail" or "warn" or "off", but is true.',
    );
  });
});
