import { afterNextRender, ErrorHandler, provideZonelessChangeDetection } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { screen } from '@testing-library/dom';
import { userEvent } from '@testing-library/user-event';
import { animationFrameScheduler, config, of, throwError } from 'rxjs';
import { allowError, fakeAsync, mockClock, settle, tick, tickAsync } from 'zoneless-testing';
import { PageObject } from 'zoneless-testing/page-object';
import 'zoneless-testing/testing-library';
import { silenceConsoleErrors } from '../../support/console';
import { emit, ERROR_SOURCES, stage } from '../../support/error-sources';
import { rejection, thrown } from '../../support/errors';
import { realDelay, underEachClock, withAndWithoutClock } from '../../support/time';

// That a test fails when no wait is open is checked from outside, by scripts/failing.mjs.

const fail = (): never => {
  throw new Error('the kettle is empty');
};

const expectFailure = async (wait: Promise<unknown>) =>
  expect((await rejection(wait)).message).toBe('the kettle is empty');

describe('an error that nothing handles', () => {
  silenceConsoleErrors();

  withAndWithoutClock(() => {
    it('in a render hook rejects the wait that renders', async () => {
      const { componentRef } = stage();
      afterNextRender(fail, { injector: componentRef.injector });
      await expectFailure(settle());
    });

    it("in an output's listener rejects the tick whose timer emits", async () => {
      const fixture = stage();
      fixture.componentInstance.act = fail;
      setTimeout(() => emit(fixture), 5);
      await expectFailure(tickAsync(20));
    });

    it("in an output's listener rejects the call of user-event", async () => {
      const fixture = stage();
      fixture.componentInstance.act = fail;
      fixture.nativeElement.addEventListener('click', () => emit(fixture));
      await expectFailure(userEvent.click(fixture.nativeElement));
    });

    it('in a stream rejects the click that starts it', async () => {
      const fixture = stage();
      fixture.componentInstance.act = () => of(1).subscribe(fail);
      await expectFailure(new PageObject(fixture).byRole('button').click());
    });

    it('in a render rejects findBy, in place of "Unable to find"', async () => {
      const { componentInstance } = stage();
      setTimeout(() => componentInstance.read.set(fail), 5);
      await expectFailure(screen.findByText('never shown', {}, { timeout: 60 }));
      componentInstance.read.set(() => '');
    });
  });

  it('in a render that is due as findBy gives up rejects it, on a slow machine too', async () => {
    const { componentInstance } = stage();
    await settle();
    setTimeout(() => componentInstance.read.set(fail), 5);
    const found = screen.findByText('never shown', {}, { timeout: 20 });
    // Both timers are then overdue, and the render comes after them.
    for (const end = performance.now() + 40; performance.now() < end;);
    await expectFailure(found);
    componentInstance.read.set(() => '');
  });

  it('in an async callback of a fake timer rejects the tick', async () => {
    mockClock();
    setTimeout(new Function('fail', 'return async () => fail()')(fail), 5);
    await expectFailure(tickAsync(5));
  });

  it('in a subscriber takes a tick to show inside fakeAsync, as with zone.js', fakeAsync(async () => {
    of(1).subscribe(fail);
    await settle();
    await expectFailure(tick());
  }));
});

describe('an error that the spec handles is left alone', () => {
  silenceConsoleErrors();
  const messages = (errors) => errors.map(({ message }) => message);

  it('by its own ErrorHandler, even one that calls the default', async () => {
    const seen: unknown[] = [];
    class Recorder extends ErrorHandler {
      override handleError(error) {
        seen.push(error);
        super.handleError(error);
      }
    }
    stage(() => afterNextRender(fail), [{ provide: ErrorHandler, useClass: Recorder }]);
    await settle();
    expect(messages(seen)).toEqual(['the kettle is empty']);
  });

  it('by a spy on the default ErrorHandler that calls through', async () => {
    const seen: unknown[] = [];
    const { componentRef } = stage();
    const handler = TestBed.inject(ErrorHandler);
    handler.handleError = (error) => {
      seen.push(error);
      ErrorHandler.prototype.handleError.call(handler, error);
    };
    afterNextRender(fail, { injector: componentRef.injector });
    await settle();
    expect(messages(seen)).toEqual(['the kettle is empty']);
  });

  it('by catching what TestBed logs and then rethrows', async () => {
    const fixture = stage();
    fixture.componentInstance.act = fail;
    const click = () => fixture.debugElement.children[0].triggerEventHandler('click');
    expect(thrown(click).message).toBe('the kettle is empty');
    await settle();
  });

  it("by catching the rejection of Angular's own whenStable()", async () => {
    const fixture = stage();
    fixture.componentInstance.read.set(fail);
    await expectFailure(fixture.whenStable());
    fixture.componentInstance.read.set(() => '');
  });

  it('by turning rethrowApplicationErrors off', async () => {
    TestBed.configureTestingModule({
      providers: [provideZonelessChangeDetection(), ErrorHandler],
      rethrowApplicationErrors: false,
    });
    let ran = false;
    TestBed.runInInjectionContext(() => afterNextRender(() => ((ran = true), fail())));
    await settle();
    expect(ran).toBe(true);
  });

  withAndWithoutClock(() => {
    it('by an error callback', async () => {
      const seen: unknown[] = [];
      throwError(() => 'refused').subscribe({ error: (error) => seen.push(error) });
      await tickAsync(1);
      expect(seen).toEqual(['refused']);
    });

    it("by RxJS's onUnhandledError, which hears of it once", async () => {
      const seen: unknown[] = [];
      config.onUnhandledError = (error) => seen.push(error);
      try {
        throwError(() => 'refused').subscribe();
        await settle();
        await tickAsync(5);
      } finally {
        config.onUnhandledError = null;
      }
      expect(seen).toEqual(['refused']);
    });

    it('by catching a rejection after a wait has passed', async () => {
      const promise = new Promise((resolve) => setTimeout(resolve, 1)).then(fail);
      await tickAsync(10);
      await realDelay(5);
      await expectFailure(promise);
    });
  });
});

