import { callSites, captureOrigin, type EntryPoint } from '../clock/origin';
import type { Replacement, View } from './bound-objects';
import { findChangedBinding, type RootView } from './exhaustive-check';
import { findPrivateExport } from './private-exports';
import { checkWithout, embeddedIn, isUnrendered, viewsUnder } from './view-tree';

/** A binding that gave another value than the one that was rendered. */
export interface Mismatch extends Replacement {
  readonly view: View;
}

/** Each new row of a `@for` block, and each branch that cannot be evaluated, costs one more pass. */
const MAX_PASSES = 20;

/**
 * Source maps can rename the frames in a stack's text, so the text is read only where the engine
 * has no call sites.
 */
function isCalledForBinding(entry: EntryPoint): boolean {
  const [caller] = callSites(entry, 1);
  return !!(caller ? caller.getFunctionName() : captureOrigin().stack)?.includes('bindingUpdated');
}

/**
 * Lets Angular's check go on past each changed binding, by telling it that nothing has changed.
 * https://github.com/angular/angular/blob/v22.3.4/packages/core/src/render3/bindings.ts
 */
function collect(check: () => void, found: Mismatch[]): void {
  const currentView = findPrivateExport('ɵɵgetCurrentView');
  const NO_CHANGE = findPrivateExport('ɵNO_CHANGE');
  // The report then has Angular's own words for the first binding.
  if (!currentView || !NO_CHANGE) return;
  const { is } = Object;
  const spy = (shown: unknown, current: unknown): boolean => {
    if (is(shown, current)) return true;
    const view = currentView() as unknown as View | null;
    // A view that was never rendered is not safe to go on with.
    if (!view?.includes(shown) || shown === NO_CHANGE) return false;
    // Signals and the user's own code compare values too, and must get the true answer.
    if (!isCalledForBinding(spy)) return false;
    found.push({ view, shown, current });
    return true;
  };
  Object.is = spy;
  try {
    check();
  } finally {
    Object.is = is;
  }
}

/**
 * Every binding under a root that has changed, where Angular's check stops at the first. It costs a call
 * stack for each, so it is for a report. Objects that a getter makes anew are among them.
 */
export function listMismatches(root: RootView, exhaustive: boolean): Mismatch[] {
  const skipped = new Set<View>();
  let found: Mismatch[] = [];
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const views = viewsUnder(root);
    const before = skipped.size;
    views.filter(isUnrendered).forEach((view) => skipped.add(view));
    if (pass > 0 && skipped.size === before) {
      // What an `@if (user)` shows cannot be evaluated once there is no user.
      found.flatMap(({ view }) => embeddedIn(view)).forEach((view) => skipped.add(view));
      if (skipped.size === before) break;
    }
    found = [];
    let isComplete = false;
    try {
      const check = (): void => void (isComplete = !findChangedBinding(root, exhaustive));
      checkWithout(views, skipped, () => collect(check, found));
    } catch {
      // The next pass leaves out more.
    }
    if (isComplete) break;
  }
  return found;
}
