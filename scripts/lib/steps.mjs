import { spawn } from 'cross-spawn';
import { root } from './run.mjs';
import { summarize } from './verdict.mjs';

function runStep({ name, command, args, cwd = root, env, show }) {
  const start = Date.now();
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  return new Promise((resolve) => {
    child.on('close', (code) => {
      const { lines, passed } = summarize(output);
      const seconds = Math.round((Date.now() - start) / 1000);
      console.log(`${code === 0 ? 'ok    ' : 'FAILED'} ${name} (${seconds} s)`);
      const figures = new Set(show && output.match(show));
      for (const line of code === 0 ? [...figures, ...lines] : [output])
        console.log(`       ${line}`);
      resolve({ name, ok: code === 0, passed });
    });
  });
}

/**
 * Runs steps, `lanes` at a time, and sets the exit code. A step has a `name`, a `command` and its
 * `args`, and may have `cwd` and `env`. One that fails has its whole output printed; another has its
 * summary, and what its pattern `show` finds.
 */
export async function runSteps(steps, lanes) {
  const queue = [...steps];
  const results = [];
  const lane = async () => {
    while (queue.length) results.push(await runStep(queue.shift()));
  };
  await Promise.all(Array.from({ length: lanes }, lane));

  const failed = results.filter(({ ok }) => !ok).map(({ name }) => name);
  const passed = results.reduce((sum, result) => sum + result.passed, 0);
  console.log(`\n${passed} passed, in ${results.length} steps`);
  if (!failed.length) return;
  console.log(`${failed.length} failed: ${failed.join(', ')}`);
  process.exitCode = 1;
}
