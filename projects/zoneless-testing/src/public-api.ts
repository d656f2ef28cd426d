import './setup/single-copy';

export type { Fixture } from './angular/fixture';
export type { TimerKind } from './clock/time-source';
export type { MockClockOptions } from './config';
export {
  discardPeriodicTasks,
  flush,
  flushMicrotasks,
  tick,
  type TickOptions,
} from './fake-async/controls';
export { fakeAsync, type FakeAsyncOptions } from './fake-async/fake-async';
export { trackTimers, type TrackTimersOptions } from './fake-async/track-timers';
export { waitForAsync } from './fake-async/wait-for-async';
export { deferFirstRender } from './markers/defer-first-render';
export {
  keepOnZone,
  zonelessByDefault,
  type KeepOnZoneOptions,
  type ZonelessByDefaultOptions,
} from './markers/keep-on-zone';
export { legacyRendering } from './markers/legacy-rendering';
export * from './inputs/public-api';
export { mockClock, type MockClock, type PendingTimer } from './mock-clock/mock-clock';
export * from './private-api';
export { allowError } from './scope/allow-error';
export {
  configureZonelessTesting,
  type ZonelessTestingConfig,
} from './setup/configure-zoneless-testing';
export {
  provideZonelessTesting,
  type ZonelessTestingOptions,
} from './setup/provide-zoneless-testing';
export type { StaleViewsMode } from './stale-views/timeline';
export { settle } from './waiting/settle';
export { tickAsync } from './waiting/tick-async';
export { whenStable, type WhenStableOptions } from './waiting/when-stable';
