import { fakeAsync, waitForAsync } from 'zoneless-testing';
import { realDelay } from '../../support/time';

describe('a client that an earlier test left reconnecting', () => {
  let isStarted = false;
  let isOver = false;
  let attempts = 0;

  function connect() {
    const request = new XMLHttpRequest();
    request.addEventListener('loadend', () => isOver || (attempts++, setTimeout(connect, 1)));
    request.open('GET', 'data:,');
    request.send();
  }

  afterAll(() => ((isOver = true), realDelay(30)));

  const waitsForItsOwnWork = waitForAsync(async () => {
    const before = attempts;
    while (attempts < before + 2) await realDelay(2);
    expect(attempts).toBeGreaterThan(before);
  });

  for (const run of [1, 2]) {
    it(`does not keep waitForAsync waiting: run ${run}`, async () => {
      if (isStarted) return waitsForItsOwnWork();
      isStarted = true;
      connect();
      expect(attempts).toBe(0);
    });
  }
});

describe('a frozen Date', () => {
  const RealDate = Date;
  const frozenDate = () => Object.assign(class extends RealDate {}, { now: () => 5 });
  const useFakeAsync = fakeAsync(() => {});
  const isFrozen = () => Date.now() === 5;

  /** Each test takes the next step, in whichever order the runner starts them. */
  function inSteps(...steps) {
    afterAll(() => void (globalThis.Date = RealDate));
    for (const run of [...steps.keys()]) it(`run ${run + 1}`, () => steps.shift()());
  }

  describe('that a test left goes with the next test that uses fakeAsync, as under zone.js', () => {
    inSteps(
      () => expect((globalThis.Date = frozenDate() as DateConstructor).now()).toBe(5),
      () => expect(isFrozen()).toBe(true),
      () => useFakeAsync().then(() => expect(isFrozen()).toBe(true)),
      () => expect(isFrozen()).toBe(false),
    );
  });

  describe('from beforeAll stays', () => {
    beforeAll(() => void (globalThis.Date = frozenDate() as DateConstructor));
    inSteps(
      () => useFakeAsync().then(() => expect(isFrozen()).toBe(true)),
      () => expect(isFrozen()).toBe(true),
    );
  });
});