describe('allowError', () => {
  it('matches a message that the runner has coloured', async () => {
    allowError('Expected: 1');
    let hasThrown = false;
    throwError(() => ((hasThrown = true), new Error('Expected: \x1b[32m1\x1b[39m'))).subscribe();
    await settle();
    expect(hasThrown).toBe(true);
  });

  silenceConsoleErrors();

  for (const [name, start] of Object.entries(ERROR_SOURCES)) {
    it(`lets the error of this source pass: ${name}`, async () => {
      let throws = 0;
      allowError(name.length % 2 ? 'kettle is' : /^the \w+ is empty$/g);
      mockClock();
      start(() => (throws++, fail()));
      await tickAsync(1);
      expect(throws).toBe(1);
    });
  }

  underEachClock(() => {
    it('lets the error of a microtask pass, which Jest fakes, and runs it once', async () => {
      let throws = 0;
      allowError('kettle');
      queueMicrotask(() => (throws++, fail()));
      await settle();
      await settle();
      expect(throws).toBe(1);
    });
  });

  it('lets no other error pass', async () => {
    allowError('the teapot');
    stage().componentInstance.read.set(fail);
    await expectFailure(settle());
    TestBed.resetTestingModule();
  });

  it('takes its text as text', async () => {
    allowError('.*');
    mockClock();
    setTimeout(fail);
    await expectFailure(tickAsync());
  });

  it('holds for an error that came before it', async () => {
    let throws = 0;
    ERROR_SOURCES['afterNextRender'](() => (throws++, fail()));
    allowError('kettle');
    await settle();
    expect(throws).toBe(1);
  });

  for (const match of ['', ' ', undefined, new Error('x')]) {
    it(`refuses ${JSON.stringify(match)}, which says nothing of the error`, () => {
      expect(thrown(() => allowError(match as string)).message).toContain(
        "allowError() needs a part of the error's message or a RegExp, but got",
      );
    });
  }

  describe('outside a test', () => {
    let error;
    beforeAll(() => void (error = thrown(() => allowError('kettle'))));
    it('says where it belongs', () => {
      expect(error.message).toBe(
        'allowError() holds for one test, and none is running. Call it in the test or in beforeEach.',
      );
    });
  });
});

it("a wait takes no timer of the user's for one of RxJS, whatever it calls", async () => {
  const clock = mockClock();
  const monitor = { calls: 0, onUnhandledError: () => monitor.calls++ };
  setTimeout(() => monitor.onUnhandledError());
  await settle();
  expect([monitor.calls, clock.pending().length]).toEqual([0, 1]);
});

describe("RxJS's frame scheduler, which all tests share", () => {
  for (const driver of ['builtin', 'runner'] as const) {
    it(`goes on after the ${driver} driver has dropped its frame`, async () => {
      const drawn: string[] = [];
      const dropping = mockClock({ driver });
      animationFrameScheduler.schedule(() => drawn.push('dropped'));
      dropping.restore();
      // Jasmine's clock leaves frames real, and a busy browser takes its time over one.
      await new Promise((done) => requestAnimationFrame(done));
      mockClock();
      animationFrameScheduler.schedule(() => drawn.push('later'));
      await tickAsync(16);
      expect(drawn).toContain('later');
    });
  }

  underEachClock(() => {
    for (const nth of ['one', 'another']) {
      it(`serves ${nth} test that ends with a frame pending`, async () => {
        let drawn = 0;
        animationFrameScheduler.schedule(() => drawn++);
        await tickAsync(20);
        for (let tries = 0; !drawn && tries < 100; tries++) await realDelay(5);
        animationFrameScheduler.schedule(() => {});
        expect(drawn).toBe(1);
      });
    }
  });
});
