import { TestbedHarnessEnvironment } from '@angular/cdk/testing/testbed';
import { NgZone } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { ComponentHarness } from '@angular/cdk/testing';
import { delay, of } from 'rxjs';
import { fakeAsync, trackTimers, whenStable } from 'zoneless-testing';
import { stage } from '../../support/error-sources';
import { here, rejection } from '../../support/errors';
import { realDelay, runnerTimers } from '../../support/time';

class ButtonHarness extends ComponentHarness {
  static hostSelector = 'button';
  async press() {
    await (await this.host()).click();
  }
}

describe('trackTimers', () => {
  beforeEach(() => trackTimers());

  for (const [name, wait] of Object.entries({
    'fixture.whenStable()': (fixture) => fixture.whenStable(),
    'whenStable()': () => whenStable(),
  })) {
    it(`makes ${name} wait for a chain of timers`, async () => {
      const fixture = stage();
      let rang = false;
      setTimeout(
        () =>
          of(1)
            .pipe(delay(10))
            .subscribe(() => (rang = true)),
        10,
      );
      await wait(fixture);
      expect(rang).toBe(true);
    });
  }

  it('leaves no gap between timers that promises chain', async () => {
    const sleep = () => new Promise((resolve) => setTimeout(resolve, 2));
    let rang = false;
    await stage(async () => (await sleep(), await sleep(), (rang = true))).whenStable();
    expect(rang).toBe(true);
  });

  const press = async () => {
    const fixture = stage();
    let rang = false;
    fixture.componentInstance.act = () => setTimeout(() => (rang = true), 30);
    await (await TestbedHarnessEnvironment.loader(fixture).getHarness(ButtonHarness)).press();
    return rang;
  };

  it("makes a harness wait for its action's timer", async () => expect(await press()).toBe(true));

  it('makes a harness flush a fake clock when asked to', fakeAsync(async () => {
    expect(await press()).toBe(false);
    trackTimers({ flush: true });
    expect(await press()).toBe(true);
  }));

  it('leaves out cleared timers, and those set outside Angular or before the TestBed', async () => {
    const timers = [setTimeout(() => {}, 60_000)];
    const fixture = stage();
    clearTimeout(setTimeout(() => {}, 60_000));
    await new Promise<void>((resolve) =>
      TestBed.inject(NgZone).runOutsideAngular(() =>
        setTimeout(() => (timers.push(setTimeout(() => {}, 60_000)), resolve())),
      ),
    );
    await realDelay(5);
    await whenStable();
    expect(fixture.isStable()).toBe(true);
    timers.forEach((timer) => clearTimeout(timer));
  });

  it('names a timer that keeps whenStable waiting', async () => {
    stage();
    const [interval, place] = [setInterval(() => {}, 7), here()];
    const { message } = await rejection(whenStable(undefined, { timeout: 30 }));
    clearInterval(interval);
    expect(message).toContain('an interval of 7 ms, set at ');
    expect(message).toContain(place);
  });

  it("leaves the runner's clock free to be installed", () => {
    let rang = false;
    runnerTimers.install();
    setTimeout(() => (rang = true), 50);
    runnerTimers.advance(50);
    runnerTimers.uninstall();
    expect(rang).toBe(true);
  });
});

it('without trackTimers, whenStable waits for no timer', async () => {
  const fixture = stage();
  const timer = setTimeout(() => {}, 60_000);
  await whenStable();
  clearTimeout(timer);
  expect(fixture.isStable()).toBe(true);
});
