import { nodeProcess } from '../clock/real-time';
import { zoneApi, type ZoneInstance } from '../clock/zone';
import { watchesAllErrors } from './records';
import type { TestScope } from './test-scope';

/*
 * Which test started the code that is running. Node's async context follows all work. zone.js runs the
 * microtasks of several tests in one such context, so there each test has a zone instead. A browser
 * has neither, and only the callbacks of timers and the events of requests are known.
 */

interface Storage {
  run<T>(store: TestScope | undefined, callback: () => T): T;
  enterWith(store: TestScope | undefined): void;
  getStore(): TestScope | undefined;
}

const hooks = nodeProcess?.getBuiltinModule?.('node:async_hooks') as
  { AsyncLocalStorage: new () => Storage } | undefined;
const storage = hooks && !zoneApi() ? new hooks.AsyncLocalStorage() : undefined;

// Before Node 24, a storage that is not yet in use would pin its first test to the whole thread.
storage?.enterWith(undefined);

/** Whether tests that run at the same time can be told apart. */
export const hasAsyncContext = !!storage || !!zoneApi();

const ZONE_KEY = 'zoneless-testing';
const adoptedZones = new WeakSet<ZoneInstance>();

let onStack: TestScope | undefined;
let lastThrown: { error: unknown; scope: TestScope } | undefined;
/** By promise, or by XMLHttpRequest. */
const owners = new WeakMap<object, TestScope>();

/** The test that started the running code, where the platform can tell. */
export function scopeOfCaller(): TestScope | undefined {
  const zone = zoneApi()?.current;
  if (onStack) return onStack;
  if (zone) return zone.get(ZONE_KEY) as TestScope | undefined;
  return storage?.getStore();
}

/**
 * The same, or else the test whose request is sending an event. That event may also resume a later test
 * through a shared promise, so it is no ground for stopping a wait.
 */
export function scopeOfWork(): TestScope | undefined {
  return (
    scopeOfCaller() ??
    (hasAsyncContext ? undefined : owners.get(globalThis.event?.target as object))
  );
}

/** What the events of `target` start belongs to `scope`. */
export function noteOwner(target: object, scope: TestScope): void {
  owners.set(target, scope);
}

/** Runs `work`, and what it starts, as part of a test. What it throws or rejects with is that test's. */
export function runInScope<T>(scope: TestScope | undefined, work: () => T): T {
  const outer = onStack;
  onStack = scope;
  try {
    const result = storage ? storage.run(scope, work) : work();
    if (scope && result instanceof Promise) owners.set(result, scope);
    return result;
  } catch (error) {
    if (scope) lastThrown = { error, scope };
    throw error;
  } finally {
    onStack = outer;
  }
}

/** Makes the rest of the calling async function part of a test. */
export function enterScope(scope: TestScope): void {
  storage?.enterWith(scope);
}

/** The test that an error comes from, where the platform can tell. */
export function scopeOfError(error: unknown, promise?: object): TestScope | undefined {
  if (lastThrown && lastThrown.error === error) return lastThrown.scope;
  return (promise && owners.get(promise)) ?? scopeOfWork();
}

/** A suite may throw one error object in many tests. */
export function forgetThrownError(): void {
  lastThrown = undefined;
}

/** Told of an error that zone.js only logs. */
type Report = (error: unknown, scope: TestScope) => void;

function forkFor(scope: TestScope, proxy: ZoneInstance, report: Report): ZoneInstance {
  return proxy.fork({
    name: proxy.name,
    properties: { [ZONE_KEY]: scope },
    onHandleError(delegate, _, target, error) {
      lastThrown = { error: (error as { rejection?: unknown } | null)?.rejection ?? error, scope };
      const isUnhandled = delegate.handleError(target, error);
      // NgZone drops the error of a timer or a request once the fixture is gone.
      const isWanted = zoneApi()!.currentTask?.type === 'microTask' || watchesAllErrors();
      if (isUnhandled && isWanted) report(error, scope);
      return isUnhandled;
    },
  });
}

/**
 * zone.js runs each test and hook in a proxy zone, which on Jest and Vitest they all share. Called from
 * within it, this sends them to a child of it for each test.
 */
export function giveEachTestAZone(
  testOf: (firstArgument: unknown) => TestScope | undefined,
  report: Report,
): void {
  const proxy = zoneApi()?.current.getZoneWith('ProxyZoneSpec');
  if (!proxy || adoptedZones.has(proxy)) return;
  adoptedZones.add(proxy);
  const zones = new WeakMap<TestScope, ZoneInstance>();
  const { run } = proxy;
  proxy.run = (...args) => {
    // The runner calls this from outside. From inside, zone.js resumes a promise of earlier code.
    const isFromRunner = !zoneApi()!.current.getZoneWith('ProxyZoneSpec');
    const scope = isFromRunner ? testOf(args[2]?.[0]) : undefined;
    if (scope && !zones.has(scope)) zones.set(scope, forkFor(scope, proxy, report));
    return run.apply(scope ? zones.get(scope)! : proxy, args) as never;
  };
}
