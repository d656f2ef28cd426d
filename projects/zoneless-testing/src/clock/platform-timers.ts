import { hasNodeTimers } from './delays';
import type { GlobalPatches } from './global-patches';
import { callSites, type EntryPoint } from './origin';
import { nodeProcess, realSetTimeout } from './real-time';

const EMULATED_DOM = /node_modules[\\/](?:jsdom|happy-dom)[\\/]/;
/** The name of the timer callback with which webpack gives up on a lazy chunk after two minutes. */
const CHUNK_TIMEOUT = 'bound onScriptComplete';

/**
 * Whether a timer belongs to the platform itself, and so must stay real. Under Vitest, Node's
 * `fetch` and jsdom share the test's global timers. jsdom uses timers with no delay where a browser
 * queues a task. Its timers with a delay do measure time, so they go on the clock.
 * https://github.com/jsdom/jsdom/blob/v29.1.1/lib/jsdom/living/nodes/HTMLDetailsElement-impl.js
 */
export function isPlatformTimer(
  entry: EntryPoint | undefined,
  callback: unknown,
  delay: unknown,
): boolean {
  if (delay && (callback as { name?: string } | undefined)?.name === CHUNK_TIMEOUT) return true;
  if (!entry || !nodeProcess || !hasNodeTimers()) return false;
  const file = callSites(entry, 1)[0]?.getFileName() ?? '';
  return file.startsWith('node:internal/deps/') || (!delay && EMULATED_DOM.test(file));
}

/**
 * Under Jest the global timers are those of jsdom's window, on which it queues its history tasks, such as
 * a `hashchange`. This keeps them off the clock. Under zone.js a tick ran them, so one still does.
 * https://github.com/jsdom/jsdom/blob/v29.1.1/lib/jsdom/living/window/SessionHistory.js
 * @returns a function that runs those that are due, and tells whether there were any.
 */
export function divertWindowTasks(patches: GlobalPatches): (() => boolean) | undefined {
  if (!nodeProcess || hasNodeTimers()) return undefined;
  const tasks = new Map<unknown, () => void>();
  patches.intercept(globalThis, 'setTimeout', (args, set) => {
    // jsdom gives a delay of 0. Most callers give another or none, and cost no call stack.
    const [caller] = args[1] === 0 ? callSites(patches.outermost('setTimeout')!, 1) : [];
    if (!EMULATED_DOM.test(caller?.getFileName() ?? '')) return set(args);
    const run = (): unknown => tasks.delete(handle) && (args[0] as () => void)();
    const handle = realSetTimeout(run);
    tasks.set(handle, run);
    return handle;
  });
  patches.intercept(globalThis, 'clearTimeout', (args, clear) =>
    tasks.delete(args[0]) ? undefined : clear(args),
  );
  return () => {
    const due = [...tasks.values()];
    due.forEach((run) => run());
    return due.length > 0;
  };
}
