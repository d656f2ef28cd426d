import { hasNodeTimers } from './delays';
import { callSites, type EntryPoint } from './origin';
import { nodeProcess } from './real-time';

const EMULATED_DOM = /node_modules[\\/](?:jsdom|happy-dom)[\\/]/;
/** With this, webpack gives up on a lazy chunk after two minutes. */
const CHUNK_TIMEOUT = 'bound onScriptComplete';

/**
 * Whether the platform is calling `entry` for work that a browser does out of sight. Under Vitest, Node's
 * `fetch` and jsdom share the test's global timers. jsdom queues its tasks as timers with no delay, and
 * its other timers stand for time.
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
