import { JasmineSource, type Jasmine } from './jasmine-source';
import { SinonSource, type SinonClock } from './sinon-source';
import type { TimeSource } from './time-source';

/** Jest's `jest` or Vitest's `vi`. */
export interface FakeTimersApi {
  useFakeTimers(options: object): unknown;
  useRealTimers(): unknown;
}

/** A runner's clock that the library installed. */
export interface RunnerClock {
  readonly source: TimeSource;
  uninstall(): void;
}

interface RunnerApis {
  jest?: FakeTimersApi;
  vi?: FakeTimersApi;
}

// Jest hands this to each CommonJS module; it is no global.
// https://github.com/jestjs/jest/blob/v30.4.2/packages/jest-runtime/src/internals/ModuleExecutor.ts
declare const jest: FakeTimersApi | undefined;

const globals = globalThis as { jasmine?: Partial<Jasmine>; vi?: FakeTimersApi };
const registered: RunnerApis = {};
const realSetTimeouts = new Set<unknown>([globalThis.setTimeout]);
const isFakeAtLoad = isRunnerFake(globalThis.setTimeout);

/** Remembers the real `setTimeout`. While it is the global one, no runner's clock is installed. */
export function noteRealSetTimeout(real: unknown): void {
  realSetTimeouts.add(real);
}

/** For the set-ups in which a runner's API can only be imported. */
export function registerFakeTimersApi(apis: RunnerApis): void {
  Object.assign(registered, apis);
}

export function hasRealSetTimeout(): boolean {
  return realSetTimeouts.has(globalThis.setTimeout);
}

export function findJasmine(): Jasmine | undefined {
  return globals.jasmine?.clock && (globals.jasmine as Jasmine);
}

export function findJest(): FakeTimersApi | undefined {
  return registered.jest ?? (typeof jest === 'undefined' ? undefined : jest);
}

export function findVi(): FakeTimersApi | undefined {
  return registered.vi ?? globals.vi;
}

/** A mock function of Jest or Vitest. Jest's legacy fake timers are such. */
function isSpy(fn: unknown): boolean {
  return !!(fn as { _isMockFunction?: boolean })._isMockFunction;
}

/** Whether Jest's or Vitest's fake timers have made this function. */
export function isRunnerFake(fn: object): boolean {
  return 'clock' in fn || isSpy(fn);
}

/** The `@sinonjs/fake-timers` clock that has replaced the timers, if one has. */
export function findSinonSource(): TimeSource | undefined {
  // A spy hides the mark that the clock has put on `setTimeout`.
  const set = setTimeout;
  if (realSetTimeouts.has(set) && !isFakeAtLoad) return undefined;
  const marked = isSpy(set) ? [set, clearTimeout, setInterval, clearInterval] : [set];
  const clock = (marked as { clock?: SinonClock }[]).find((each) => each.clock)?.clock;
  return clock && new SinonSource(clock);
}

/** The runner's fake clock, if the spec has installed it. */
export function findRunnerSource(): TimeSource | undefined {
  const sinon = findSinonSource();
  if (sinon || hasRealSetTimeout()) return sinon;
  const jasmine = findJasmine();
  return jasmine && JasmineSource.find(jasmine);
}

/** Jest's legacy fake timers have no clock to drive, and waiting real time would fire nothing. */
export function hasLegacyJestTimers(): boolean {
  const tick = (globalThis as { process?: { nextTick?: unknown } }).process?.nextTick;
  return !!tick && [tick, setTimeout, setInterval, clearInterval].every(isSpy);
}

/** Microtasks are not time, and Angular's scheduler needs the real ones. */
const MICROTASKS = ['nextTick', 'queueMicrotask'];

/** Installs the clock of whichever runner this is. */
export function installRunnerClock(now: number): RunnerClock {
  const jestApi = findJest();
  const api = jestApi ?? findVi();
  if (api) {
    api.useFakeTimers(
      jestApi ? { now, doNotFake: MICROTASKS } : { now, shouldClearNativeTimers: true },
    );
    return { source: findSinonSource()!, uninstall: () => api.useRealTimers() };
  }
  const jasmine = findJasmine();
  if (!jasmine) {
    throw new Error(
      "mockClock({ driver: 'runner' }) cannot find the runner's fake timers. Import " +
        "'zoneless-testing/jest' or 'zoneless-testing/vitest' in your setup file.",
    );
  }
  jasmine.clock().install();
  jasmine.clock().mockDate(new Date(now));
  const source = JasmineSource.find(jasmine)!;
  source.avoidRealIds();
  return { source, uninstall: () => jasmine.clock().uninstall() };
}
