import { TestBed } from '@angular/core/testing';
import { withComponentInputBinding } from '@angular/router';
import { mockClock, mount, showDeferred, tickAsync } from 'zoneless-testing';
import { PageObject } from 'zoneless-testing/page-object';
import { mountRoute } from 'zoneless-testing/router';
import { Book, routes, Session } from './library';

async function open(url: string) {
  const mounted = await mountRoute(routes, url, {
    features: [withComponentInputBinding()],
    // The page of a book defers on viewport, and jsdom has no IntersectionObserver.
    defer: 'manual',
  });
  return { ...mounted, page: new PageObject(mounted.fixture) };
}

describe('the routes of the library', () => {
  beforeEach(() => {
    mockClock();
  });

  it('start at the shelf', async () => {
    const { url, page } = await open('/');

    expect(url()).toBe('/books');
    expect(page.byRole('heading').text()).toBe('Books');
  });

  it('give a book its title from the resolver', async () => {
    // mountRoute moves the clock through the resolver's two seconds.
    const { activated } = await open('/books/1');

    expect(activated(Book).title()).toBe('Emma');
  });

  it('keep the shelf on show while a book loads', async () => {
    const { page } = await open('/books');

    // A click moves no time, so the test can look in between.
    await page.byRole('link', { name: 'Emma' }).click();
    expect(page.byRole('heading').text()).toBe('Books');

    await tickAsync(2000);
    expect(page.byRole('heading').text()).toBe('Emma');
  });

  it('fail for a book that does not exist', async () => {
    const error = await open('/books/9').catch((error) => error);

    expect(error.message).toBe('There is no book 9.');
  });

  it('load the loans for a reader who has signed in, and for no other', async () => {
    const { url, navigate, page } = await open('/loans');
    expect(url()).toBe('/sign-in');

    TestBed.inject(Session).isSignedIn.set(true);
    await navigate('/loans');

    expect(page.byRole('heading').text()).toBe('Your loans');
  });
});

describe('the reviews of a book', () => {
  async function mountBook() {
    const { fixture } = await mount(Book, { inputs: { title: 'Emma' }, defer: 'manual' });
    return { fixture, reviews: new PageObject(fixture).byCss('section') };
  }

  it('go from the placeholder through loading to the text', async () => {
    const { fixture, reviews } = await mountBook();
    expect(reviews.text()).toBe('Reviews');

    await showDeferred(fixture, 'loading');
    expect(reviews.text()).toBe('Loading reviews');

    await showDeferred(fixture, 'complete');
    expect(reviews.text()).toBe('Readers love Emma.');
  });

  it('say when they fail to load', async () => {
    const { fixture, reviews } = await mountBook();

    await showDeferred(fixture, 'error');

    expect(reviews.text()).toBe('The reviews did not load.');
  });
});
