import type { RootView } from '../angular/exhaustive-check';
import { hookRenders } from '../angular/render-hooks';
import { captureOrigin } from '../clock/origin';
import { isRecording } from '../scope/records';
import { asStep, observeSteps } from '../scope/steps';
import { findFields } from './find-fields';
import { noteAskedRender, recordRenders } from './record-renders';
import { recordStaleViews, recordUnrenderedChanges } from './record-stale-views';
import { describeStaleViews } from './report';
import { listStaleBindings } from './stale-bindings';
import { updateHistory, currentHistory, momentNow, TIMELINE } from './timeline';

const ORIGIN_DEPTH = 8;

let isTracing = false;

/** Adds the report to Angular's own error, which keeps its class, code and first line. */
function explain(root: RootView, error: Error): void {
  const history = updateHistory([root]);
  if (!history) return;
  // A change that an earlier render passed over without an error cannot be this one's cause.
  const changes = history.list().filter(({ isRendered }) => !isRendered);
  // The views that Angular checked, and no others: a check updates the rows of a `@for` block.
  const stale = findFields(listStaleBindings(root, [], false), changes);
  if (!stale.length) return;
  const moment = momentNow();
  const call =
    'during' in moment
      ? [moment.during, moment.within].find((step) => step && 'name' in step)
      : undefined;
  recordStaleViews(stale, call?.origin);
  const { message, stack } = error;
  error.message = `${message}\n\n${describeStaleViews(stale)}`;
  error.stack = stack?.replace(message, () => error.message);
}

/** From now on, notes when the fields that templates read change, and explains each NG0100. */
export function traceStaleViews(): void {
  if (isTracing) return;
  isTracing = true;
  observeSteps(TIMELINE);
  recordRenders();
  hookRenders({
    aroundDetectChanges(run, entry, fixture) {
      noteAskedRender(fixture);
      const history = currentHistory();
      // A harness gets here through many frames of its own.
      const depth = isRecording() ? undefined : ORIGIN_DEPTH;
      const origin = history?.hasBudget && captureOrigin(entry, depth);
      asStep(origin ? { name: 'detectChanges()', origin } : undefined, run);
      if (origin && isRecording()) recordUnrenderedChanges(history, origin);
    },
    rendered: (root) => updateHistory([root])?.noteRender(),
    failed(root, error) {
      try {
        explain(root, error);
      } catch {
        // A failure to explain NG0100 must not replace it.
      }
    },
  });
}
