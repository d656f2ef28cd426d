import { TestBed, inject } from '@angular/core/testing';
import { ApplicationRef } from '@angular/core';
import {
  discardPeriodicTasks,
  fakeAsync,
  flush,
  flushMicrotasks,
  mockClock,
  settle,
  tick,
} from 'zoneless-testing';
import { here, rejection, thrown } from '../../support/errors';
import { Label } from '../../support/label';
import { configureZoneless, textOf } from '../../support/testbed';
import { nativeAwaits, realDelay, underEachClock } from '../../support/time';

const failureOf = async (body, options?) => (await rejection(fakeAsync(body, options)())).message;

describe('fakeAsync', () => {
  beforeEach(() => configureZoneless());

  it('controls the time of a component', fakeAsync(async () => {
    const fixture = TestBed.createComponent(Label);
    setTimeout(() => fixture.componentInstance.text.set('late'), 1000);
    await tick(999);
    expect(textOf(fixture)).toBe('first');
    await tick(1);
    expect(textOf(fixture)).toBe('late');
  }));

  it('works around inject()', fakeAsync(
    inject([ApplicationRef], async (appRef) => {
      await tick();
      expect(appRef).toBe(TestBed.inject(ApplicationRef));
    }),
  ));

  it('passes this, arguments and the result through', async () => {
    const wrapped = fakeAsync(function (this: { a: number }, b: number) {
      return this.a + b;
    });
    expect(await wrapped.call({ a: 1 }, 2)).toBe(3);
  });

  it('flushMicrotasks drains native awaits and fires no timer', fakeAsync(async () => {
    const log: string[] = [];
    setTimeout(() => log.push('timer'));
    void nativeAwaits(100, () => log.push('chain'));
    await flushMicrotasks();
    expect(log).toEqual(['chain']);
  }));

  it('flush gives the time elapsed, and stops at intervals', fakeAsync(async () => {
    setTimeout(() => setTimeout(() => {}, 30), 20);
    setInterval(() => {}, 1000);
    expect(await flush()).toBe(50);
  }));

  it('ends a clock.flush() inside a tick that fires no new timer', async () => {
    const clock = mockClock();
    const log: string[] = [];
    let flushed;
    setTimeout(() => {
      setTimeout(() => log.push('new'), 1);
      flushed = clock.flush();
    }, 1);
    await tick(5, { processNewMacroTasksSynchronously: false });
    expect([await flushed, log]).toEqual([0, []]);
    await tick();
    expect(log).toEqual(['new']);
  });

  it('flush names a polling timeout at its limit', async () => {
    let line = '';
    // prettier-ignore
    const poll = () => { line ||= here(); setTimeout(poll, 10); };
    const message = await failureOf(() => (poll(), flush(5)));
    expect(message).toContain('flush failed after reaching the limit of 5 tasks');
    expect(message).toContain(line);
  });

  it('runs the timers that are left at the end, and starts afresh each time', async () => {
    const log: string[] = [];
    const test = fakeAsync(() => {
      setTimeout(() => setTimeout(() => log.push('beyond'), 1), 10);
      setTimeout(() => log.push('left'), 10);
    });
    await test();
    await test();
    expect(log).toEqual(['left', 'left']);
  });

  describe('with { flush: false }', () => {
    it('names a leftover timeout', async () => {
      let line;
      const message = await failureOf(() => (setTimeout(() => {}, 7), (line = here())), {
        flush: false,
      });
      expect(message).toContain('1 timer(s) still in the queue.\n  a timeout of 7 ms, set at');
      expect(message).toContain(line);
    });

    it('names a leftover interval', async () => {
      const message = await failureOf(() => setInterval(() => {}, 7), { flush: false });
      expect(message).toContain('1 periodic timer(s) still in the queue.');
    });

    it("accepts frames, discarded intervals and Angular's scheduling", async () => {
      const fixture = await fakeAsync(
        () => {
          requestAnimationFrame(() => {});
          setInterval(() => {}, 7);
          discardPeriodicTasks();
          return TestBed.createComponent(Label);
        },
        { flush: false },
      )();
      expect(textOf(fixture)).toBe('first');
    });
  });

  describe('with a forgotten await', () => {
    it('names the line, also when the test would pass', async () => {
      let line;
      const message = await failureOf(() => {
        line = (tick(10), here());
      });
      expect(message).toContain(`${line}`);
      expect(message).toMatch(/^tick\(\) at .* was not awaited/);
    });

    it('names the line when later calls are awaited', async () => {
      let line;
      const message = await failureOf(async () => {
        line = (flush(), here());
        await realDelay(5);
        await tick(1);
      });
      expect(message).toMatch(/^flush\(\) at .* was not awaited/);
      expect(message).toContain(line);
    });

    it('puts it before the failure that it caused', async () => {
      const message = await failureOf(() => {
        flushMicrotasks();
        throw new Error('expected 0 to be 1');
      });
      expect(message).toMatch(/^flushMicrotasks\(\) at .* was not awaited/);
      expect(message).toContain('The test then failed with: expected 0 to be 1');
    });

    for (const ticksAfter of [0, 2]) {
      it(`sees a helper that is not awaited, with ${ticksAfter} ticks after it`, async () => {
        let line;
        // prettier-ignore
        const helper = async () => { line = here(); await tick(10); };
        const message = await failureOf(async () => {
          await tick(1);
          helper();
          for (let i = 0; i < ticksAfter; i++) await tick(1);
        });
        expect(message).toContain(
          'an await is missing where the function that holds this call is called',
        );
        expect(message).toContain(line);
      });
    }

    it('sees one inside a timer', async () => {
      expect(await failureOf(() => setTimeout(() => void settle(), 5))).toContain(
        'was not awaited',
      );
    });

    it('accepts a call that is awaited later', fakeAsync(async () => {
      const start = Date.now();
      const ticking = tick(10);
      await realDelay(5);
      await ticking;
      expect(Date.now() - start).toBe(10);
    }));
  });

  it('runs a tick inside a then that nothing awaits', async () => {
    const log: number[] = [];
    await fakeAsync(() => {
      const start = Date.now();
      setTimeout(() => log.push(Date.now() - start), 15);
      Promise.resolve().then(async () => {
        await tick(10);
        log.push(Date.now() - start);
        await tick(10);
        log.push(Date.now() - start);
      });
    })();
    expect(log).toEqual([10, 15, 20]);
  });

  it('finishes a tick inside a timer before the outer tick goes on', fakeAsync(async () => {
    const log: string[] = [];
    setTimeout(async () => {
      await tick(20);
      log.push('inner done');
    }, 10);
    setTimeout(() => log.push('at 25'), 25);
    setTimeout(() => log.push('at 40'), 40);
    await tick(50);
    expect(log).toEqual(['at 25', 'inner done', 'at 40']);
  }));

  it('rejects the tick that ran an unhandled rejection, and goes on', fakeAsync(async () => {
    let fired = false;
    setTimeout(() => Promise.reject(new Error('nobody caught this')), 5);
    setTimeout(() => (fired = true), 6);
    expect((await rejection(tick(10))).message).toBe('nobody caught this');
    expect(fired).toBe(false);
  }));

  it('fails on an assertion in a then that nothing awaits', async () => {
    const message = await failureOf(() => {
      Promise.resolve().then(() => {
        throw new Error('late assertion');
      });
    });
    expect(message).toBe('late assertion');
  });

  it('runs the timers of a function that awaits one, as zone.js did', async () => {
    const elapsed = await fakeAsync(async () => {
      const start = Date.now();
      await new Promise((resolve) => setTimeout(resolve, 60_000));
      return Date.now() - start;
    })();
    expect(elapsed).toBe(60_000);
  });

  it('restores real time after a failure', async () => {
    const before = [setTimeout, Date, XMLHttpRequest.prototype.send];
    expect(await failureOf(() => Promise.reject(new Error('failed')))).toBe('failed');
    expect([setTimeout, Date, XMLHttpRequest.prototype.send]).toEqual(before);
  });

  it('refuses a real XHR', fakeAsync(() => {
    const request = new XMLHttpRequest();
    request.open('GET', '/api/real');
    expect(thrown(() => request.send()).message).toContain(
      'Cannot make XHRs from within a fake async test. Request URL: /api/real',
    );
  }));

  it('refuses nesting and a second clock, and stays usable', fakeAsync(async () => {
    expect(thrown(fakeAsync(() => {})).message).toContain('fakeAsync() calls can not be nested');
    await tick();
    expect(thrown(fakeAsync(() => {})).message).toContain('fakeAsync() calls can not be nested');
    expect(thrown(() => mockClock()).message).toContain('the one of fakeAsync() at');
    setTimeout(() => {}, 5);
    expect(await flush()).toBe(5);
  }));

  it('refuses bad arguments', fakeAsync(async () => {
    expect((await rejection(tick(-1))).message).toContain('tick() needs a finite number');
    expect((await rejection(flush(NaN))).message).toContain('flush() needs a number of turns');
    expect(thrown(() => fakeAsync(undefined as never)).message).toContain(
      "needs the test's function",
    );
  }));

  it('is needed by its controls', async () => {
    for (const control of [tick, flush, flushMicrotasks]) {
      expect((await rejection(control())).message).toContain(
        'needs a fake clock, and none is installed',
      );
    }
    expect(thrown(discardPeriodicTasks).message).toContain('Wrap the test in fakeAsync()');
  });

  underEachClock(() => {
    it('drives the clock that is there, and leaves it installed', async () => {
      const log: string[] = [];
      setTimeout(() => log.push('from before'), 10);
      await fakeAsync(() => tick(10))();
      setTimeout(() => log.push('from after'), 60_000);
      await tick(60_000);
      expect(log).toEqual(['from before', 'from after']);
    });
  });
});
