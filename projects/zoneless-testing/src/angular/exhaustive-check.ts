import { ApplicationRef, type Injector } from '@angular/core';
import { privateApiError } from './private-api-error';

/** The root view of a fixture, or a view attached to the application, such as an overlay's. */
export interface RootView {
  readonly rootNodes: Node[];
  exhaustive?: boolean;
  checkNoChanges(): void;
}

/** A binding whose value is no longer the one that was rendered. */
export interface ChangedBinding {
  readonly component: string;
  readonly property: string | undefined;
  readonly shown: string;
  readonly current: string;
}

/** Stands for a component whose name is not known. */
export const UNNAMED = 'A component';
const EXPRESSION_CHANGED = -100;
const DETAILS =
  /Previous value(?: for '(.*?)')?: '(.*?)'\. Current value: '(.*)'\.(?: Expression location: (\S+) component)?/s;

/** Each wait needs it several times, and an injector is slow in development mode. */
const applications = new WeakMap<Injector, object>();

/** The views that the application renders. */
export function rootViews(injector: Injector): RootView[] {
  let application = applications.get(injector);
  if (!application) applications.set(injector, (application = injector.get(ApplicationRef)));
  const { allViews } = application as { allViews?: RootView[] };
  if (!allViews) throw privateApiError('ApplicationRef.allViews');
  return allViews;
}

/** The root view of a fixture. */
export function viewOf(fixture: object): RootView {
  return (fixture as { changeDetectorRef: RootView }).changeDetectorRef;
}

/** Whether an error is NG0100. */
export function isExpressionChanged(error: unknown): error is Error {
  return (error as { code?: number } | undefined)?.code === EXPRESSION_CHANGED;
}

let isChecking = false;

/** Whether the check that is running is one of ours, and follows no render. */
export function isCheckingForUs(): boolean {
  return isChecking;
}

/**
 * Evaluates every binding under `view`, OnPush or not, and returns the first that has changed. This
 * is the check of `provideCheckNoChangesConfig({ exhaustive: true })`. Angular runs it after a
 * render, but a silent write causes no render, so it is run from here.
 * https://github.com/angular/angular/blob/v22.3.4/packages/core/src/render3/view_ref.ts
 */
export function findChangedBinding(view: RootView, exhaustive = true): ChangedBinding | undefined {
  if (!('exhaustive' in view)) throw privateApiError('ViewRef.exhaustive');
  const before = view.exhaustive;
  view.exhaustive = exhaustive;
  isChecking = true;
  try {
    view.checkNoChanges();
    return undefined;
  } catch (error) {
    const details = isExpressionChanged(error) && DETAILS.exec(error.message);
    if (!details) throw error;
    const [, property, shown, current, name = UNNAMED] = details;
    // esbuild puts an underscore before the name of a decorated class.
    return { component: name.replace(/^_/, ''), property, shown: shown!, current: current! };
  } finally {
    view.exhaustive = before;
    isChecking = false;
  }
}
