import type { Injector } from '@angular/core';
import { getTestBed } from '@angular/core/testing';
import { captureOrigin, type Origin } from '../clock/origin';
import { guardAgainstEffectLoop } from './effect-loop';
import { checkRaceIsDiverted } from './diverted-renders';
import { ignoreTasksOfScheduler } from './pending-tasks';
import { privateApiError, requireMembers } from './private-api-error';
import { privateExport } from './private-exports';

interface Scheduler {
  readonly pendingRenderTaskId: number | null;
  readonly useMicrotaskScheduler: boolean;
  notify(source: number): void;
  tick(): void;
  cleanup(): void;
}

const SCHEDULER_MEMBERS = [
  'pendingRenderTaskId',
  'useMicrotaskScheduler',
  'notify',
  'tick',
  'cleanup',
];

/** Told of each render of an application, whoever starts it. */
export interface RenderObserver {
  /** Throws to keep the render from running. */
  beforeRender(application: Application): void;
  /** Takes the error of a render, or returns false to let it go its usual way. */
  takeError(error: unknown): boolean;
}

const testBed = getTestBed() as { _testModuleRef?: { injector: Injector } | null };

/** The TestBed's injector, or undefined while it is still being configured. */
export function testBedInjector(): Injector | undefined {
  const moduleRef = testBed._testModuleRef;
  if (moduleRef === undefined) throw privateApiError('TestBed._testModuleRef');
  return moduleRef?.injector;
}

/** The same, but undefined also once it is destroyed, when its `get` would throw. */
export function liveInjector(): Injector | undefined {
  const injector = testBedInjector();
  return injector && !(injector as { destroyed?: boolean }).destroyed ? injector : undefined;
}

const applications = new WeakMap<Injector, Application>();

/** The application of one TestBed, seen through its change detection scheduler. */
export class Application {
  private readonly scheduler: Scheduler;
  /** Who last asked for a render, once `traceRenderRequests` was called. */
  lastRenderRequest: Origin | undefined;
  /**
   * How many renders in a row were requested in the microtasks of the one before. It follows Angular's own
   * count for NG0103, since a wait can resume in the middle of such a row.
   */
  microtaskRequests = 0;
  private isTracing = false;

  private constructor(
    readonly injector: Injector,
    observer: RenderObserver,
  ) {
    const token = privateExport('ɵChangeDetectionScheduler', 'waiting for a render');
    const scheduler = injector.get(token) as unknown as Scheduler;
    requireMembers(scheduler, 'ChangeDetectionScheduler', SCHEDULER_MEMBERS);
    this.scheduler = scheduler;
    ignoreTasksOfScheduler(scheduler);

    // Angular's own timer may start the render before a wait does. Its error must still reach the
    // wait.
    // https://github.com/angular/angular/blob/v22.3.4/packages/core/src/change_detection/scheduling/zoneless_scheduling_impl.ts
    const render = scheduler.tick.bind(scheduler);
    scheduler.tick = () => {
      try {
        observer.beforeRender(this);
        guardAgainstEffectLoop(render);
      } catch (error) {
        scheduler.cleanup();
        if (!observer.takeError(error)) throw error;
      }
    };

    const notify = scheduler.notify.bind(scheduler);
    scheduler.notify = (source) => {
      if (this.needsRender) return notify(source);
      if (this.isTracing) this.lastRenderRequest = captureOrigin();
      const usesMicrotask = scheduler.useMicrotaskScheduler;
      if (usesMicrotask) notify(source);
      else checkRaceIsDiverted(() => notify(source));
      if (this.needsRender) this.microtaskRequests = usesMicrotask ? this.microtaskRequests + 1 : 0;
    };
  }

  /** The application of the current TestBed. Never instantiates one. */
  static current(observer: RenderObserver): Application | undefined {
    const injector = liveInjector();
    if (!injector) return undefined;
    let application = applications.get(injector);
    if (!application)
      applications.set(injector, (application = new Application(injector, observer)));
    return application;
  }

  get needsRender(): boolean {
    return this.scheduler.pendingRenderTaskId !== null;
  }

  /** Runs the scheduled effects and render now, and cancels the timer that was to run them. */
  render(): void {
    this.scheduler.tick();
  }

  /** Starts to note `lastRenderRequest`. It costs a call stack each time, so it is for a suspected loop. */
  traceRenderRequests(): void {
    this.isTracing = true;
  }
}
