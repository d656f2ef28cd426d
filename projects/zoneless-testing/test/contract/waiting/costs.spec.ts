import { afterEveryRender, Injector } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  _internals,
  fakeAsync,
  mockClock,
  settle,
  tick,
  tickAsync,
  whenStable,
} from 'zoneless-testing';
import { Label } from '../../support/label';
import { node } from '../../support/node';
import { configureZoneless, textOf } from '../../support/testbed';

/* A suite's time goes with the tasks of its waits, between which a browser lays out and paints. Times would
   be flaky here, so these are counts. `npm run bench` has the times. */

// With zone.js loaded, every drain is a task.
const describeWithoutZone = 'Zone' in globalThis ? (...specs) => void specs : describe;

/** A browser reports an unhandled rejection one task later than Node does. */
const WATCHED_DRAIN = node ? 1 : 2;
/** Node can empty its microtask queue with no task. */
const PLAIN_DRAIN = node ? 0 : 1;

describeWithoutZone('the cost', () => {
  let renders;
  let fixture;
  const write = () => fixture.componentInstance.text.update((text) => `${text}!`);

  function create() {
    fixture = TestBed.createComponent(Label);
    afterEveryRender(() => renders++, { injector: TestBed.inject(Injector) });
  }

  async function costOf(work) {
    const before = _internals.tasks.queued;
    renders = 0;
    await work();
    return { tasks: _internals.tasks.queued - before, renders };
  }

  beforeEach(() => configureZoneless());

  describe('of a wait', () => {
    // On a real clock, Angular's own timer could render first.
    beforeEach(() => (mockClock(), create(), settle()));

    it('is one task, and one render after any number of writes', async () => {
      for (const wait of [settle, whenStable, tickAsync]) {
        expect(await costOf(() => wait())).toEqual({ tasks: 1, renders: 0 });
        expect(await costOf(() => (write(), write(), wait()))).toEqual({ tasks: 1, renders: 1 });
      }
    });

    it('has no second render for a write that a promise makes', async () => {
      const writeTwice = async () => (write(), await null, await null, write());
      expect(await costOf(() => (writeTwice(), settle()))).toEqual({ tasks: 1, renders: 1 });
    });

    it('grows by one drain for each timer, whether or not it renders', async () => {
      const after = (callback) => costOf(() => (setTimeout(callback, 5), tickAsync(5)));
      expect(await after(() => {})).toEqual({ tasks: 1 + PLAIN_DRAIN, renders: 0 });
      expect(await after(write)).toEqual({ tasks: 2, renders: 1 });
    });
  });

  it('of a small fakeAsync test is one drain for each tick and timer, and one at its end', async () => {
    const test = fakeAsync(async () => {
      create();
      await tick();
      setTimeout(write, 300);
      await tick(299);
      await tick(1);
    });
    expect(await costOf(test)).toEqual({ tasks: 5 * WATCHED_DRAIN, renders: 2 });
    expect(textOf(fixture)).toBe('first!');
  });
});

describe('a render on real time', () => {
  it('comes before a frame that is requested after the write', async () => {
    configureZoneless();
    const fixture = TestBed.createComponent(Label);
    await settle();
    fixture.componentInstance.text.set('second');
    const seen = await new Promise((done) => requestAnimationFrame(() => done(textOf(fixture))));
    expect(seen).toBe('second');
  });
});
