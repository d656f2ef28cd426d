import { zoneApi } from '../clock/zone';

/*
 * A browser's only async context: the abort signal of a task from `scheduler.postTask` follows every promise
 * chain that starts in it, and `scheduler.yield()` rejects at once under one that is aborted. Each test
 * starts in such a task, and a timeout aborts its signal.
 */

interface Scheduler {
  postTask(callback: () => void, options: { signal: AbortSignal }): Promise<void>;
  yield(): Promise<void>;
}

const scheduler = (globalThis as unknown as { scheduler?: Partial<Scheduler> }).scheduler;
const postTask = scheduler?.postTask?.bind(scheduler);
const yieldToBrowser = scheduler?.yield?.bind(scheduler);

let current: AbortController | undefined;
let someAreAborted = false;

/** Calls back in a new task that stands for a test. With zone.js, a test is known by its zone instead. */
export const startTestTask =
  postTask && yieldToBrowser && !zoneApi()
    ? (runTest: () => void): void => {
        current = new AbortController();
        void postTask(runTest, { signal: current.signal });
      }
    : undefined;

/** The running test has timed out. */
export function abortTestTask(): void {
  someAreAborted ||= !!current;
  current?.abort();
}

/** Whether the caller continues a test that timed out. Undefined as long as none has. */
export function isInAbortedTask(): Promise<boolean> | undefined {
  if (!someAreAborted) return undefined;
  let isAborted = false;
  yieldToBrowser!().catch(() => (isAborted = true));
  return Promise.resolve().then(() => isAborted);
}
