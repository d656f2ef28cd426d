// npm test -- [part of a step's name ...]. Runs every check, a few at a time.
import { spawn } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { ensureChromium } from './lib/chromium.mjs';
import { COMBINATIONS } from './lib/combinations.mjs';
import { tarball } from './lib/consumer.mjs';
import { root } from './lib/run.mjs';
import { RUNNERS } from './lib/specs.mjs';
import { summarize } from './lib/verdict.mjs';

const [OLDEST] = Object.keys(COMBINATIONS);

const onEachRunner = (suite) =>
  RUNNERS.map((runner) => [`${suite} on ${runner}`, ['specs', runner, suite]]);

/** Each is a name and an npm script with its arguments. The longest come first. */
const STEPS = [
  ['node', ['test:node']],
  ['package', ['test:package']],
  ['oldest versions', ['test:versions', OLDEST]],
  ...onEachRunner('contract'),
  ['lint', ['lint']],
  ['types', ['typecheck']],
  ...['zone', 'standalone'].flatMap(onEachRunner),
  ['failing', ['test:failing']],
];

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
      console.log(
        `${code === 0 ? 'ok    ' : 'FAILED'} ${name} (${Math.round((Date.now() - start) / 1000)} s)`,
      );
      for (const line of code === 0 ? lines : [output]) console.log(`       ${line}`);
      resolve({ name, ok: code === 0, passed });
    });
  });
}

const wanted = process.argv.slice(2);
const queue = STEPS.filter(
  ([name]) => !wanted.length || wanted.some((part) => name.includes(part)),
);
if (!queue.length) {
  console.error(`The steps are: ${STEPS.map(([name]) => name).join(', ')}.`);
  process.exit(2);
}

// Packing builds dist/, which the steps then only read.
const env = { CHROME_BIN: ensureChromium(), ZT_TARBALL: tarball() };
const results = [];
const lanes = Array.from({ length: Math.min(4, availableParallelism()) }, async () => {
  while (queue.length) results.push(await runStep(queue.shift(), env));
});
await Promise.all(lanes);

const failed = results.filter(({ ok }) => !ok).map(({ name }) => name);
const passed = results.reduce((sum, result) => sum + result.passed, 0);
console.log(`\n${passed} passed, in ${results.length} steps`);
if (failed.length) {
  console.log(`${failed.length} failed: ${failed.join(', ')}`);
  process.exitCode = 1;
}
