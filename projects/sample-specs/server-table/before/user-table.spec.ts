import { provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { fakeAsync, flush, TestBed, tick, type ComponentFixture } from '@angular/core/testing';
import { UserTable } from '../user-table';

describe('UserTable', () => {
  let fixture: ComponentFixture<UserTable>;

  const request = (query: string) =>
    TestBed.inject(HttpTestingController).expectOne(`/api/users?${query}`);
  const texts = (selector: string) =>
    Array.from<Element>(fixture.nativeElement.querySelectorAll(selector)).map((each) =>
      each.textContent!.trim(),
    );

  function answer(query: string, names: string[], total = 5) {
    request(query).flush({ names, total });
    flush();
    fixture.detectChanges();
  }

  function click(selector: string) {
    fixture.nativeElement.querySelector(selector).click();
    fixture.detectChanges();
  }

  beforeEach(() => {
    TestBed.configureTestingModule({
      providers: [provideHttpClient(), provideHttpClientTesting()],
    });
    fixture = TestBed.createComponent(UserTable);
    fixture.detectChanges();
  });

  afterEach(() => TestBed.inject(HttpTestingController).verify());

  it('loads page by page', fakeAsync(() => {
    expect(texts('p')).toEqual(['Loading']);
    answer('page=0&order=&filter=', ['Ada', 'Bo']);
    expect(texts('td')).toEqual(['Ada', 'Bo']);

    click('.mat-mdc-paginator-navigation-next');
    expect(texts('p')).toEqual(['Loading']);
    answer('page=1&order=&filter=', ['Cy', 'Di']);
    expect(texts('td')).toEqual(['Cy', 'Di']);
  }));

  it('drops the request for a page when the order changes', fakeAsync(() => {
    answer('page=0&order=&filter=', ['Bo', 'Ada']);

    click('.mat-mdc-paginator-navigation-next');
    click('th');
    answer('page=0&order=asc&filter=', ['Ada', 'Bo']);

    expect(request('page=1&order=&filter=').cancelled).toBe(true);
    expect(texts('td')).toEqual(['Ada', 'Bo']);
    expect(texts('.mat-mdc-paginator-range-label')).toEqual(['1 – 2 of 5']);
  }));

  it('says when a filter matches nobody', fakeAsync(() => {
    answer('page=0&order=&filter=', ['Ada', 'Bo']);

    const input = fixture.nativeElement.querySelector('input');
    input.value = 'zed';
    input.dispatchEvent(new Event('input'));
    tick(250);
    answer('page=0&order=&filter=zed', [], 0);

    expect(texts('td')).toEqual([]);
    expect(texts('p')).toEqual(['No users']);
  }));
});
