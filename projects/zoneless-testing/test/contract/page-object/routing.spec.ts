import { provideLocationMocks } from '@angular/common/testing';
import { Component } from '@angular/core';
import { provideRouter, RouterLink, RouterOutlet, type Route } from '@angular/router';
import { NEVER } from 'rxjs';
import { mount } from 'zoneless-testing';
import { PageObject } from 'zoneless-testing/page-object';
import { rejection } from '../../support/errors';
import { configureZoneless } from '../../support/testbed';
import { realDelay, withAndWithoutClock } from '../../support/time';

@Component({ selector: 'test-eager-view', template: '<h1>Eager</h1>' })
class EagerView {}

async function linkTo(route: Route) {
  configureZoneless(provideRouter([{ path: 'next', ...route }]), provideLocationMocks());
  const { fixture } = await mount('<a routerLink="/next">Next</a><router-outlet />', {
    imports: [RouterLink, RouterOutlet],
  });
  const page = new PageObject(fixture);
  return { link: page.byRole('link'), heading: page.byRole('heading') };
}

describe('a click on a router link', () => {
  const slowly = () => realDelay(15).then(() => import('./lazy-view'));
  const routes: [string, Route, string][] = [
    ['an eager route', { component: EagerView }, 'Eager'],
    ['an imported component', { loadComponent: () => import('./lazy-view') }, 'Lazy'],
    [
      'slow children with a slow component',
      { loadChildren: () => slowly().then(() => [{ path: '', loadComponent: slowly }]) },
      'Lazy',
    ],
  ];

  withAndWithoutClock(() => {
    for (const [name, route, text] of routes) {
      it(`renders ${name}`, async () => {
        const { link, heading } = await linkTo(route);
        await link.click();
        expect(heading.text()).toBe(text);
      });
    }
  });

  it('does not wait for a resolver, whose request the test has to answer', async () => {
    const { link, heading } = await linkTo({ component: EagerView, resolve: { a: () => NEVER } });
    await link.click();
    expect(heading.exists()).toBe(false);
  });

  it('rejects with the error of a route that fails to load', async () => {
    const failure = new Error('no such chunk');
    const { link } = await linkTo({
      loadComponent: () => realDelay(5).then(() => Promise.reject(failure)),
    });
    expect(await rejection(link.click())).toBe(failure);
  });

  it('names a route that never loads', async () => {
    const { link } = await linkTo({ loadComponent: () => NEVER });
    expect((await rejection(link.click())).message).toContain(
      'click() gave up after 4000 ms: the lazy route "next" has not loaded.',
    );
  }, 15_000);
});
