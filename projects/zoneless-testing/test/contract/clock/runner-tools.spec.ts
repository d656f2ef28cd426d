import { debounceTime, Subject } from 'rxjs';
import { fakeAsync, flushMicrotasks, mockClock, tick, tickAsync } from 'zoneless-testing';
import { here, rejection, thrown } from '../../support/errors';
import { jestOrVi, runnerTimers } from '../../support/time';

const { jasmine, vi } = globalThis as { jasmine?; vi? };
const jestApi = vi ? undefined : jestOrVi;
declare const require;

async function expectDebounce(move: (ms: number) => Promise<void>) {
  const typed = new Subject<string>();
  const searched: string[] = [];
  typed.pipe(debounceTime(300)).subscribe((text) => searched.push(text));
  typed.next('tea');
  await move(299);
  expect(searched).toEqual([]);
  await move(1);
  expect(searched).toEqual(['tea']);
}

describe("the runner's way to set the date, under the built-in clock", () => {
  const date = new Date('2040-05-05T00:00:00Z');

  if (jestApi) {
    it('says what to call', fakeAsync(() => {
      const [error, place] = [thrown(() => jestApi.setSystemTime(date)), here()];
      expect(error.message).toContain('jest.setSystemTime() cannot set the built-in clock');
      expect(error.message).toContain('clock.setSystemTime()');
      expect(error.stack).toContain(place);
    }));
    return;
  }

  it('sets that clock, and goes with it', async () => {
    await fakeAsync(async () => {
      if (vi) vi.setSystemTime(date);
      else jasmine.clock().mockDate(date);
      await expectDebounce(tick);
      expect(new Date().toISOString()).toBe('2040-05-05T00:00:00.300Z');
    })();
    expect(new Date().getUTCFullYear()).not.toBe(2040);
  });
});

describe("the runner's clock, installed by the spec", () => {
  beforeEach(runnerTimers.install);
  afterEach(runnerTimers.uninstall);

  it('debounces, although Jasmine was given no date', () => expectDebounce(tickAsync));

  // Jasmine takes a spy off only after the last hook, which would put the fake back for good.
  if (!jestOrVi) return;

  it('is driven from under a spy on setTimeout', async () => {
    jestOrVi.spyOn(globalThis, 'setTimeout');
    let rang = false;
    setTimeout(() => (rang = true), 60_000);
    await tickAsync(60_000).finally(() => jestOrVi.restoreAllMocks());
    expect(rang).toBe(true);
  });
});

if (jestApi) {
  describe("Jest's legacy timers, left on", () => {
    beforeEach(() => void jestApi.useFakeTimers({ legacyFakeTimers: true }));
    // Jest remembers the kind that was on last.
    afterEach(() => void jestApi.useRealTimers().useFakeTimers().useRealTimers());

    it('lie under the clock of fakeAsync', fakeAsync(async () => {
      await flushMicrotasks();
      await expectDebounce(tick);
    }));

    it('and under a mock clock', async () => {
      const clock = mockClock();
      await expectDebounce(tickAsync).finally(clock.restore);
    });

    it('are refused by a tick with no other clock', async () => {
      expect((await rejection(tickAsync(1))).message).toContain("Jest's legacy fake timers are on");
    });
  });

  // An ES module has no `require`.
  if (typeof require === 'function') {
    it('a ModernFakeTimers that the spec makes itself is driven', async () => {
      const { ModernFakeTimers } = jestApi.requireActual('@jest/fake-timers');
      const timers = new ModernFakeTimers({ global: globalThis, config: {} });
      timers.useFakeTimers();
      await expectDebounce(tickAsync).finally(() => timers.useRealTimers());
    });
  }
}

if (vi) {
  const { poll } = expect as unknown as { poll };
  const POLLERS = {
    'vi.waitFor': (read, options) => vi.waitFor(() => expect(read()).toBe(true), options),
    'vi.waitUntil': (read, options) => vi.waitUntil(read, options),
    'expect.poll': async (read, options) => await poll(read, options).toBe(true),
  };

  it("expect.poll takes its interval from Vitest's configuration", async () => {
    const { config } = globalThis['__vitest_worker__'];
    const before = config.expect;
    config.expect = { ...before, poll: { interval: 7, timeout: 20_000 } };
    const clock = mockClock({ now: 0 });
    let rang = false;
    setTimeout(() => (rang = true), 10);
    await POLLERS['expect.poll'](() => rang, undefined).finally(() => (config.expect = before));
    expect(clock.now()).toBe(14);
  });

  for (const [name, until] of Object.entries(POLLERS)) {
    for (const driver of ['builtin', 'runner'] as const) {
      it(`${name} moves the ${driver} driver by its interval`, async () => {
        const clock = mockClock({ driver, now: 0 });
        let rang = false;
        setTimeout(() => (rang = true), 25);
        await until(() => rang, { interval: 10, timeout: 20_000 });
        expect(clock.now()).toBe(30);
      });
    }
  }
}
