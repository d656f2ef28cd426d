import { InjectionToken, type Injector } from '@angular/core';
import { liveInjector } from '../angular/application';
import type { RootView } from '../angular/exhaustive-check';
import { isZoneless } from '../angular/render-hooks';
import { removeItem } from '../scope/lists';
import { currentScope } from '../scope/scopes';
import type { Step, StepObserver } from '../scope/steps';
import type { TestScope } from '../scope/test-scope';
import { History, type Moment } from './history';
import { isTracingWrites } from './traced-fields';
import { noteTestCode } from './writer';

/** What a wait does about a view that shows an outdated value. */
export type StaleViewsMode = 'fail' | 'warn' | 'off';

/** One TestBed's mode, and what it has warned of. */
export const STALE_VIEWS = new InjectionToken<{ mode: StaleViewsMode; warned: Set<string> }>(
  'stale views',
);

/** Where one test is: the steps that are under way, innermost last, and the call that last ended. */
interface Position {
  readonly open: Step[];
  last?: Step;
}

const positions = new WeakMap<TestScope, Position>();
const histories = new WeakMap<Injector, History | null>();

function position(): Position {
  const scope = currentScope();
  let known = positions.get(scope);
  if (!known) positions.set(scope, (known = { open: [] }));
  return known;
}

/** The history of the current TestBed. One with zone change detection, or with `'off'`, has none. */
export function currentHistory(): History | undefined {
  try {
    const injector = liveInjector();
    if (!injector) return undefined;
    let history = histories.get(injector);
    if (history === undefined) {
      const isKept = isZoneless(injector) && injector.get(STALE_VIEWS, null)?.mode !== 'off';
      histories.set(injector, (history = isKept ? new History(injector, isTracingWrites()) : null));
    }
    return history ?? undefined;
  } catch {
    // A history only serves reports. If TestBed is broken, the wait itself says so.
    return undefined;
  }
}

/** Where the test has been since the last boundary. `next` is the step that is about to begin. */
export function momentNow(next?: Step): Moment {
  const { open, last } = position();
  const during = open.at(-1);
  return during ? { during, within: open.at(-2) } : { after: last, before: next };
}

/** Brings the history up to now, for these roots or for all that the application renders. */
export function updateHistory(roots?: RootView[], next?: Step): History | undefined {
  const history = currentHistory();
  history?.record(roots, () => momentNow(next));
  return history;
}

/** Keeps the history in step with the test. */
export const TIMELINE: StepObserver = {
  cross: function cross(ended, begun) {
    // Only a named call can serve as the end of "changed between … and …": a real timer fires at any time.
    const call = begun && 'name' in begun ? begun : undefined;
    const history = updateHistory(undefined, call);
    // Asking the probe reads a global that is missing, which is slow under Jest.
    if (call && (history?.tracesWrites ?? isTracingWrites())) noteTestCode(cross);
    const now = position();
    if (ended) removeItem(now.open, ended);
    if (ended && 'name' in ended) now.last = ended;
    if (begun) now.open.push(begun);
  },
  wantsTimers: () => !!currentHistory()?.hasSpareBudget,
};
