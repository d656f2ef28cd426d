import { HttpClient, httpResource, provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { Component, PendingTasks, resource } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { Router } from '@angular/router';
import { mockClock, settle, whenStable } from 'zoneless-testing';
import { here, rejection, topOfStack } from '../../support/errors';
import { configureZoneless, textOf } from '../../support/testbed';
import { realDelay, underEachClock, withAndWithoutClock } from '../../support/time';

@Component({
  selector: 'test-users',
  template: `{{ users.isLoading() ? 'Loading' : users.value() }}`,
})
class Users {
  line = '';
  readonly users = ((this.line = here()), httpResource<string[]>(() => '/api/users?page=2'));
}

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const giveUp = async () => (await rejection(whenStable(undefined, { timeout: 20 }))).message;

describe('whenStable', () => {
  beforeEach(() => configureZoneless(provideHttpClient(), provideHttpClientTesting()));

  withAndWithoutClock(() => {
    it('resolves once an httpResource is answered, while settle shows it loading', async () => {
      const fixture = TestBed.createComponent(Users);
      await settle();
      expect(textOf(fixture)).toBe('Loading');

      TestBed.inject(HttpTestingController).expectOne('/api/users?page=2').flush(['Ada']);
      await whenStable(fixture);
      expect(textOf(fixture)).toBe('Ada');
    });

    it('names an unanswered httpResource once, with where it is declared', async () => {
      const fixture = TestBed.createComponent(Users);
      const [first, blocker, advice, ...rest] = (await giveUp()).split('\n');
      expect(first).toBe('whenStable() gave up after 20 ms. Angular is still waiting for:');
      expect(blocker).toContain(
        'GET /api/users?page=2   not answered; requested by the resource at',
      );
      expect(blocker).toContain(fixture.componentInstance.line);
      expect(advice).toBe(
        'Answer it with HttpTestingController, or call settle() to see the loading state.',
      );
      expect(rest).toEqual([
        'See node_modules/zoneless-testing/docs/failing-tests.md#whenstable-gave-up',
      ]);
    });

    it('waits for a task that needs real time', async () => {
      let done = false;
      TestBed.inject(PendingTasks).run(() => realDelay(15).then(() => (done = true)));
      await whenStable(undefined, { timeout: 20_000 });
      expect(done).toBe(true);
    });
  });

  underEachClock(() => {
    it('moves the clock as far as the tasks need, and no further', async () => {
      const log: string[] = [];
      setTimeout(() => log.push('on the way'), 30_000);
      setTimeout(() => log.push('beyond'), 90_001);
      TestBed.inject(PendingTasks).run(async () => {
        await sleep(60_000);
        await sleep(30_000);
        log.push('task');
      });
      await whenStable();
      expect(log).toEqual(['on the way', 'task']);
    });

    it('moves no time when nothing is pending', async () => {
      let fired = false;
      TestBed.inject(PendingTasks);
      setTimeout(() => (fired = true));
      await whenStable();
      expect(fired).toBe(false);
    });
  });

  it('names a request, a task, a resource and a timer, each with its line', async () => {
    mockClock();
    const loader = () => new Promise(() => {});
    const lines = [
      (TestBed.inject(HttpClient).post('/api/orders', {}).subscribe(), here()),
      (TestBed.inject(PendingTasks).add(), here()),
      (TestBed.runInInjectionContext(() => resource({ loader })), here()),
      (setInterval(() => {}, 500), here()),
    ];
    const report = (await giveUp()).split('\n');
    const labels = [
      'POST /api/orders   not answered; requested at',
      'a pending task   added at',
      'a resource   still loading; declared at',
      'an interval of 500 ms, set at',
    ];
    labels.forEach((label, i) =>
      expect(report.find((line) => line.includes(label))).toContain(lines[i]),
    );
  });

  it('names the line that started a navigation', async () => {
    const router = TestBed.inject(Router);
    router.resetConfig([{ path: 'a', canActivate: [() => new Promise(() => {})], children: [] }]);
    const line = (router.navigate(['a']).catch(() => {}), here());
    expect(await giveUp()).toMatch(new RegExp(`a pending task   added at .*${line}`));
  });

  it("gives up after a second by default, with the spec's line on top of the stack", async () => {
    TestBed.inject(PendingTasks).add();
    const [promise, line] = [whenStable(), here()];
    const error = await rejection(promise);
    expect(error.message).toContain('gave up after 1000 ms');
    expect(error.message).toContain('If it waits for a timer, call mockClock() first.');
    expect(topOfStack(error)).toBe(line);
  });

  it('refuses bad arguments', async () => {
    const messageFor = async (...args) => (await rejection(whenStable(...(args as [])))).message;
    expect(await messageFor({ timeout: 5 })).toContain(
      'whenStable(fixture, options) takes a fixture',
    );
    expect(await messageFor(undefined, { timeout: -1 })).toContain('but got -1');
    expect(await messageFor(undefined, { timout: 1 })).toContain('has no option "timout"');
  });
});
