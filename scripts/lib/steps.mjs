import { spawn } from 'node:child_process';
import { root } from './run.mjs';
import { summarize } from './verdict.mjs';

function runStep([name, [script, ...args]], env) {
  const start = Date.now();
  const child = spawn('npm', ['run', '--silent', script, '--', ...args], {
    cwd: root,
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
      for (const line of code === 0 ? lines : [output]) console.log(`       ${line}`);
      resolve({ name, ok: code === 0, passed });
    });
  });
}

/**
 * Runs steps, `lanes` at a time, and sets the exit code. A step is a name and an npm script with its
 * arguments. Only one that fails has its whole output printed.
 */
export async function runSteps(steps, lanes, env = {}) {
  const queue = [...steps];
  const results = [];
  const lane = async () => {
    while (queue.length) results.push(await runStep(queue.shift(), env));
  };
  await Promise.all(Array.from({ length: lanes }, lane));

  const failed = results.filter(({ ok }) => !ok).map(({ name }) => name);
  const passed = results.reduce((sum, result) => sum + result.passed, 0);
  console.log(`\n${passed} passed, in ${results.length} steps`);
  if (!failed.length) return;
  console.log(`${failed.length} failed: ${failed.join(', ')}`);
  process.exitCode = 1;
}
