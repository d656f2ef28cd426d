import { HttpClient } from '@angular/common/http';
import { Component, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { FormControl, ReactiveFormsModule } from '@angular/forms';
import { catchError, debounceTime, map, of, startWith, switchMap } from 'rxjs';

@Component({
  selector: 'app-search',
  imports: [ReactiveFormsModule],
  template: `
    <label>Search <input [formControl]="query" /></label>
    <p role="status">{{ state()?.status }}</p>
    <ul>
      @for (result of state()?.results; track result) {
        <li>{{ result }}</li>
      }
    </ul>
  `,
})
export class Search {
  private readonly http = inject(HttpClient);
  protected readonly query = new FormControl('', { nonNullable: true });
  protected readonly state = toSignal(
    this.query.valueChanges.pipe(
      debounceTime(300),
      switchMap((q) =>
        this.http.get<string[]>('/api/search', { params: { q } }).pipe(
          map((results) => ({ status: `${results.length} found`, results })),
          catchError(() => of({ status: 'Search failed', results: [] })),
          startWith({ status: 'Searching', results: [] }),
        ),
      ),
    ),
  );
}
