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
export { waitForAsync } from './fake-async/wait-for-async';
export {
  keepOnZone,
  zonelessByDefault,
  type KeepOnZoneOptions,
  type ZonelessByDefaultOptions,
} from './held/keep-on-zone';
export * from './inputs/public-api';
export * from './interaction/private-api';
export * from './matchers/public-api';
export * from './private-api';
export {
  configureZonelessTesting,
  type ZonelessTestingConfig,
} from './setup/configure-zoneless-testing';
export {
  provideZonelessTesting,
  type ZonelessTestingOptions,
} from './setup/provide-zoneless-testing';
export type { StaleViewsMode } from './stale-views/check';
export { mockClock, type MockClock, type PendingTimer } from './waiting/mock-clock';
export { settle } from './waiting/settle';
export { tickAsync } from './waiting/tick-async';
export { whenStable, type WhenStableOptions } from './waiting/when-stable';
