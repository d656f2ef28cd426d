import { DataSource } from '@angular/cdk/collections';
import { HttpClient } from '@angular/common/http';
import { inject, signal } from '@angular/core';
import {
  debounceTime,
  map,
  merge,
  scan,
  startWith,
  Subject,
  switchMap,
  tap,
  type Observable,
} from 'rxjs';

/** Merges paging, sorting and filtering into one stream of requests. The newest wins. */
export class UserSource extends DataSource<string> {
  readonly page$ = new Subject<number>();
  readonly order$ = new Subject<string>();
  readonly filter$ = new Subject<string>();
  readonly loading = signal(true);
  readonly total = signal(0);
  readonly page = signal(0);
  private readonly http = inject(HttpClient);

  connect(): Observable<string[]> {
    return merge(
      this.page$.pipe(map((page) => ({ page }))),
      this.order$.pipe(map((order) => ({ order, page: 0 }))),
      this.filter$.pipe(
        debounceTime(250),
        map((filter) => ({ filter, page: 0 })),
      ),
    ).pipe(
      startWith({}),
      scan((query, change) => ({ ...query, ...change }), { page: 0, order: '', filter: '' }),
      switchMap((params) => {
        this.loading.set(true);
        this.page.set(params.page);
        return this.http.get<{ names: string[]; total: number }>('/api/users', { params });
      }),
      tap(({ total }) => {
        this.total.set(total);
        this.loading.set(false);
      }),
      map(({ names }) => names),
    );
  }

  disconnect(): void {
    // The table unsubscribes, which cancels any request.
  }
}
