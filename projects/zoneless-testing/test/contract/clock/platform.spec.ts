import * as fc from 'fast-check';
import { fakeAsync, flush, mockClock, tick, tickAsync } from 'zoneless-testing';
import { rejection } from '../../support/errors';
import { node } from '../../support/node';
import { realDelay, underEachClock } from '../../support/time';

const DAY = 86_400_000;

// A busy machine can reorder real timers of different delays, so order is compared within a group.
const DELAYS = {
  none: [undefined, 0, NaN],
  'at once': [-1, '0', 0.4, 2 ** 31, 30 * DAY, 2 ** 32, Infinity],
  soon: [8, 8.2, 8.9, '8'],
  wrapped: [2 ** 32 + 8],
  never: [DAY, 2 ** 31 - 1],
};

const anyTimer = fc.constantFrom(...Object.keys(DELAYS)).chain((group) =>
  fc.record({
    group: fc.constant(group),
    delay: fc.constantFrom(...DELAYS[group]),
    repeats: fc.boolean().map((repeats) => repeats && group === 'soon'),
    calls: fc.array(
      fc.constantFrom('clear', 'clear by id', 'close', 'dispose', 'refresh', 'unref'),
      {
        maxLength: 2,
      },
    ),
    refreshesItself: fc.boolean(),
  }),
);

/** In a VM pool the timers are happy-dom's, whose handles are Node's for some delays only. */
const hasMixedHandles =
  typeof setTimeout(() => {}) === 'object' && !setTimeout(() => {})['refresh'];

function call(name, handle) {
  if (name === 'clear' || hasMixedHandles) clearTimeout(handle);
  else if (name === 'clear by id') clearInterval(+handle);
  else handle[name === 'dispose' ? Symbol.dispose : name]?.();
}

async function outcomeOf(timers, pause: () => Promise<unknown>) {
  const order = Object.fromEntries(Object.keys(DELAYS).map((group) => [group, [] as number[]]));
  const runs = timers.map(() => [] as unknown[]);
  const handles = timers.map(({ group, delay, repeats, calls, refreshesItself }, index) => {
    function fire(this: unknown, ...args) {
      const count = runs[index].push([hasMixedHandles || this === handle, ...args]);
      if (count === 1) order[group].push(index);
      if (count === 2) clearInterval(handle);
      else if (refreshesItself) call('refresh', handle);
    }
    const handle = (repeats ? setInterval : setTimeout)(fire, delay, index);
    for (const name of calls) call(name, handle);
    return handle;
  });
  for (let pauses = 0; pauses < 3; pauses++) await pause();
  for (const handle of handles) clearTimeout(handle);
  return { order, runs };
}

describe('mockClock and the platform', () => {
  it('agree on random timers', async () => {
    // Node warns of each delay that it corrects.
    const emitWarning = node?.process.emitWarning;
    if (node) node.process.emitWarning = () => {};
    const agree = fc.asyncProperty(
      fc.array(anyTimer, { minLength: 10, maxLength: 20 }),
      async (timers) => {
        const real = await outcomeOf(timers, () => realDelay(10));
        const clock = mockClock();
        const fake = await outcomeOf(timers, () => tickAsync(10)).finally(clock.restore);
        // Not an expectation, which on Jasmine would not throw.
        return JSON.stringify(fake) === JSON.stringify(real);
      },
    );
    const { failed, counterexample } = await fc.check(agree, { numRuns: 20 });
    if (node) node.process.emitWarning = emitWarning;
    expect(failed ? fc.stringify(counterexample) : 'none').toBe('none');
  });

  for (const driver of ['builtin', 'runner'] as const) {
    it(`cut a fraction and overflow alike, with the ${driver} driver`, async () => {
      mockClock({ driver });
      const fired: number[] = [];
      for (const delay of [1000 / 3, 30 * DAY, 2 ** 31 - 1])
        setTimeout(() => fired.push(delay), delay);
      await tickAsync(332);
      expect(fired).toEqual([30 * DAY]);
      await tickAsync(1);
      expect(fired).toEqual([30 * DAY, 1000 / 3]);
    });
  }

  it("but fakeAsync keeps zone.js's reading", fakeAsync(async () => {
    const fired: number[] = [];
    for (const delay of [1.5, 30 * DAY]) setTimeout(() => fired.push(delay), delay);
    await tick(1.25);
    expect(fired).toEqual([]);
    expect(await flush()).toBe(30 * DAY - 1.25);
  }));

  underEachClock(() => {
    it('fire a chain of zero-delay timers with no time passing', async () => {
      let depth = 0;
      const nest = () => ++depth < 3 && setTimeout(nest);
      setTimeout(nest, 5);
      await tickAsync(5);
      expect(depth).toBe(3);
    });
  });

  // Under Jest the timers are jsdom's.
  if (!node?.sharesGlobals) return;

  for (const driver of ['builtin', 'runner'] as const) {
    it(`have a promisified form, with the ${driver} driver`, async () => {
      const clock = mockClock({ driver });
      const { promisify } = node!.load('util');
      const values: unknown[] = [];
      const note = (value) => values.push(value);
      promisify(setTimeout)(50, 'slept').then(note);
      promisify(globalThis['setImmediate'])('yielded').then(note);
      const aborter = new AbortController();
      const aborted = rejection(promisify(setTimeout)(70, 'never', { signal: aborter.signal }));
      aborter.abort();
      await tickAsync(50);
      expect([...values, (await aborted).name]).toEqual(['yielded', 'slept', 'AbortError']);
      expect(clock.pending()).toEqual([]);
    });
  }
});

describe("the timers of an emulated DOM are not the test's", () => {
  for (const driver of ['builtin', 'runner'] as const) {
    it(`storage, selection and <details> leave none pending, with the ${driver} driver`, () => {
      const clock = mockClock({ driver });
      localStorage.setItem('kettle', driver + Math.random());
      document.createElement('details').open = true;
      Object.assign(document.createElement('input'), { value: 'tea' }).select();
      expect(clock.pending()).toEqual([]);
    });

    it(`a hashchange arrives by itself, with the ${driver} driver`, async () => {
      const clock = mockClock({ driver });
      const changed = new Promise((done) => addEventListener('hashchange', done, { once: true }));
      location.hash = driver;
      expect(clock.pending()).toEqual([]);
      await changed;
      history.replaceState(null, '', location.pathname + location.search);
    });

    it(`a FileReader finishes, with the ${driver} driver`, async () => {
      mockClock({ driver });
      const reader = new FileReader();
      reader.readAsText(new Blob(['tea']));
      for (let tries = 0; !reader.result && tries < 500; tries++) await realDelay(5);
      expect(reader.result).toBe('tea');
    });
  }

  it("nor is the timeout of webpack's chunk loader", () => {
    const clock = mockClock();
    const onScriptComplete = () => {};
    const timer = setTimeout(onScriptComplete.bind(null), 120_000);
    expect(clock.pending()).toEqual([]);
    clearTimeout(timer);
  });

  if (node && !node.sharesGlobals) {
    it("a tick runs those of jsdom's window, as that of zone.js did", fakeAsync(async () => {
      let changes = 0;
      addEventListener('hashchange', () => changes++, { once: true });
      location.hash = 'ticked';
      await tick();
      expect(changes).toBe(1);
      history.replaceState(null, '', location.pathname);
    }));
  }

  it('they do not count against the limit of flush()', fakeAsync(async () => {
    for (let cups = 0; cups < 30; cups++) sessionStorage.setItem('cups', String(Math.random()));
    expect(await flush()).toBe(0);
  }));
});
