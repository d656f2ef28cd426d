import { ChildProcess } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { RESULTS_FOLDER } from '../results';

/** The file in a run's folder that loads the probe. */
export const PRELOAD_FILE = 'preload.cjs';

const NAME = 'NODE_OPTIONS=';

/** The part of NODE_OPTIONS that loads the probe. */
export function preloadOption(folder: string): string {
  return `--require ${JSON.stringify(join(realpathSync(folder), PRELOAD_FILE))}`;
}

/** Puts the probe back where a wrapper replaces NODE_OPTIONS, as `cross-env` and npm's `node-options` do. */
export function keepProbeInChildren(): void {
  const option = preloadOption(process.env[RESULTS_FOLDER]!);
  const prototype = ChildProcess.prototype as unknown as {
    spawn(options: { envPairs?: string[] }): unknown;
  };
  const { spawn } = prototype;
  prototype.spawn = function (options) {
    options.envPairs &&= options.envPairs.map((pair) =>
      pair.startsWith(NAME) && !pair.includes(PRELOAD_FILE) ? `${pair} ${option}` : pair,
    );
    return spawn.call(this, options);
  };
}
