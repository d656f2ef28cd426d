import { assertFixture } from '../inputs/fixtures';
import { findStaleViews } from '../stale-views/find-stale-views';
import { describeStaleViews } from '../stale-views/report';
import type { Verdict } from './verdict';

/** Passes if every view of the fixture shows what its component holds. */
export function toHaveNoStaleViews(fixture: unknown): Verdict {
  assertFixture(fixture, 'toHaveNoStaleViews()');
  const stale = findStaleViews(fixture);
  return {
    pass: stale.length === 0,
    message: stale.length
      ? `Expected no stale view, but ${describeStaleViews(stale)}`
      : 'Expected a stale view, but every view shows what its component holds.',
  };
}
