import { requireMembers } from './private-api-error';

/** A fixture from `TestBed`, `mount` or Angular Testing Library. */
export interface Fixture {
  detectChanges(): void;
  whenStable(): Promise<unknown>;
}

/** Whether `value` can be a fixture. */
export function isFixture(value: unknown): value is Fixture {
  const candidate = value as Partial<Fixture> | null | undefined;
  return (
    typeof candidate?.detectChanges === 'function' && typeof candidate.whenStable === 'function'
  );
}

interface FixtureInternals {
  readonly autoDetect?: boolean;
  readonly zonelessEnabled?: boolean;
  readonly changeDetectorRef: { detectChanges(): void };
}

/** Whether a fixture was destroyed, by the spec or at the end of its test. */
export function isDestroyed(fixture: object): boolean {
  requireMembers(fixture, 'ComponentFixture', ['_isDestroyed']);
  return Reflect.get(fixture, '_isDestroyed') === true;
}

/** Renders a fixture that Angular does not render by itself, and tells whether this is one. */
export function renderIfManual(fixture: Fixture): boolean {
  requireMembers(fixture, 'ComponentFixture', ['autoDetect', 'zonelessEnabled']);
  const { autoDetect, zonelessEnabled, changeDetectorRef } = fixture as unknown as FixtureInternals;
  if (isDestroyed(fixture) || autoDetect) return false;
  // A zoneless fixture's own detectChanges() skips a view that nothing has marked, even a new one.
  // https://github.com/angular/angular/blob/v22.3.4/packages/core/testing/src/fixture.ts
  (zonelessEnabled ? changeDetectorRef : fixture).detectChanges();
  return true;
}
