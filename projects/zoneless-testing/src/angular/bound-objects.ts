import { privateExport } from './private-exports';

/** For the error about a private export that is gone. */
export const STALE_VIEW_CHECK = "the check for stale views, which `staleViews: 'off'` turns off,";

/** Angular's record of a view: its nodes, directives and last bound values. */
export type View = readonly unknown[];

/** A binding that gave another object than the one that was rendered. */
export interface Replacement {
  readonly shown: unknown;
  readonly current: unknown;
}

const CONTEXT = 8;
const DECLARING_VIEW = 15;

/** The component whose template holds `view`. */
export function componentOf(view: View): object | undefined {
  return (view[DECLARING_VIEW] as View | undefined)?.[CONTEXT] ?? undefined;
}

const isReference = (value: unknown): boolean => Object(value) === value;

/**
 * Runs a check, and returns each view in which it met a bound object, with the objects that were
 * replaced. Angular's check treats any two objects as equal, so its call of `Object.is` is the only
 * place where a replacement can be seen.
 * https://github.com/angular/angular/blob/v22.3.4/packages/core/src/render3/bindings.ts
 * https://github.com/angular/angular/blob/v22.3.4/packages/core/src/util/comparison.ts
 */
export function watchBoundObjects(check: () => void): Map<View, Replacement[]> {
  const currentView = privateExport('ɵɵgetCurrentView', STALE_VIEW_CHECK) as () => unknown;
  const views = new Map<View, Replacement[]>();
  const { is } = Object;
  Object.is = (shown: unknown, current: unknown): boolean => {
    const view = isReference(shown) && isReference(current) && (currentView() as View | null);
    if (view) {
      if (!views.has(view)) views.set(view, []);
      // Signals and the user's own code compare objects too.
      if (shown !== current && view.includes(shown)) views.get(view)!.push({ shown, current });
    }
    return is(shown, current);
  };
  try {
    check();
  } finally {
    Object.is = is;
  }
  return views;
}
