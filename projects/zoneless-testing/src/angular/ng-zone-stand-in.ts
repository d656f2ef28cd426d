import type { NgZone } from '@angular/core';
import { privateExport } from './private-exports';

type Callback = (...args: never[]) => unknown;

/** Called when code enters the zone from outside. The returned function is called when it leaves. */
export type FollowWork = (zone: NgZoneStandIn) => () => void;

type MutableZone = { -readonly [Key in keyof NgZone]: NgZone[Key] };

/**
 * An `NgZone` that needs no zone.js. It emits the events of the real one, so Angular's own zone change
 * detection runs on it. It knows only of the callbacks that `followWork` sends through it.
 * https://github.com/angular/angular/blob/v22.3.4/packages/core/src/zone/ng_zone.ts
 */
export class NgZoneStandIn {
  /**
   * Passes for a `NoopNgZone`, so that `trackTimers` counts its timers as it does without zone.js.
   */
  readonly ngZone: MutableZone;
  private isInside = false;
  private nesting = 0;
  /**
   * Whether work has run in the zone since the last check. A promise that is still pending does not
   * count.
   */
  private needsCheck = false;
  private microtasks = 0;
  private stopFollowing: (() => void) | undefined;

  constructor(private readonly followWork: FollowWork) {
    const noop = privateExport('ɵNoopNgZone', 'legacyRendering()');
    const ngZone = (this.ngZone = new noop() as MutableZone);
    for (const method of ['run', 'runGuarded', 'runTask'] as const) {
      ngZone[method] = <T>(...args: [() => T]): T =>
        this.run(() => noop.prototype[method].apply(ngZone, args) as T);
    }
    ngZone.runOutsideAngular = (work) =>
      this.moveTo(false, () => noop.prototype.runOutsideAngular.call(ngZone, work) as never);
  }

  /** Runs `work` in the zone, and then has the application checked, unless promise callbacks are due. */
  run<T>(work: () => T): T {
    return this.moveTo(true, () => {
      this.nesting++;
      this.needsCheck = true;
      try {
        if (this.ngZone.isStable) {
          this.ngZone.isStable = false;
          this.ngZone.onUnstable.emit(null);
        }
        return work();
      } finally {
        this.nesting--;
        this.checkStable();
      }
    });
  }

  /** The same for an event. zone.js ran its promise callbacks before the event ended, so the check does not wait. */
  runListener<T>(work: () => T): T {
    try {
      return this.ngZone.run(work);
    } finally {
      if (this.microtasks) this.checkStable(true);
    }
  }

  /** A function that runs `callback` in the zone. A proxy keeps its name and its kind. */
  bind<T extends Callback>(callback: T, after?: () => void): T {
    return new Proxy(callback, {
      apply: (_, self, args) =>
        this.ngZone.run(() => {
          try {
            return Reflect.apply(callback, self, args);
          } finally {
            after?.();
          }
        }),
    });
  }

  /** Puts off the next check until the returned function is called. */
  addMicrotask(): () => void {
    let isPending = true;
    this.ngZone.hasPendingMicrotasks = ++this.microtasks > 0;
    return () => {
      if (!isPending) return;
      isPending = false;
      this.ngZone.hasPendingMicrotasks = --this.microtasks > 0;
      this.checkStable();
    };
  }

  private checkStable(isUrgent = false): void {
    const { ngZone } = this;
    if (this.nesting || (this.microtasks && !isUrgent) || ngZone.isStable) return;
    this.nesting++;
    try {
      if (this.needsCheck) ngZone.onMicrotaskEmpty.emit(null);
    } finally {
      this.needsCheck = false;
      this.nesting--;
      if (!this.microtasks) {
        this.moveTo(false, () => ngZone.onStable.emit(null));
        ngZone.isStable = true;
      }
    }
  }

  private moveTo<T>(isInside: boolean, work: () => T): T {
    if (isInside === this.isInside) return work();
    this.setInside(isInside);
    try {
      return work();
    } finally {
      this.setInside(!isInside);
    }
  }

  private setInside(isInside: boolean): void {
    this.isInside = isInside;
    this.stopFollowing?.();
    this.stopFollowing = isInside ? this.followWork(this) : undefined;
  }
}
