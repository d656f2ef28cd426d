import { ChangeDetectionStrategy, Component, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { mount, settle } from 'zoneless-testing';
import { thrown } from '../../support/errors';
import { configureZoneless } from '../../support/testbed';
import { withAndWithoutClock } from '../../support/time';
import { check } from './check';

@Component({
  selector: 'test-price',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: '{{ plain }} {{ tracked() }}',
})
class Price {
  plain = 'old';
  readonly tracked = signal(1);
}

@Component({ imports: [Price], template: '<test-price />' })
class Shelf {}

describe('toHaveNoStaleViews', () => {
  withAndWithoutClock(() => {
    it('passes on a fresh view, and says so under not', async () => {
      const { fixture } = await mount(Price);
      expect(fixture).toHaveNoStaleViews();
      expect(thrown(() => check(fixture).not.toHaveNoStaleViews()).message).toContain(
        'Expected a stale view, but every view shows what its component holds.',
      );
    });

    it('gives the component, both values and the fix, and leaves the view stale', async () => {
      const { fixture, instance, element } = await mount(Price);
      instance.plain = 'new';
      const { message } = thrown(() => check(fixture).toHaveNoStaleViews());
      expect(message).toContain('Expected no stale view, but Price shows an old value of `plain`.');
      expect(message).toContain(`shown: 'old'   current: 'new'`);
      expect(message).toContain('markForCheck()');
      expect(fixture).not.toHaveNoStaleViews();
      expect(element.textContent).toBe('old 1');
    });

    it('does not count a render that is still due', async () => {
      const { fixture, instance, element } = await mount(Price);
      instance.tracked.set(2);
      expect(fixture).toHaveNoStaleViews();
      await settle();
      expect(element.textContent).toBe('old 2');
    });
  });

  it("looks into an OnPush child of TestBed's fixture, and at no other fixture", async () => {
    configureZoneless();
    const [shelf, other] = [TestBed.createComponent(Shelf), TestBed.createComponent(Shelf)];
    await settle();
    shelf.debugElement.children[0].componentInstance.plain = 'new';
    expect(shelf).not.toHaveNoStaleViews();
    expect(other).toHaveNoStaleViews();
  });

  it('refuses what is no live fixture, also under not', async () => {
    const mounted = await mount(Price);
    mounted.fixture.destroy();
    for (const [subject, text] of [
      [mounted, 'needs a fixture, but got an object. Pass its fixture property.'],
      [undefined, 'needs a fixture, but got undefined.'],
      [mounted.fixture, 'got a fixture that has been destroyed'],
    ] as const) {
      expect(thrown(() => check(subject).toHaveNoStaleViews()).message).toContain(text);
      expect(thrown(() => check(subject).not.toHaveNoStaleViews()).message).toContain(text);
    }
  });
});
