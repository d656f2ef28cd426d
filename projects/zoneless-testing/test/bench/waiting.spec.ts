import { TestBed } from '@angular/core/testing';
import { mockClock, settle, tickAsync } from 'zoneless-testing';
import { Label } from '../support/label';
import { configureZoneless, textOf } from '../support/testbed';
import { compare, nextTask, repeat } from './harness';

declare const jest;
const globals = globalThis as { vi?; FakeTimers? };

/** The asynchronous advance that a spec would use on this runner without the library. */
function peerClock() {
  const api = globals.vi ?? (typeof jest === 'undefined' ? undefined : jest);
  if (api) {
    return {
      name: globals.vi ? "Vitest's advanceTimersByTimeAsync" : "Jest's advanceTimersByTimeAsync",
      target: globals.vi ? 1 / 2 : 1 / 50,
      timers: globals.vi ? 5000 : 100,
      install: () => api.useFakeTimers(),
      advance: (ms) => api.advanceTimersByTimeAsync(ms),
      uninstall: () => api.useRealTimers(),
    };
  }
  let clock;
  return {
    name: "fake-timers' tickAsync",
    target: 1 / 50,
    timers: 100,
    install: () => (clock = globals.FakeTimers.install({ toFake: ['setTimeout', 'Date'] })),
    advance: (ms) => clock.tickAsync(ms),
    uninstall: () => clock.uninstall(),
  };
}

describe('speed', () => {
  it('of settle', async () => {
    configureZoneless();
    const fixture = TestBed.createComponent(Label);
    let writes = 0;
    const afterWrite = (times, wait) => ({
      run: repeat(times, () => (fixture.componentInstance.text.set(`${++writes}`), wait())),
      tearDown: () => expect(textOf(fixture)).toBe(`${writes}`),
    });
    await compare(
      'settle() after a signal write',
      {
        ours: afterWrite(1000, () => settle()),
        'fixture.whenStable()': afterWrite(100, () => fixture.whenStable()),
        'detectChanges() and one task': afterWrite(
          1000,
          () => (fixture.detectChanges(), nextTask()),
        ),
      },
      { 'fixture.whenStable()': 1 / 20 },
    );
  }, 600_000);

  // The history behind the report on stale views stops after some thousand waits, which no real test has.
  it('of settle, early in a test', async () => {
    let fixture;
    let writes = 0;
    const afterWrite = (wait) => ({
      async setUp() {
        TestBed.resetTestingModule();
        configureZoneless();
        await settle((fixture = TestBed.createComponent(Label)));
      },
      run: repeat(300, () => (fixture.componentInstance.text.set(`${++writes}`), wait())),
      tearDown: () => expect(textOf(fixture)).toBe(`${writes}`),
    });
    await compare(
      'settle() after a signal write, early in a test',
      {
        ours: afterWrite(() => settle()),
        'detectChanges() and one task': afterWrite(() => (fixture.detectChanges(), nextTask())),
      },
      {},
      31,
    );
  }, 600_000);

  it('of advancing', async () => {
    configureZoneless();
    await settle(TestBed.createComponent(Label));
    const peer = peerClock();
    let clock;
    let fired;
    const advancing = (timers, install, advance, uninstall) => ({
      setUp() {
        install();
        fired = 0;
        for (let due = 1; due <= timers; due++) setTimeout(() => fired++, due);
      },
      run: () => advance(timers).then(() => timers),
      tearDown: () => (uninstall(), expect(fired).toBe(timers)),
    });
    await compare(
      'advancing, per timer',
      {
        ours: advancing(
          5000,
          () => (clock = mockClock()),
          tickAsync,
          () => clock.restore(),
        ),
        [peer.name]: advancing(peer.timers, peer.install, peer.advance, peer.uninstall),
      },
      { [peer.name]: peer.target },
    );
  }, 600_000);
});
