import { fakeAsync, tick } from 'zoneless-testing';
import { here, rejection } from '../../support/errors';
import { realDelay } from '../../support/time';

describe('real work inside fakeAsync, however slow, turns no test green', () => {
  it('a real timer lets no fake one fire', async () => {
    const realTimeout = setTimeout;
    await fakeAsync(async () => {
      let isSaved = false;
      setTimeout(() => (isSaved = true), 60_000);
      await new Promise((resolve) => realTimeout(resolve, 650));
      await tick(100);
      expect(isSaved).toBe(false);
    })();
  });

  it('other work fails the test once its timers have been run for nothing', async () => {
    let [place, finishWork, wentOn] = ['', () => {}, false];
    const test = fakeAsync(async () => {
      // As if a request were answered in the very next task.
      place = (setTimeout(() => realDelay().then(finishWork), 60_000), here());
      setTimeout(() => {}, 70_000);
      await new Promise<void>((resolve) => (finishWork = resolve));
      wentOn = true;
    });
    const { message } = await rejection(test());
    expect(wentOn).toBe(false);
    expect(message).toMatch(/^This fakeAsync\(\) test awaited something for 500 ms of real time/);
    expect(message).toContain('The first was a timeout of 60000 ms, set at ');
    expect(message).toContain(place);
    expect(message).toContain('use mockClock(), which never moves by itself');
  });
});
