import { Location } from '@angular/common';
import { HttpClient, httpResource, provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { Component, inject, InjectionToken, input } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { MatButton } from '@angular/material/button';
import { MatButtonHarness } from '@angular/material/button/testing';
import { Router, RouterLink, RouterOutlet, type Routes } from '@angular/router';
import { withComponentInputBinding, withRouterConfig } from '@angular/router';
import { map, NEVER, timer } from 'rxjs';
import { configureZonelessTesting, mockClock, provideZonelessTesting } from 'zoneless-testing';
import { settle, tickAsync } from 'zoneless-testing';
import { harnessLoader } from 'zoneless-testing/cdk';
import { PageObject } from 'zoneless-testing/page-object';
import { mountRoute } from 'zoneless-testing/router';
import { rejection, thrown } from '../../support/errors';
import { realDelay } from '../../support/time';

const SIGNED_IN = new InjectionToken('signed in', { factory: () => false });
const FAILURE = new Error('no such user');

@Component({
  selector: 'test-home',
  imports: [RouterLink, MatButton],
  template: '<a routerLink="/lazy">Read</a><button matButton routerLink="/users/2">Second</button>',
})
class Home {}

@Component({ selector: 'test-users', imports: [RouterOutlet], template: 'users <router-outlet />' })
class Users {}

@Component({ selector: 'test-user', template: '{{ id() }} {{ name() }}' })
class User {
  readonly id = input<string>();
  readonly name = input<string>();
}

@Component({ selector: 'test-feed', template: '{{ feed.isLoading() ? "loading" : "done" }}' })
class Feed {
  readonly feed = httpResource(() => '/feed');
}

@Component({ selector: 'test-forward', template: '' })
class Forward {
  ngOnInit() {
    void this.router.navigateByUrl('/users/7');
  }
  readonly router = inject(Router);
}

const later = <T>(ms: number, value: T) => timer(ms).pipe(map(() => value));

const routes: Routes = [
  { path: '', component: Home },
  { path: 'people', redirectTo: 'users/1' },
  {
    path: 'users',
    component: Users,
    children: [{ path: ':id', component: User, resolve: { name: () => later(20, 'Ada') } }],
  },
  { path: 'lazy', loadComponent: () => import('../page-object/lazy-view') },
  {
    path: 'admin',
    canActivate: [() => later(10, inject(SIGNED_IN) || inject(Router).parseUrl('/people'))],
    loadChildren: () => import('./admin').then(({ AdminModule }) => AdminModule),
  },
  { path: 'slow', loadComponent: () => later(60_000, Home) },
  { path: 'large', loadComponent: () => realDelay(20).then(() => Home) },
  { path: 'closed', component: Feed, canActivate: [() => false] },
  { path: 'feed', component: Feed },
  { path: 'forward', component: Forward },
  { path: 'fetched', component: User, resolve: { name: () => inject(HttpClient).get('/name') } },
  { path: 'broken', component: User, resolve: { name: () => Promise.reject(FAILURE) } },
  { path: 'missing', loadComponent: () => Promise.reject(FAILURE) },
  { path: 'stuck', component: User, canActivate: [() => NEVER] },
];

const open = (url: string, ...providers) =>
  mountRoute(routes, url, {
    features: [withComponentInputBinding()],
    providers: [
      provideZonelessTesting(),
      provideHttpClient(),
      provideHttpClientTesting(),
      ...providers,
    ],
  });

for (const clock of ['real', 'builtin', 'runner'] as const) {
  describe(`mountRoute, on the ${clock} clock,`, () => {
    beforeEach(() => void (clock === 'real' || mockClock({ driver: clock })));

    it('follows a redirect, runs a resolver and binds inputs', async () => {
      const { element, url, activated, navigate } = await open('/people');
      const user = activated(User);
      expect([url(), element.textContent]).toEqual(['/users/1', 'users 1 Ada']);

      await navigate('/users/2');
      expect(activated(User)).toBe(user);
      expect(activated(Users) instanceof Users).toBe(true);
      expect(element.textContent).toBe('users 2 Ada');
    });

    it('loads a lazy NgModule behind a guard, and a lazy component', async () => {
      const { element, navigate } = await open('/admin', { provide: SIGNED_IN, useValue: true });
      expect(element.textContent).toBe('admin');
      await navigate('/lazy');
      expect(element.textContent).toBe('Lazy');
    });

    it("follows a guard's redirect, and one that the page itself starts", async () => {
      const { url, navigate } = await open('/admin');
      expect(url()).toBe('/users/1');
      await navigate('/forward');
      expect(url()).toBe('/users/7');
    });

    it('serves page objects and harnesses', async () => {
      const { fixture, url, navigate } = await open('/');
      const page = new PageObject(fixture);
      await page.byRole('link', { name: 'Read' }).click();
      expect(page.byRole('heading').text()).toBe('Lazy');

      await navigate('/');
      await (await harnessLoader(fixture).getHarness(MatButtonHarness)).click();
      await tickAsync(50);
      expect(url()).toBe('/users/2');
    });

    it('lets the spec answer the request of a resolver', async () => {
      const opening = open('/fetched');
      await settle();
      TestBed.inject(HttpTestingController).expectOne('/name').flush('Grace');
      expect((await opening).activated(User).name()).toBe('Grace');
    });
  });
}

describe('mountRoute', () => {
  let undo: (() => void) | undefined;
  afterEach(() => undo?.());

  it('moves a fake clock only as far as the navigation needs', async () => {
    const clock = mockClock({ now: 0 });
    setInterval(() => {}, 1000);
    const { navigate } = await open('/people');
    expect(clock.now()).toBe(20);
    await navigate('/large');
    expect(clock.now()).toBe(20);
    await navigate('/slow');
    expect(clock.now()).toBe(60_020);
  });

  it('does not wait for what the page loads', async () => {
    expect((await open('/feed')).element.textContent).toBe('loading');
  });

  it('binds no input unless asked', async () => {
    expect((await mountRoute(routes, '/users/1')).activated(User).id()).toBeUndefined();
  });

  it('stays where it is when a guard refuses', async () => {
    const { url, navigate, activated } = await open('/');
    await navigate('/closed');
    expect(url()).toBe('/');
    expect(thrown(() => activated(Feed)).message).toContain(
      'activated() needs one Feed, but at "/" the outlets show Home.\nA guard may have refused',
    );
  });

  it("goes back, and leaves the page's own address alone", async () => {
    const address = location.href;
    const { url, navigate } = await open('/');
    await navigate('/feed');
    TestBed.inject(Location).back();
    await tickAsync(50);
    expect([url(), location.href]).toEqual(['/', address]);
  });

  it('rejects with the cause of a failure, and can go on', async () => {
    const { navigate, url } = await open('/');
    expect(await rejection(navigate('/broken'))).toBe(FAILURE);
    expect(await rejection(navigate('/missing'))).toBe(FAILURE);
    expect((await rejection(navigate('/nowhere'))).message).toContain('NG04002');
    await navigate('/feed');
    expect(url()).toBe('/feed');
  });

  it('rejects also where the router is told to resolve on an error', async () => {
    const features = [withRouterConfig({ resolveNavigationPromiseOnError: true })];
    expect(await rejection(mountRoute(routes, '/broken', { features }))).toBe(FAILURE);
  });

  it('says what a navigation that does not end is waiting for', async () => {
    const { navigate } = await open('/');
    undo = configureZonelessTesting({ timeout: 20 });
    expect((await rejection(navigate('/stuck'))).message).toContain(
      'navigate() gave up after 20 ms: the navigation to "/stuck" waits for a guard.',
    );
    const { message } = await rejection(navigate('/fetched'));
    expect(message).toContain('waits for a resolver.');
    expect(message).toContain('GET /name   not answered');
  });

  it('refuses bad arguments, and a TestBed that is instantiated', async () => {
    const failure = async (...args) =>
      (await rejection(mountRoute(...(args as [Routes, string])))).message;
    expect(await failure(routes)).toContain("needs a URL such as '/users/1', but got undefined.");
    expect(await failure(Home, '/')).toContain('needs an array of routes, but got the class Home.');
    expect(await failure(routes, '/', { stubs: [] })).toContain('has no option');
    await open('/');
    expect(await failure(routes, '/')).toContain('Call mountRoute() first and once');
  });
});
