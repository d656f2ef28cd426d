import { runStrandedMicrotasks, zoneApi } from './zone';

type AnyFunction = (...args: never[]) => unknown;

/** The part of Node's `process` that the library uses. */
export interface NodeProcess {
  nextTick(callback: () => void): void;
  getBuiltinModule?(id: string): unknown;
}

const globals = globalThis as unknown as Record<string, unknown>;

/** Set when Jest's or Vitest's fake timers were on before this file loaded. They keep what they replaced. */
const earlierFake = (globalThis.setTimeout as { clock?: Record<string, unknown> }).clock;

function original<T>(name: string): T {
  const unpatched = zoneApi() && globals[zoneApi()!.__symbol__(name)];
  return (unpatched ?? earlierFake?.[`_${name}`] ?? globals[name]) as T;
}

function bound<T extends AnyFunction>(name: string): T {
  return original<T>(name).bind(globalThis) as T;
}

type Schedule = (callback: () => void, ms?: number) => unknown;

/** zone.js does not see our tasks, so each one also calls `runStrandedMicrotasks`. */
function besideZone(schedule: Schedule): Schedule {
  if (!zoneApi()) return schedule;
  const scheduleMicrotask = bound<Schedule>('queueMicrotask');
  return (callback, ms) =>
    schedule(() => {
      runStrandedMicrotasks();
      // Running them can strand another.
      scheduleMicrotask(() => scheduleMicrotask(runStrandedMicrotasks));
      callback();
    }, ms);
}

/** `setTimeout` as it was before any fake clock or zone.js replaced it. */
export const realSetTimeout = besideZone(bound('setTimeout'));

/** Clears a timer of `realSetTimeout`. */
export const realClearTimeout = bound<(handle: unknown) => void>('clearTimeout');

/** `Date` as it was before any fake clock replaced it. */
export const RealDate = original<DateConstructor>('Date');

/** The real `Date.now()`. */
export const realNow: () => number = RealDate.now;

/** Resolves after `ms` of real time. */
export function realSleep(ms: number): Promise<void> {
  return new Promise((resolve) => realSetTimeout(resolve, ms));
}

const sandboxProcess = globals['process'] as NodeProcess | undefined;

/**
 * Evaluates a global of Node's main context. Jest shows specs only a copy of `process`, and no `setImmediate`.
 * https://github.com/jestjs/jest/blob/v30.4.2/packages/jest-util/src/createProcessObject.ts
 */
function fromNode<T>(name: string): T | undefined {
  const vm = sandboxProcess?.getBuiltinModule?.('node:vm') as
    { runInThisContext(code: string): T } | undefined;
  return vm?.runInThisContext(`globalThis.${name}`);
}

/** Node's own `process`, or undefined in a browser. */
export const nodeProcess = fromNode<NodeProcess>('process');

function messageScheduler(): Schedule {
  const waiting: (() => void)[] = [];
  const { port1, port2 } = new MessageChannel();
  const listen = (): void => {
    port1.onmessage = () => waiting.shift()?.();
  };
  if (zoneApi()) zoneApi()!.root.run(listen);
  else listen();
  return (callback) => {
    waiting.push(callback);
    port2.postMessage(0);
  };
}

/** In Chromium this is cheaper than a message, and has the same priority. */
function browserScheduler(): Schedule | undefined {
  const scheduler = globals['scheduler'] as { postTask?: Schedule } | undefined;
  const postTask = scheduler?.postTask?.bind(scheduler);
  return postTask && ((callback) => postTask(callback));
}

const scheduleTask = besideZone(
  original<Schedule | undefined>('setImmediate') ??
    fromNode<Schedule>('setImmediate') ??
    browserScheduler() ??
    (typeof MessageChannel === 'function' ? messageScheduler() : bound('setTimeout')),
);

const nextTick = (earlierFake?.['_nextTick'] as Schedule | undefined) ?? nodeProcess?.nextTick;

/** Whether the end of the microtask queue can be awaited with no task. */
export const hasCheapDrain = !!nextTick && !zoneApi();

/**
 * How many tasks `nextTask` has queued. Tasks are the main cost of a wait, so tests limit this
 * number.
 */
export const tasks = { queued: 0 };

/** Resolves in a new task, so after every microtask, however long the chain. Uses no timer. */
export function nextTask(): Promise<void> {
  tasks.queued++;
  return new Promise((resolve) => scheduleTask(resolve));
}

const RESOLVED = Promise.resolve();
const nothing = (): void => {};

/** Resolves after `count` microtasks, each queued by the one before. */
export function afterMicrotasks(count: number): Promise<void> {
  let chain = RESOLVED;
  for (let left = count; left > 0; left--) chain = chain.then(nothing);
  return chain;
}

/**
 * Lets promise chains run, and no task. Node can tell when they have ended. Elsewhere a chain of more
 * than `links` may go on afterwards.
 */
export function drainWithoutTask(links: number): Promise<void> {
  if (!hasCheapDrain) return afterMicrotasks(links);
  return new Promise((resolve) => void RESOLVED.then(() => nextTick!(resolve)));
}

/**
 * Like `nextTask`, and several times cheaper in Node. Call it only from a microtask: it is then that
 * `process.nextTick` waits for the microtask queue to empty. zone.js has a queue of its own.
 */
export function emptyMicrotaskQueue(): Promise<void> {
  return hasCheapDrain ? new Promise((resolve) => nextTick!(resolve)) : nextTask();
}
