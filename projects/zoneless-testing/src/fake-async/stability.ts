import { ApplicationRef } from '@angular/core';
import { ComponentFixture } from '@angular/core/testing';
import { hasZoneChangeDetection } from '../angular/ng-zone';
import { currentSide, FOLLOWED_LINKS, runOnSide, watchSides } from '../angular/zone-side';
import { GlobalPatches } from '../clock/global-patches';
import { afterMicrotasks, nextTask } from '../clock/real-time';
import type { Timer, TimerQueue } from '../clock/timer-queue';
import { currentScope } from '../scope/scopes';
import type { TestScope } from '../scope/test-scope';
import { isKnownToZone } from './zone-time';

const stabilities = new WeakMap<TestScope, Stability>();
const patches = { all: undefined as GlobalPatches | undefined, isAskingAngular: false };

/** Angular's `whenStable` calls the other methods that are patched here. */
function askAngular<T>(original: () => T): T {
  patches.isAskingAngular = true;
  try {
    return original();
  } finally {
    patches.isAskingAngular = false;
  }
}

/** Never undone: changing a prototype for each test would slow down every call through it. */
function patchAngular(): void {
  const current = (): Stability | undefined => stabilities.get(currentScope());
  // A real `NgZone` waits for fake timers by itself.
  const all = (patches.all = new GlobalPatches(
    () => patches.isAskingAngular || !current() || hasZoneChangeDetection(),
  ));
  const fixtures = ComponentFixture.prototype;
  for (const owner of [fixtures, ApplicationRef.prototype]) {
    all.intercept(owner, 'whenStable', (args, whenStable) =>
      current()!.whenStable(() => askAngular(() => whenStable(args))),
    );
  }
  all.intercept(fixtures, 'isStable', (args, isStable) => !current()!.hasTimers && isStable(args));
}

/**
 * Inside `fakeAsync`, keeps Angular's own `whenStable()` from resolving while a timer is queued
 * that would be inside `NgZone`. Such timers are not made pending tasks, because a test that awaits
 * `whenStable()` moves no time and would hang.
 */
export class Stability {
  private readonly timers = new Set<Timer>();
  private readonly postponed: (() => void)[] = [];
  private readonly stopWatchingSides = watchSides();
  private isOver = false;

  /** @param isBodyDone Whether the test's function has finished, and the closing tick is to come. */
  constructor(
    private readonly scope: TestScope,
    private readonly queue: TimerQueue,
    private readonly isBodyDone: () => boolean,
  ) {
    if (!patches.all) patchAngular();
    stabilities.set(scope, this);
    queue.onNewTimer = (timer) => this.follow(timer);
    scope.waits.onQuiet = () => this.postponed.length > 0 && !this.hasTimers && this.release();
  }

  get hasTimers(): boolean {
    for (const timer of this.timers) {
      if (this.queue.has(timer.id)) return true;
      this.timers.delete(timer);
    }
    return false;
  }

  async whenStable(angulars: () => unknown): Promise<unknown> {
    // Counts as progress for `StallWatch`, as one of our waits does.
    this.scope.waits.started++;
    const result = await angulars();
    // A promise chain inside the zone may be about to set a timer.
    await afterMicrotasks(FOLLOWED_LINKS);
    if (this.isOver || !this.hasTimers) return result;
    void this.releaseIfAwaited();
    await new Promise<void>((resolve) => this.postponed.push(resolve));
    await angulars();
    return result === undefined ? result : true;
  }

  /**
   * Postpones nothing from now on, so that no callback with assertions is skipped for an endless interval.
   * Tells whether one was postponed.
   */
  giveUp(): boolean {
    this.isOver = true;
    return this.release();
  }

  stop(): void {
    stabilities.delete(this.scope);
    this.stopWatchingSides();
    this.queue.onNewTimer = this.scope.waits.onQuiet = undefined;
  }

  private follow(timer: Timer): void {
    if (currentSide() !== 'inside' || !isKnownToZone(timer)) return;
    timer.around = (run) => runOnSide('inside', run);
    // Reading this drops the timers that have fired, so the set cannot grow without limit.
    void this.hasTimers;
    this.timers.add(timer);
  }

  private release(): boolean {
    const due = this.postponed.splice(0);
    for (const resolve of due) resolve();
    return due.length > 0;
  }

  /**
   * If the test is still running and moves no time, it is awaiting the promise, so let that
   * resolve.
   */
  private async releaseIfAwaited(): Promise<void> {
    const { waits } = this.scope;
    await nextTask();
    await waits.finished();
    if (!this.isBodyDone()) this.release();
  }
}
