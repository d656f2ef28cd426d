import { NgZone, type Injector } from '@angular/core';
import { ComponentFixture } from '@angular/core/testing';
import { isCheckingForUs, isExpressionChanged, type RootView } from './exhaustive-check';
import { findPrivateExport } from './private-exports';

/** Told of the renders of every application. */
export interface RenderHooks {
  /** Runs a fixture's `detectChanges()`, which was called as `entry`. */
  aroundDetectChanges(run: () => void, entry: () => void, fixture: object): void;
  /** A root view has been rendered, and Angular's check of it has passed. */
  rendered(view: RootView): void;
  /** That check has found a changed expression, and is about to throw `error`. */
  failed(view: RootView, error: Error): void;
}

/** Whether an application runs without zone change detection. */
export function isZoneless(injector: Injector): boolean {
  const token = findPrivateExport('ɵZONELESS_ENABLED');
  // Only the token tells of a zoneless application that was given a real `NgZone`.
  return token ? injector.get(token, false) : !(injector.get(NgZone) instanceof NgZone);
}

/**
 * Installs the hooks permanently. They only add detail to reports, so a missing private API is no
 * error.
 */
export function hookRenders(hooks: RenderHooks): void {
  const fixtures = ComponentFixture.prototype;
  const { detectChanges } = fixtures;
  fixtures.detectChanges = function entry(this: ComponentFixture<unknown>, ...args): void {
    hooks.aroundDetectChanges(() => detectChanges.apply(this, args), entry, this);
  };

  const views = findPrivateExport('ɵViewRef')?.prototype as unknown as RootView | undefined;
  const checkNoChanges = views?.checkNoChanges;
  if (!checkNoChanges) return;
  views.checkNoChanges = function (this: RootView): void {
    if (isCheckingForUs()) return checkNoChanges.call(this);
    try {
      checkNoChanges.call(this);
    } catch (error) {
      if (isExpressionChanged(error)) hooks.failed(this, error);
      throw error;
    }
    hooks.rendered(this);
  };
}
