import { ApplicationRef, type Injector } from '@angular/core';
import {
  ComponentFixtureAutoDetect,
  getTestBed,
  type ComponentFixture,
} from '@angular/core/testing';
import { liveInjector } from './application';
import type { View } from './bound-objects';
import { rootViews, viewOf, type RootView } from './exhaustive-check';
import { requireMembers } from './private-api-error';
import { findPrivateExport } from './private-exports';
import { isZoneless } from './render-hooks';
import { isUnrendered, viewsUnder } from './view-tree';

type AnyFixture = ComponentFixture<unknown>;

/** Told of a new fixture. `entry` is the function that the spec called. */
export type FixtureListener = (fixture: AnyFixture, entry: () => unknown) => void;

interface TestViews {
  readonly allTestViews: Set<RootView>;
  readonly autoDetectTestViews: Set<RootView>;
}

const FLAGS = 2;
/**
 * `Dirty` and `RefreshView`, which `markForCheck()` sets.
 * https://github.com/angular/angular/blob/v22.3.4/packages/core/src/render3/interfaces/view.ts
 */
const MARKED = 64 | 1024;

const listeners = new Set<FixtureListener>();
const watchedApplications = new WeakSet<object>();

const injectorOf = (fixture: AnyFixture): Injector => fixture.componentRef.injector;

/** Tells `listener` of each fixture that a zoneless TestBed would render with nobody asking for that. */
export function onSelfRenderingFixture(listener: FixtureListener): void {
  if (!listeners.size) {
    const testBed = Object.getPrototypeOf(getTestBed());
    const create = testBed.createComponent as (...args: unknown[]) => AnyFixture;
    testBed.createComponent = function createComponent(...args: unknown[]) {
      const fixture = create.apply(this, args);
      const isChosen = getTestBed().inject(ComponentFixtureAutoDetect, null) !== null;
      if (!isChosen && isZoneless(injectorOf(fixture))) {
        for (const each of listeners) each(fixture, createComponent);
      }
      return fixture;
    };
  }
  listeners.add(listener);
}

/**
 * Keeps a new fixture out of every render until its own `detectChanges()`.
 * https://github.com/angular/angular/blob/v22.3.4/packages/core/testing/src/fixture.ts
 */
export function deferUntilDetectChanges(fixture: AnyFixture): void {
  const application = injectorOf(fixture).get(ApplicationRef) as unknown as TestViews;
  requireMembers(application, 'ApplicationRef', ['allTestViews', 'autoDetectTestViews']);
  const lists = [application.allTestViews, application.autoDetectTestViews];
  const view = viewOf(fixture);
  let isDeferred = true;
  for (const list of lists) list.delete(view);
  fixture.componentRef.onDestroy(() => (isDeferred = false));
  const { detectChanges } = fixture;
  fixture.detectChanges = (...args) => {
    if (isDeferred) {
      isDeferred = false;
      for (const list of lists) list.add(view);
      // A render that skipped this fixture has consumed the request for its first render, so ask
      // again.
      fixture.changeDetectorRef.markForCheck();
    }
    detectChanges.apply(fixture, args);
  };
}

/** Has `around` run each render of the application, whoever starts it. Only the first call counts. */
export function aroundRenders(injector: Injector, around: (render: () => void) => void): void {
  const application = injector.get(ApplicationRef) as unknown as { _tick?(): void };
  const { _tick: tick } = application;
  if (!tick || watchedApplications.has(application)) return;
  watchedApplications.add(application);
  application._tick = () => around(() => tick.call(application));
}

/** Whether a root view has yet to be rendered for the first time. */
export function isNew(root: RootView): boolean {
  return isUnrendered(Reflect.get(root, '_lView') as View);
}

/** Whether a fixture's view and its component's are both marked for check already. */
export function isMarked(root: RootView): boolean {
  const views = viewsUnder(root).slice(0, 2);
  return views.every((view) => ((view[FLAGS] as number) & MARKED) === MARKED);
}

/** The components that the TestBed's fixtures and attached views were made for. */
export function rootInstances(): unknown[] {
  const injector = liveInjector();
  if (!injector) return [];
  const { allTestViews = [] } = injector.get(ApplicationRef) as unknown as Partial<TestViews>;
  return [...allTestViews, ...rootViews(injector)].map((root) => Reflect.get(root, 'context'));
}

/** Whether an object is a component with `OnPush` change detection. */
export function isOnPush(instance: object | undefined): boolean {
  return !!(instance?.constructor as { ɵcmp?: { onPush?: boolean } } | undefined)?.ɵcmp?.onPush;
}

/** The view whose bindings or hooks Angular is running, if any. */
export function viewBeingChecked(): View | undefined {
  return (findPrivateExport('ɵɵgetCurrentView')?.() as unknown as View | null) ?? undefined;
}

/**
 * Whether such code updates a view. Angular's check for NG0100 and its hooks run with no reactive consumer.
 * https://github.com/angular/angular/blob/v22.3.4/packages/core/src/render3/instructions/change_detection.ts
 */
export function isUpdatingView(): boolean {
  return findPrivateExport('getActiveConsumer')?.() !== null;
}
