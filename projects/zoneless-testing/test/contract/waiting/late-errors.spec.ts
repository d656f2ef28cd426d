import { HttpBackend, HttpClient, provideHttpClient } from '@angular/common/http';
import { TestBed } from '@angular/core/testing';
import { from, map } from 'rxjs';
import { configureZoneless } from '../../support/testbed';
import { realDelay } from '../../support/time';

describe("the migration's wait for the errors that zone.js swallows", () => {
  it('lasts until a slow request has failed', async () => {
    const fail = () => {
      throw new Error('offline');
    };
    const backend = { handle: () => from(realDelay(300)).pipe(map(fail)) };
    configureZoneless();
    TestBed.configureTestingModule({
      providers: [provideHttpClient(), { provide: HttpBackend, useValue: backend }],
    });
    const errors: string[] = [];
    TestBed.inject(HttpClient)
      .get('/users')
      .subscribe({ error: ({ message }) => errors.push(message) });

    await Reflect.get(globalThis, '__zonelessTestingWaitForErrors')();
    expect(errors).toEqual(['offline']);
  });
});
