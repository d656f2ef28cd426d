import { applyModuleScopes } from '../angular/test-bed-providers';
import { undoUncoveredPatches } from '../clock/global-patches';
import { retireStartedTests } from './live-tests';
import { abortTestTask } from './task-signals';
import { noteTestZone, retireTestZone } from './test-zones';

/** Cleans up after a test. May return a problem that fails the test. */
export type TestCleanup = () => Error | undefined | void;

/** How an entry point for a runner connects the library to the ends of its tests. */
export interface RunnerHooks {
  /** Called when a test uses the library, for a runner whose hooks have to be added test by test. */
  onActivity?(): void;
}

const cleanups = new Set<TestCleanup>();
let timeoutHandlers: (() => void)[] = [];
let hooks: RunnerHooks | undefined;

/** Declares that `beginTest`, `endTest` and `noteTimeout` will be called. */
export function connectRunner(given: RunnerHooks): void {
  hooks = given;
}

/** Whether the library is told when a test ends. */
export function isRunnerConnected(): boolean {
  return !!hooks;
}

/** Runs `cleanup` when the current test ends, unless the returned function is called first. */
export function onTestEnd(cleanup: TestCleanup): () => void {
  cleanups.add(cleanup);
  noteTestZone();
  hooks?.onActivity?.();
  return () => cleanups.delete(cleanup);
}

/** From a cleanup: runs `handler` if the test turns out to have timed out. */
export function ifTimedOut(handler: () => void): void {
  timeoutHandlers.push(handler);
}

/** Prepares for a test. */
export function beginTest(): void {
  timeoutHandlers = [];
  noteTestZone();
  applyModuleScopes();
  // Jasmine takes its spies off only after the last hook, which can uncover a patch of the test before.
  undoUncoveredPatches();
}

/** Cleans up after a test, and throws if it left something that makes its verdict doubtful. */
export function endTest(): void {
  timeoutHandlers = [];
  const due = [...cleanups];
  cleanups.clear();
  const [first, ...others] = due.map((cleanup) => cleanup()).filter((problem) => !!problem);
  if (!first) return;
  if (!others.length) throw first;
  throw new Error([first, ...others].map((problem) => problem.message).join('\n\n'));
}

/** After `endTest`: the test that ended had timed out. */
export function noteTimeout(): void {
  retireStartedTests();
  retireTestZone();
  abortTestTask();
  for (const handler of timeoutHandlers.splice(0)) handler();
}
