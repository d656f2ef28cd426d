import { provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';
import { MatPaginatorHarness } from '@angular/material/paginator/testing';
import { MatSortHeaderHarness } from '@angular/material/sort/testing';
import { mockClock, mount, provideZonelessTesting, settle, tickAsync } from 'zoneless-testing';
import { harnessLoader } from 'zoneless-testing/cdk';
import { PageObject } from 'zoneless-testing/page-object';
import { UserTable } from './user-table';

describe('UserTable', () => {
  let page: PageObject<UserTable>;
  let paginator: MatPaginatorHarness;
  let header: MatSortHeaderHarness;

  const request = (query: string) =>
    TestBed.inject(HttpTestingController).expectOne(`/api/users?${query}`);
  const names = () => page.byCss('td').texts();

  async function answer(query: string, names: string[], total = 5) {
    request(query).flush({ names, total });
    await settle();
  }

  beforeEach(async () => {
    mockClock();
    const providers = [provideZonelessTesting(), provideHttpClient(), provideHttpClientTesting()];
    const { fixture } = await mount(UserTable, { providers });
    page = new PageObject(fixture);
    paginator = await harnessLoader(fixture).getHarness(MatPaginatorHarness);
    header = await harnessLoader(fixture).getHarness(MatSortHeaderHarness);
  });

  afterEach(() => TestBed.inject(HttpTestingController).verify());

  it('loads page by page', async () => {
    expect(page.byTestId('state').text()).toBe('Loading');
    await answer('page=0&order=&filter=', ['Ada', 'Bo']);
    expect(names()).toEqual(['Ada', 'Bo']);

    await paginator.goToNextPage();
    expect(page.byTestId('state').text()).toBe('Loading');
    await answer('page=1&order=&filter=', ['Cy', 'Di']);
    expect(names()).toEqual(['Cy', 'Di']);
  });

  it('drops the request for a page when the order changes', async () => {
    await answer('page=0&order=&filter=', ['Bo', 'Ada']);

    await paginator.goToNextPage();
    await header.click();
    await answer('page=0&order=asc&filter=', ['Ada', 'Bo']);

    expect(request('page=1&order=&filter=').cancelled).toBe(true);
    expect(names()).toEqual(['Ada', 'Bo']);
    expect(await paginator.getRangeLabel()).toBe('1 – 2 of 5');
  });

  it('says when a filter matches nobody', async () => {
    await answer('page=0&order=&filter=', ['Ada', 'Bo']);

    await page.byLabel('Filter').type('zed');
    await tickAsync(250);
    await answer('page=0&order=&filter=zed', [], 0);

    expect(names()).toEqual([]);
    expect(page.byTestId('state').text()).toBe('No users');
  });
});
