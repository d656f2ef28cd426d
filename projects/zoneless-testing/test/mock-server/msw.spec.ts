import { HttpClient, provideHttpClient, withFetch } from '@angular/common/http';
import { TestBed } from '@angular/core/testing';
import { screen } from '@testing-library/dom';
import { http, HttpResponse } from 'msw';
import { setupServer } from 'msw/node';
import { mockClock, whenStable } from 'zoneless-testing';
import 'zoneless-testing/testing-library';
import { stage } from '../support/error-sources';
import { realDelay } from '../support/time';

// Vitest alone: MSW needs Node's fetch, which neither a browser nor Jest's jsdom has.

const ADDRESS = 'http://127.0.0.1/letters';

describe('MSW under a mock clock', () => {
  const server = setupServer(
    http.get(ADDRESS, () => realDelay(30).then(() => HttpResponse.json('3 letters'))),
  );
  beforeAll(() => server.listen());
  afterAll(() => server.close());

  function load() {
    const fixture = stage(undefined, [provideHttpClient(withFetch())]);
    TestBed.inject(HttpClient)
      .get(ADDRESS)
      .subscribe((text) => fixture.componentInstance.read.set(() => text));
    return fixture;
  }

  for (const driver of ['builtin', 'runner'] as const) {
    it(`answers findBy beside a heartbeat, with the ${driver} driver`, async () => {
      mockClock({ driver });
      setInterval(() => {}, 500);
      load();
      expect(await screen.findByText(/3 letters/, {}, { timeout: 5000 })).toBeDefined();
    });

    it(`answers whenStable, with the ${driver} driver`, async () => {
      mockClock({ driver });
      const fixture = load();
      await whenStable(fixture, { timeout: 5000 });
      expect(fixture.nativeElement.textContent).toContain('3 letters');
    });
  }
});
