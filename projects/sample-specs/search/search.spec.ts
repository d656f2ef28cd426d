import { provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';
import { mockClock, mount, provideZonelessTesting, settle, tickAsync } from 'zoneless-testing';
import { PageObject } from 'zoneless-testing/page-object';
import { Search } from './search';

class SearchPage extends PageObject<Search> {
  readonly query = this.byLabel('Search');
  readonly status = this.byRole('status');
  readonly results = this.byRole('listitem');

  async search(text: string) {
    await this.query.fill(text);
    await tickAsync(300);
  }
}

describe('Search', () => {
  let page: SearchPage;
  let http: HttpTestingController;

  beforeEach(async () => {
    mockClock();
    const providers = [provideZonelessTesting(), provideHttpClient(), provideHttpClientTesting()];
    page = new SearchPage((await mount(Search, { providers })).fixture);
    http = TestBed.inject(HttpTestingController);
  });

  afterEach(() => http.verify());

  it('asks 300 ms after the last key', async () => {
    await page.query.type('pear'); // Actions never move the clock.

    await tickAsync(299);
    expect(http.match(() => true).length).toBe(0);

    await tickAsync(1);
    expect(http.match('/api/search?q=pear').length).toBe(1);
  });

  it('shows that it is searching, then the results', async () => {
    await page.search('pea');
    expect(page.status.text()).toBe('Searching');

    http.expectOne('/api/search?q=pea').flush(['peach', 'pear']);
    await settle();

    expect(page.status.text()).toBe('2 found');
    expect(page.results.texts()).toEqual(['peach', 'pear']);
  });

  it('shows a failure', async () => {
    await page.search('pea');

    http.expectOne('/api/search?q=pea').flush('', { status: 500, statusText: 'Server Error' });
    await settle();

    expect(page.status.text()).toBe('Search failed');
  });

  it('cancels a search that a newer one replaces', async () => {
    await page.search('pea');
    await page.search('plum');

    expect(http.match(() => true).map(({ cancelled }) => cancelled)).toEqual([true, false]);
  });
});
