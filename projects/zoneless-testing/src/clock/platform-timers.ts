import { hasNodeTimers } from './delays';
import { callSites, type EntryPoint } from './origin';
import { nodeProcess } from './real-time';

const EMULATED_DOM = /node_modules[\\/](?:jsdom|happy-dom)[\\/]/;

/**
 * Whether the platform is calling `entry` for work that a browser does out of sight. Under Vitest, Node's
 * `fetch` and jsdom share the test's global timers. jsdom queues its tasks as timers with no delay, and
 * its other timers stand for time.
 */
export function isPlatformTimer(entry: EntryPoint | undefined, delay: unknown): boolean {
  if (!entry || !nodeProcess || !hasNodeTimers()) return false;
  const file = callSites(entry, 1)[0]?.getFileName() ?? '';
  return file.startsWith('node:internal/deps/') || (!delay && EMULATED_DOM.test(file));
}
