import { PendingTasks } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { screen, waitFor } from '@testing-library/dom';
import { mockClock, whenStable } from 'zoneless-testing';
import 'zoneless-testing/testing-library';
import { stage } from '../../support/error-sources';
import { rejection } from '../../support/errors';
import { node } from '../../support/node';
import { realDelay, underEachClock } from '../../support/time';

const MINUTE = 60_000;
const PATIENT = { timeout: 5000 };

describe('real work under a fake clock', () => {
  // In a browser, the page's own server answers.
  let url = node ? '' : location.href;
  let server;
  beforeAll(async () => {
    if (!node) return;
    server = node.load('http').createServer((_, response) => {
      void realDelay(20).then(() => response.setHeader('Access-Control-Allow-Origin', '*').end());
    });
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    url = `http://127.0.0.1:${server.address().port}/`;
  });
  afterAll(() => {
    server?.close();
    server?.closeAllConnections();
  });

  const CLIENTS = {
    XMLHttpRequest: () =>
      new Promise((resolve) => {
        const request = new XMLHttpRequest();
        request.addEventListener('loadend', () => resolve(request.status));
        request.open('GET', url);
        request.send();
      }),
    // Jest's jsdom has none.
    ...('fetch' in globalThis && { fetch: () => fetch(url).then(({ status }) => status) }),
  };

  for (const [name, send] of Object.entries(CLIENTS)) {
    it(`findBy waits for the answer to ${name}, which leaves no timer on the clock`, async () => {
      const clock = mockClock();
      const { read } = stage().componentInstance;
      const heartbeat = setInterval(() => {}, 500);
      void send().then((status) => read.set(() => `status ${status}`));
      expect(await screen.findByText(/status 200/, {}, PATIENT)).toBeDefined();
      clearInterval(heartbeat);
      expect(clock.pending()).toEqual([]);
    });
  }

  underEachClock(() => {
    it('waitFor gives it real time after the fake time has run out', async () => {
      let [beats, isDone] = [0, false];
      const heartbeat = setInterval(() => beats++, 100);
      void realDelay(60).then(() => (isDone = true));
      await waitFor(() => (isDone ? 'done' : JSON.parse('{')));
      clearInterval(heartbeat);
      expect(beats).toBeLessThanOrEqual(10);
    });

    it('but that time fires no timer beyond the timeout', async () => {
      let rang = false;
      setTimeout(() => (rang = true), 101);
      await rejection(waitFor(() => rang || JSON.parse('{'), { timeout: 100 }));
      expect(rang).toBe(false);
    });

    it('findBy goes on to a fake timer that the real work sets', async () => {
      const { read } = stage().componentInstance;
      void realDelay(20).then(() => setTimeout(() => read.set(() => 'brewed'), 300));
      expect(await screen.findByText(/brewed/, {}, PATIENT)).toBeDefined();
    });

    it('whenStable lets it finish before a long jump', async () => {
      stage();
      let isSignedOut = false;
      setTimeout(() => (isSignedOut = true), 15 * MINUTE);
      void realDelay(10).then(TestBed.inject(PendingTasks).add());
      await whenStable();
      expect(isSignedOut).toBe(false);
    });

    it('whenStable does not run an interval for hours meanwhile', async () => {
      stage();
      let minutes = 0;
      const interval = setInterval(() => minutes++, MINUTE);
      void realDelay(10).then(TestBed.inject(PendingTasks).add());
      await whenStable();
      clearInterval(interval);
      expect(minutes).toBeLessThan(15);
    });

    it('whenStable still skips a long fake wait, whatever its timeout', async () => {
      const fixture = stage();
      setTimeout(TestBed.inject(PendingTasks).add(), 10 * MINUTE);
      await whenStable(fixture, { timeout: 600_000 });
      expect(fixture.isStable()).toBe(true);
    });
  });
});
