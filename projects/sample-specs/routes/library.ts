import { Component, inject, Injectable, input, signal } from '@angular/core';
import { Router, RouterLink, type ActivatedRouteSnapshot, type Routes } from '@angular/router';
import { map, timer, type Observable } from 'rxjs';
import { Reviews } from './reviews';

@Injectable({ providedIn: 'root' })
export class Session {
  readonly isSignedIn = signal(false);
}

/** Stands for a server that takes two seconds. */
function findTitle(id: string): Observable<string> {
  return timer(2000).pipe(
    map(() => {
      if (id !== '1') throw new Error(`There is no book ${id}.`);
      return 'Emma';
    }),
  );
}

@Component({
  selector: 'app-shelf',
  imports: [RouterLink],
  template: '<h1>Books</h1><a routerLink="/books/1">Emma</a><a routerLink="/loans">Loans</a>',
})
export class Shelf {}

@Component({
  selector: 'app-book',
  imports: [Reviews],
  template: `
    <h1>{{ title() }}</h1>
    <section>
      @defer (on viewport) {
        <app-reviews [title]="title()" />
      } @placeholder {
        <p>Reviews</p>
      } @loading (minimum 300ms) {
        <p>Loading reviews</p>
      } @error {
        <p>The reviews did not load.</p>
      }
    </section>
  `,
})
export class Book {
  readonly title = input.required<string>();
}

@Component({ selector: 'app-sign-in', template: '<h1>Sign in</h1>' })
export class SignIn {}

export const routes: Routes = [
  { path: '', pathMatch: 'full', redirectTo: 'books' },
  { path: 'books', component: Shelf },
  {
    path: 'books/:id',
    component: Book,
    resolve: { title: (route: ActivatedRouteSnapshot) => findTitle(route.params['id']) },
  },
  {
    path: 'loans',
    canMatch: [() => inject(Session).isSignedIn() || inject(Router).parseUrl('/sign-in')],
    loadComponent: () => import('./loans'),
  },
  { path: 'sign-in', component: SignIn },
];
