import { InjectionToken, NgZone, provideEnvironmentInitializer, inject } from '@angular/core';
import { getTestBed } from '@angular/core/testing';
import { liveInjector } from './application';
import { requireMembers } from './private-api-error';
import { privateExport } from './private-exports';
import { provideZoneOfTestBed } from './zone-providers';

interface Compiler {
  providers: unknown[];
  finalize(): unknown;
}

const LEGACY_RENDERING = new InjectionToken<boolean>('legacy rendering');

/** Whether the TestBed has zone change detection on a stand-in for `NgZone`. */
export function hasLegacyRendering(): boolean {
  return liveInjector()?.get(LEGACY_RENDERING, false) ?? false;
}

/**
 * Without zone.js, Angular 20 would not render for a signal that is written outside the zone.
 * https://github.com/angular/angular/blob/20.0.0/packages/core/src/change_detection/scheduling/zoneless_scheduling_impl.ts
 */
function enableScheduler(): void {
  const scheduler = inject(privateExport('ɵChangeDetectionScheduler', 'legacyRendering()'));
  if ('disableScheduling' in scheduler) scheduler.disableScheduling = false;
}

/**
 * Gives the TestBed that is being configured zone change detection on the given `NgZone`. That wins over
 * any zoneless provider, but not over an `NgZone` that the spec provides by itself.
 */
export function useLegacyRendering(createNgZone: () => NgZone): void {
  const { _compiler: compiler } = getTestBed() as unknown as { _compiler: Compiler };
  requireMembers(compiler, 'TestBedCompiler', ['providers', 'finalize']);
  const { finalize } = compiler;
  compiler.finalize = () => {
    const ownZones = compiler.providers
      .flat(Infinity)
      .filter((provider) => Object(provider).provide === NgZone);
    compiler.providers.push(
      provideZoneOfTestBed(),
      { provide: LEGACY_RENDERING, useValue: true },
      { provide: NgZone, useFactory: createNgZone },
      provideEnvironmentInitializer(enableScheduler),
      ownZones,
    );
    return finalize.call(compiler);
  };
}
