import type { ComponentFixture } from '@angular/core/testing';
import { _internals } from 'zoneless-testing';
import { Locator, queryOf, Scope } from './locator';
import { Query } from './query';

const assertFixture: typeof _internals.assertFixture = _internals.assertFixture;

function startAt(source: unknown): Query {
  if (source instanceof Locator) return queryOf(source);
  assertFixture(source, 'A PageObject');
  return new Query(source, 'fixture');
}

/**
 * Finds and uses the elements of a fixture. Extend it with a locator for each, or use it as it is.
 *
 * @example
 * class SearchPage extends PageObject<Search> {
 *   readonly box = this.byRole('searchbox');
 *   readonly results = this.byRole('listitem');
 * }
 */
export class PageObject<C = unknown> extends Scope {
  /** The fixture; for a page object of a part, that of the whole. */
  readonly fixture: ComponentFixture<C>;
  /** The fixture's element, or the part that the page object was given. */
  readonly root: Locator;

  /** @param source A fixture from `mount`, TestBed or `render`; or a locator, for a part of a page. */
  constructor(source: ComponentFixture<C> | Locator) {
    super(startAt(source));
    this.fixture = queryOf(this).fixture as ComponentFixture<C>;
    this.root = new Locator(queryOf(this));
  }

  /** The whole document, for what Angular renders outside the fixture: dialogs, menus, snack bars. */
  inDocument(): Locator {
    return new Locator(new Query(this.fixture, 'document'));
  }
}
