import type { ComponentFixture } from '@angular/core/testing';
import { deferUntilDetectChanges, onSelfRenderingFixture } from '../angular/fixture-views';
import { MarkedTests } from './marked-tests';

const deferred = new MarkedTests<true>();

function deferIfMarked(fixture: ComponentFixture<unknown>): void {
  if (deferred.find()) deferUntilDetectChanges(fixture);
}

/**
 * Keeps each fixture from rendering until its first `detectChanges()`, as under zone.js. From then on it
 * is zoneless. With a title it applies to the test below it and to that test's hooks, and without one to
 * its `describe`.
 */
export function deferFirstRender(title?: string): void {
  deferred.add('deferFirstRender()', title, true);
  onSelfRenderingFixture(deferIfMarked);
}
