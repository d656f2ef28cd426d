import { nodeProcess } from '../clock/real-time';
import { zoneApi } from '../clock/zone';

/*
 * In Node, once a test has timed out, the later tests and hooks run in an async context of their own. A
 * wait from outside it belongs to the test that is over. Until then, no test pays for an async context.
 */

interface Storage {
  run<T>(store: number, callback: () => T): T;
  getStore(): number | undefined;
}

let storage: Storage | undefined;
let timeouts = 0;
let isLive = false;

/** A test has timed out: whatever has been started so far is no longer live. */
export function retireStartedTests(): void {
  timeouts++;
  // With zone.js, a test is known by its zone.
  if (storage || zoneApi()) return;
  const hooks = nodeProcess?.getBuiltinModule?.('node:async_hooks') as
    { AsyncLocalStorage: new () => Storage } | undefined;
  storage = hooks && new hooks.AsyncLocalStorage();
}

/** Runs a test or a hook. Until `endLiveTest`, only what was started this way may wait. */
export function runAsLiveTest<T>(run: () => T): T {
  isLive = true;
  return storage ? storage.run(timeouts, run) : run();
}

/** Code that `runAsLiveTest` does not start is about to run. */
export function endLiveTest(): void {
  isLive = false;
}

/** Whether the caller continues a test that timed out. */
export function isRetired(): boolean {
  return isLive && !!storage && storage.getStore() !== timeouts;
}
