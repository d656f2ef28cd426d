// npm run bench:suite -- [--pairs 3] [--busy] <folder before> <folder after> -- <test command ...>
// Times one suite before and after its migration, in pairs that change which goes first.
// --busy runs although the machine is not idle.
import { spawnSync } from 'cross-spawn';
import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { busyShare, reportedSeconds, summarizePairs } from './lib/suite-times.mjs';

const MOST_BUSY = 0.2;

function stop(message, code = 1) {
  console.error(message);
  process.exit(code);
}

const { values, positionals } = parseArgs({
  options: { pairs: { type: 'string', default: '3' }, busy: { type: 'boolean' } },
  allowPositionals: true,
});
const [before, after, command, ...args] = positionals;
const pairs = Number(values.pairs);
if (!command || !Number.isInteger(pairs) || pairs < 1) {
  stop(
    'Usage: npm run bench:suite -- [--pairs 3] [--busy] <folder before> <folder after> -- <test command>',
    2,
  );
}
// npm runs a script from the repository's root.
const fromCaller = (folder) => resolve(process.env.INIT_CWD ?? '.', folder);
const folders = { before: fromCaller(before), after: fromCaller(after) };
for (const folder of Object.values(folders))
  if (!existsSync(folder)) stop(`There is no folder ${folder}.`, 2);

async function checkIdle() {
  const earlier = cpus();
  await sleep(1000);
  const share = busyShare(earlier, cpus());
  if (share <= MOST_BUSY) return;
  stop(
    `The machine is ${Math.round(share * 100)}% busy, which would distort the times. Wait, or pass --busy.`,
  );
}

let firstStatus;

function time(side) {
  const cwd = folders[side];
  const PATH = [join(cwd, 'node_modules', '.bin'), process.env.PATH].join(delimiter);
  const start = performance.now();
  const result = spawnSync(command, args, {
    cwd,
    env: { ...process.env, PATH },
    encoding: 'utf8',
    maxBuffer: 1 << 30,
  });
  const whole = (performance.now() - start) / 1000;
  if (result.error) stop(`${command} did not start in ${cwd}: ${result.error.message}`);
  const output = result.stdout + result.stderr;
  const reported = reportedSeconds(output);
  // A suite may have tests that fail on both sides. A run that broke off would only look fast.
  if (
    result.status !== (firstStatus ??= result.status) ||
    (result.status !== 0 && reported === undefined)
  ) {
    stop(
      `${output.slice(-2000)}\nThe run in ${cwd} ended with exit code ${result.status}, so its time says nothing.`,
    );
  }
  return { whole, reported };
}

// These fill the caches of the compiler and the runner.
for (const side of Object.keys(folders)) time(side);

const runs = [];
for (let pair = 0; pair < pairs; pair++) {
  const run = {};
  for (const side of pair % 2 ? ['after', 'before'] : ['before', 'after']) {
    if (!values.busy) await checkIdle();
    run[side] = time(side);
  }
  console.log(
    `Pair ${pair + 1}: ${run.before.whole.toFixed(1)} s before, ${run.after.whole.toFixed(1)} s after`,
  );
  runs.push(run);
}

console.log(`\n| Median of ${pairs} | Before | After | Ratio | Range |\n|---|---|---|---|---|`);
for (const [key, title] of Object.entries({
  whole: 'The whole command',
  reported: 'As the runner reports',
})) {
  const times = runs.map((run) => ({ before: run.before[key], after: run.after[key] }));
  if (times.some((each) => !each.before || !each.after)) continue;
  const { before, after, ratio, least, most } = summarizePairs(times);
  const range = `${least.toFixed(2)} to ${most.toFixed(2)}`;
  console.log(
    `| ${title} | ${before.toFixed(1)} s | ${after.toFixed(1)} s | ${ratio.toFixed(2)} | ${range} |`,
  );
}
if (firstStatus)
  console.log(`\nEvery run ended with exit code ${firstStatus}. Check that the same tests failed.`);
