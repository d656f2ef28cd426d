// Node's own cannot start `npm` or `ng` on Windows, where they are batch files.
import { spawnSync } from 'cross-spawn';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/**
 * Runs a command with the workspace's tools first on PATH, its own Node among them.
 * Throws on failure unless `allowFailure` is set; `capture` returns the output instead of printing it.
 */
export function run(command, args, { cwd = root, env = {}, capture, allowFailure } = {}) {
  const PATH = [join(root, 'node_modules', '.bin'), process.env.PATH].join(delimiter);
  const result = spawnSync(command, args, {
    cwd,
    env: { ...process.env, PATH, ...env },
    stdio: capture ? 'pipe' : 'inherit',
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  const output = `${result.stdout ?? ''}${result.stderr ?? ''}`;
  if (result.status !== 0 && !allowFailure) {
    const reason = result.error?.message ?? `exit code ${result.status}`;
    throw new Error(`${[command, ...args].join(' ')} failed: ${reason}\n${output}`);
  }
  return { passed: result.status === 0, output, stdout: result.stdout };
}
