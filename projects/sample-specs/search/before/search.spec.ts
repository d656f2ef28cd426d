import { provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { provideZoneChangeDetection } from '@angular/core';
import { fakeAsync, TestBed, tick, type ComponentFixture } from '@angular/core/testing';
import { Search } from '../search';
import { search, type } from './helpers';

describe('Search', () => {
  let fixture: ComponentFixture<Search>;
  let http: HttpTestingController;
  const texts = (selector: string) =>
    Array.from<Element>(fixture.nativeElement.querySelectorAll(selector)).map(
      (each) => each.textContent,
    );

  beforeEach(() => {
    TestBed.configureTestingModule({
      providers: [provideZoneChangeDetection(), provideHttpClient(), provideHttpClientTesting()],
    });
    fixture = TestBed.createComponent(Search);
    http = TestBed.inject(HttpTestingController);
    fixture.detectChanges();
  });

  afterEach(() => http.verify());

  it('asks 300 ms after the last key', fakeAsync(() => {
    type(fixture, 'pear');

    tick(299);
    expect(http.match(() => true).length).toBe(0);

    tick(1);
    expect(http.match('/api/search?q=pear').length).toBe(1);
  }));

  it('shows that it is searching, then the results', fakeAsync(() => {
    search(fixture, 'pea');
    expect(texts('p')).toEqual(['Searching']);

    http.expectOne('/api/search?q=pea').flush(['peach', 'pear']);
    fixture.detectChanges();

    expect(texts('p')).toEqual(['2 found']);
    expect(texts('li')).toEqual(['peach', 'pear']);
  }));

  it('shows a failure', fakeAsync(() => {
    search(fixture, 'pea');

    http.expectOne('/api/search?q=pea').flush('', { status: 500, statusText: 'Server Error' });
    fixture.detectChanges();

    expect(texts('p')).toEqual(['Search failed']);
  }));

  it('cancels a search that a newer one replaces', fakeAsync(() => {
    search(fixture, 'pea');
    search(fixture, 'plum');

    expect(http.match(() => true).map(({ cancelled }) => cancelled)).toEqual([true, false]);
  }));
});
