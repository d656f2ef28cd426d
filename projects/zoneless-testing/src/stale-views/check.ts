import { rootViews } from '../angular/exhaustive-check';
import { hasLegacyRendering } from '../angular/legacy-test-bed';
import { describeOrigin, errorAt, type Origin } from '../clock/origin';
import { currentApplication } from '../waiting/turn';
import { staleViewsIn } from './find-stale-views';
import { recordStaleViews } from './record-stale-views';
import { describeStaleViews } from './report';
import { updateHistory, STALE_VIEWS } from './timeline';

/** Ends a wait: fails it or warns if a view is stale, as `provideZonelessTesting` has set. */
export function checkStaleViews({ name, origin }: { name: string; origin: Origin }): void {
  const application = currentApplication();
  const settings = application?.injector.get(STALE_VIEWS, null);
  // The check clears Angular's marks on views, so it would swallow a render that is still due.
  // https://github.com/angular/angular/blob/v22.3.4/packages/core/src/render3/instructions/change_detection.ts
  if (!settings || settings.mode === 'off' || application!.needsRender) return;
  if (hasLegacyRendering()) return;
  const stale = staleViewsIn(rootViews(application!.injector));
  if (!stale.length) return updateHistory()?.clear();

  recordStaleViews(stale, origin);
  const report = describeStaleViews(stale);
  const message = `${name} at ${describeOrigin(origin)} found a stale view.\n${report}`;
  if (settings.mode === 'fail') throw errorAt(origin, message);
  if (!settings.warned.has(report)) console.warn(message);
  settings.warned.add(report);
}
