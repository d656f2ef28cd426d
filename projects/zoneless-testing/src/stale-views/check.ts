import { InjectionToken } from '@angular/core';
import { rootViews } from '../angular/exhaustive-check';
import { describeOrigin, errorAt, type Origin } from '../clock/origin';
import { currentApplication } from '../waiting/turn';
import { describeStaleViews, staleViewsIn } from './find-stale-views';

/** What a wait does about a view that shows an outdated value. */
export type StaleViewsMode = 'fail' | 'warn' | 'off';

/** One TestBed's mode, and what it has warned of. */
export const STALE_VIEWS = new InjectionToken<{ mode: StaleViewsMode; warned: Set<string> }>(
  'stale views',
);

/** Ends a wait: fails it or warns if a view is stale, as `provideZonelessTesting` has set. */
export function checkStaleViews({ name, origin }: { name: string; origin: Origin }): void {
  const application = currentApplication();
  const settings = application?.injector.get(STALE_VIEWS, null);
  // The check clears Angular's marks on views, so it would swallow a render that is still due.
  if (!settings || settings.mode === 'off' || application!.needsRender) return;
  const stale = staleViewsIn(rootViews(application!.injector));
  if (!stale.length) return;

  const report = describeStaleViews(stale);
  const message = `${name} at ${describeOrigin(origin)} found a stale view. ${report}`;
  if (settings.mode === 'fail') throw errorAt(origin, message);
  if (!settings.warned.has(report)) console.warn(message);
  settings.warned.add(report);
}
