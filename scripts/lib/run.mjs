// Node's own cannot start `npm` or `ng` on Windows, where they are batch files.
import { spawn, spawnSync } from 'cross-spawn';
import { once } from 'node:events';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

function withTools(env) {
  const PATH = [join(root, 'node_modules', '.bin'), process.env.PATH].join(delimiter);
  return { ...process.env, PATH, ...env };
}

const failure = (command, args, reason, output) =>
  new Error(`${[command, ...args].join(' ')} failed: ${reason}\n${output}`);

/**
 * Runs a command with the workspace's tools first on PATH, its own Node among them.
 * Throws on failure unless `allowFailure` is set; `capture` returns the output instead of printing it.
 */
export function run(command, args, { cwd = root, env = {}, capture, allowFailure } = {}) {
  const result = spawnSync(command, args, {
    cwd,
    env: withTools(env),
    stdio: capture ? 'pipe' : 'inherit',
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  const output = `${result.stdout ?? ''}${result.stderr ?? ''}`;
  if (result.status !== 0 && !allowFailure) {
    const reason = result.error?.message ?? `exit code ${result.status}`;
    throw failure(command, args, reason, output);
  }
  return { passed: result.status === 0, output, stdout: result.stdout };
}

/** `run` with `capture`, for a command that runs beside others. */
export async function runAsync(command, args, { cwd = root, env } = {}) {
  const child = spawn(command, args, {
    cwd,
    env: withTools(env),
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  const [code] = await once(child, 'close');
  if (code !== 0) throw failure(command, args, `exit code ${code}`, output);
  return { output };
}
