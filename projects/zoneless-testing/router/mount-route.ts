import type { EnvironmentProviders, Provider, Type } from '@angular/core';
import { TestBed, type ComponentFixture } from '@angular/core/testing';
import { provideRouter, Router, RouterOutlet } from '@angular/router';
import type { RouterFeatures, Routes } from '@angular/router';
import { _internals } from 'zoneless-testing';
import { navigateNow } from './navigation';

const {
  checkOptions,
  describeValue,
  errorAt,
  isDirectiveType,
  isTestBedOpen,
  mountNow,
  nameOf,
  trackWait,
} = _internals;
const assertFixture: typeof _internals.assertFixture = _internals.assertFixture;

/** Options of `mountRoute`. */
export interface MountRouteOptions {
  /** Added to TestBed, which must not be instantiated yet. */
  providers?: readonly (Provider | EnvironmentProviders)[];
  /** Those of `provideRouter`, such as `withComponentInputBinding()`. */
  features?: readonly RouterFeatures[];
  /** `'manual'` keeps `@defer` blocks at their placeholder until `showDeferred`. */
  defer?: 'play' | 'manual';
}

/** A router outlet whose first navigation has ended. */
export interface MountedRoute {
  /** For page objects and harnesses. */
  readonly fixture: ComponentFixture<unknown>;
  /** The element around the outlet and what it shows. */
  readonly element: HTMLElement;
  /** The router's URL, after any redirect. */
  url(this: void): string;
  /** The component that an outlet shows now, at any depth. Throws unless there is exactly one. */
  activated<C>(this: void, component: Type<C>): C;
  /** Navigates as `mountRoute` does. */
  navigate(this: void, url: string): Promise<void>;
}

function checkUrl(url: unknown, caller: string): void {
  if (typeof url === 'string') return;
  throw new TypeError(`${caller} needs a URL such as '/users/1', but got ${describeValue(url)}.`);
}

function checkArguments(routes: unknown, url: unknown, options: MountRouteOptions): void {
  checkUrl(url, 'mountRoute(routes, url)');
  checkOptions(options, ['providers', 'features', 'defer'], 'mountRoute()');
  const { providers = [], features = [] } = options;
  for (const [name, list] of Object.entries({ routes, providers, features })) {
    if (Array.isArray(list)) continue;
    throw new TypeError(`mountRoute() needs an array of ${name}, but got ${describeValue(list)}.`);
  }
}

function findActivated<C>(fixture: ComponentFixture<unknown>, url: string, type: Type<C>): C {
  assertFixture(fixture, 'activated()');
  if (!isDirectiveType(type as unknown)) {
    throw new TypeError(`activated() needs a component class, but got ${describeValue(type)}.`);
  }
  const shown = fixture.debugElement
    .queryAllNodes((node) => node.providerTokens.includes(RouterOutlet))
    .map((node) => node.injector.get(RouterOutlet))
    .flatMap((outlet) => (outlet.isActivated ? [outlet.component] : []));
  const found = shown.filter((component) => component instanceof type);
  if (found.length === 1) return found[0] as C;
  const names = shown.map((component) => nameOf(component.constructor as Type<unknown>));
  throw new Error(
    `activated() needs one ${nameOf(type)}, but at "${url}" the outlets show ${names.join(', ') || 'nothing'}.` +
      (found.length ? '' : '\nA guard may have refused or redirected the navigation.'),
  );
}

/**
 * Renders an outlet with the real router, navigates to `url`, and settles. It waits for guards,
 * resolvers, redirects and lazy routes, and moves a fake clock as far as those need. It does not wait
 * for what the page then loads. A navigation that fails rejects with its cause; a guard's refusal is
 * no failure.
 *
 * @example
 * const { element, url, navigate } = await mountRoute(routes, '/users/1');
 */
export function mountRoute(
  routes: Routes,
  url: string,
  options: MountRouteOptions = {},
): Promise<MountedRoute> {
  return trackWait('mountRoute()', mountRoute, async (wait) => {
    checkArguments(routes, url, options);
    if (!isTestBedOpen()) {
      throw errorAt(
        wait.origin,
        'mountRoute() cannot add the router: TestBed is already instantiated, by TestBed.inject() or ' +
          'an earlier fixture.\nCall mountRoute() first and once, and then navigate().',
      );
    }
    const { fixture, element } = await mountNow('<router-outlet />', {
      imports: [RouterOutlet],
      defer: options.defer,
      providers: [provideRouter(routes, ...(options.features ?? [])), ...(options.providers ?? [])],
    });
    const router = TestBed.inject(Router);
    // An application does this as it starts. Without it, going back would not navigate.
    router.setUpLocationChangeListener();
    await navigateNow(wait, fixture, router, url);

    const navigate = (next: string): Promise<void> =>
      trackWait('navigate()', navigate, (wait) => {
        checkUrl(next, 'navigate()');
        assertFixture(fixture, 'navigate()');
        return navigateNow(wait, fixture, router, next);
      });
    return {
      fixture,
      element,
      navigate,
      url: () => router.url,
      activated: (component) => findActivated(fixture, router.url, component),
    };
  });
}
