import {
  ApplicationRef,
  Component,
  Injectable,
  InjectionToken,
  effect,
  signal,
  untracked,
} from '@angular/core';
import { toObservable } from '@angular/core/rxjs-interop';
import { ComponentFixtureAutoDetect, TestBed } from '@angular/core/testing';
import { settle, tickAsync, whenStable } from 'zoneless-testing';
import { here, rejection } from '../../support/errors';
import { Label } from '../../support/label';
import { configureZoneless, textOf } from '../../support/testbed';
import { nativeAwaits, withAndWithoutClock } from '../../support/time';

@Injectable({ providedIn: 'root' })
class Store {
  readonly value = signal(1);
  readonly fromEffect: number[] = [];
  readonly fromObservable: number[] = [];

  constructor() {
    effect(() => this.fromEffect.push(this.value()));
    toObservable(this.value).subscribe((value) => this.fromObservable.push(value));
  }
}

@Component({ selector: 'test-fragile', template: '{{ show() }}' })
class Fragile {
  readonly broken = signal(false);

  show() {
    if (this.broken()) throw new Error('broken render');
    return 'fine';
  }
}

@Component({ selector: 'test-runaway', template: '{{ count() }}' })
class Runaway {
  readonly count = signal(0);
  line = '';

  constructor() {
    // prettier-ignore
    effect(() => { this.line ||= here(); this.count.set(this.count() + 1); });
  }
}

const inRoot = (body) => TestBed.runInInjectionContext(() => effect(body));

describe('settle', () => {
  beforeEach(() => configureZoneless());

  withAndWithoutClock(() => {
    it('renders a new fixture, and then a signal write', async () => {
      const fixture = TestBed.createComponent(Label);
      await settle();
      expect(textOf(fixture)).toBe('first');

      fixture.componentInstance.text.set('second');
      await settle(fixture);
      expect(textOf(fixture)).toBe('second');
    });

    it('renders what a long chain of native awaits writes', async () => {
      const fixture = TestBed.createComponent(Label);
      void nativeAwaits(5000, () => fixture.componentInstance.text.set('deep'));
      await settle();
      expect(textOf(fixture)).toBe('deep');
    });

    it('follows effects and promises that hand over to each other', async () => {
      const step = signal(0);
      inRoot(() => {
        const current = step();
        if (current < 50) void nativeAwaits(5, () => step.set(current + 1));
      });
      await settle();
      expect(step()).toBe(50);
    });

    it('runs effects and toObservable in a service, with no fixture', async () => {
      const store = TestBed.inject(Store);
      await settle();
      store.value.set(2);
      await settle();
      expect(store.fromEffect).toEqual([1, 2]);
      expect(store.fromObservable).toEqual([1, 2]);
    });

    it('rejects with the error of a render, and renders again afterwards', async () => {
      const fixture = TestBed.createComponent(Fragile);
      await settle();
      fixture.componentInstance.broken.set(true);
      expect((await rejection(settle())).message).toBe('broken render');

      fixture.destroy();
      const label = TestBed.createComponent(Label);
      await settle();
      expect(textOf(label)).toBe('first');
    });

    it('rejects with the error of an effect', async () => {
      inRoot(() => {
        throw new Error('broken effect');
      });
      expect((await rejection(settle())).message).toBe('broken effect');
    });

    it('leaves a TestBed that is still being configured alone', async () => {
      await settle();
      await tickAsync();
      await whenStable();
      const token = new InjectionToken<string>('late');
      TestBed.configureTestingModule({ providers: [{ provide: token, useValue: 'in time' }] });
      expect(TestBed.inject(token)).toBe('in time');
    });
  });

  it("gets the error of a render that Angular's own timer started", async () => {
    const fixture = TestBed.createComponent(Fragile);
    await settle();
    setTimeout(() => fixture.componentInstance.broken.set(true), 1);
    expect((await rejection(tickAsync(50))).message).toBe('broken render');
  });

  it('renders a fixture that Angular does not render by itself', async () => {
    configureZoneless({ provide: ComponentFixtureAutoDetect, useValue: false });
    const fixture = TestBed.createComponent(Label);
    await settle(fixture);
    expect(textOf(fixture)).toBe('first');
  });

  it('refuses what is no fixture', async () => {
    const error = await rejection(settle({ fixture: {} } as never));
    expect(error.message).toContain('settle() takes a fixture or nothing');
    expect(error.message).toContain('pass its `fixture`');
  });

  describe('with an effect loop', () => {
    const expectLoopError = async (line: () => string, limit: string) => {
      const { message } = await rejection(settle());
      expect(message).toContain('An effect loop does not end');
      expect(message).toContain(limit);
      expect(message).toContain(line());
    };

    it("names the write in a component's effect, and stays usable", async () => {
      const fixture = TestBed.createComponent(Runaway);
      await expectLoopError(() => fixture.componentInstance.line, '100000 times');
      const label = TestBed.createComponent(Label);
      await settle();
      expect(textOf(label)).toBe('first');
    });

    it('names an untracked write in a root effect', async () => {
      const count = signal(0);
      let line = '';
      inRoot(() => {
        const next = count() + 1;
        // prettier-ignore
        untracked(() => { line ||= here(); count.set(next); });
      });
      await expectLoopError(() => line, '100000 times');
    });

    for (const [depth, limit] of [
      [0, '99 renders'],
      [5, '1000 renders'],
    ] as const) {
      it(`names a write that comes ${depth} microtasks later`, async () => {
        const count = signal(0);
        let line = '';
        inRoot(() => {
          const next = count() + 1;
          // prettier-ignore
          const write = () => { line ||= here(); count.set(next); };
          void (depth ? nativeAwaits(depth, write) : Promise.resolve().then(write));
        });
        await expectLoopError(() => line, limit);
      });
    }

    it('names the write of a loop that started before the wait', async () => {
      const count = signal(0);
      let line = '';
      inRoot(() => {
        const next = count() + 1;
        // prettier-ignore
        void Promise.resolve().then(() => { line ||= here(); count.set(next); });
      });
      TestBed.inject(ApplicationRef).tick();
      await expectLoopError(() => line, '99 renders');
    });

    it('lets an effect that ends run thousands of times', async () => {
      const count = signal(0);
      inRoot(() => count() < 90_000 && count.set(count() + 1));
      await settle();
      expect(count()).toBe(90_000);
    });
  });
});
