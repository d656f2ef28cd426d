import { waitForAsync } from 'zoneless-testing';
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
