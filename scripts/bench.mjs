// npm run bench -- [--growth] [--against <commit or .tgz> [--only <pattern>] [--pairs N]] [karma|jest|vitest ...]. Times the packed library, and prints the tables of docs/measurements.md.
// --growth times queues of 100,000 timers instead, which takes much longer.
// --against times each call beside the same call of another build instead; --only picks the spec files for that.
import { buildSync } from 'esbuild';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { measureAgainst } from './lib/bench-against.mjs';
import { BenchProject } from './lib/bench-project.mjs';
import { medianRatio, reportsIn } from './lib/bench-reports.mjs';
import { tarball } from './lib/consumer.mjs';
import { measureImportCost } from './lib/import-cost.mjs';
import { median } from './lib/median.mjs';
import { tarballOf } from './lib/other-build.mjs';
import { root } from './lib/run.mjs';
import { RUNNERS } from './lib/specs.mjs';

const { values, positionals } = parseArgs({
  options: {
    growth: { type: 'boolean' },
    against: { type: 'string' },
    only: { type: 'string', default: '' },
    pairs: { type: 'string', default: '5' },
  },
  allowPositionals: true,
});

/** The peer in Chromium does not bundle with the specs as it is. Returns a module that holds it. */
function bundleFakeTimers() {
  const { outputFiles } = buildSync({
    absWorkingDir: root,
    stdin: {
      contents: "globalThis.FakeTimers = require('@sinonjs/fake-timers');",
      resolveDir: root,
    },
    bundle: true,
    define: { global: 'globalThis' },
    external: ['util', 'timers', 'timers/promises'],
    // It asks for Node's modules at load, and uses none of them in a browser.
    banner: { js: '// @ts-nocheck\nconst require = () => ({});' },
    write: false,
  });
  return outputFiles[0].text;
}

/** Contenders that need a process each take this many turns, since the machine's speed drifts. */
const PROCESS_TURNS = 5;

/** Joins the reports of one row that came from several processes. */
function mergeByRow(parts) {
  const rows = new Map();
  for (const part of parts) {
    const samples = rows.get(part.row)?.samples ?? {};
    for (const [name, values] of Object.entries(part.samples)) {
      (samples[name] ??= []).push(...values);
    }
    rows.set(part.row, { ...part, samples });
  }
  return [...rows.values()].sort((a, b) => a.row.localeCompare(b.row));
}

const reportsOf = (project, runner, suite) => reportsIn(project.runSpecs(runner, suite));

const filesFor = (runner) =>
  runner === 'karma' ? { 'src/fake-timers.spec.ts': bundleFakeTimers() } : {};

function measure(runner, { zoneless, withZone }) {
  if (values.growth) {
    return mergeByRow(reportsOf(zoneless, runner, { specs: /growth\.spec/, entryPoint: true }));
  }
  const files = filesFor(runner);
  const turn = [
    [zoneless, { specs: /ours\.spec/, entryPoint: true }],
    [withZone, { specs: /zone\.spec/ }],
  ];
  const runs = [
    [zoneless, { specs: /bench.(?!growth)[\w-]+\.spec/, entryPoint: true }],
    ...Array(PROCESS_TURNS).fill(turn).flat(),
  ];
  const parts = runs.flatMap(([project, suite]) => reportsOf(project, runner, { ...suite, files }));
  if (runner === 'jest') parts.push(measureImportCost(zoneless));
  return mergeByRow(parts);
}

const threeDigits = (value) => String(Number(value.toPrecision(3)));
const time = (micros) =>
  micros < 1000 ? `${threeDigits(micros)} µs` : `${threeDigits(micros / 1000)} ms`;
const ratio = (value) =>
  value <= 0.5 ? `${threeDigits(1 / value)}× faster` : `${value.toFixed(2)}×`;

function printTable(runner, rows) {
  console.log(`\n### ${runner}\n\n| Ours | Median | Beside | Median | Ratio | Target |`);
  console.log('|---|---|---|---|---|---|');
  for (const { row, samples, targets } of rows) {
    const [[, ours], ...peers] = Object.entries(samples);
    for (const [peer, theirs] of peers) {
      const measured = medianRatio(ours, theirs);
      const missed = measured > targets[peer];
      const target = targets[peer] ? `${ratio(targets[peer])}${missed ? ', missed' : ''}` : '';
      const cells = [row, time(median(ours)), peer, time(median(theirs)), ratio(measured), target];
      console.log(`| ${cells.join(' | ')} |`);
    }
  }
}

function printAgainst(runner, rows) {
  console.log(
    `\n### ${runner}\n\n| Call | Ours | ${values.against} | Ratio | Range of the pairs |`,
  );
  console.log('|---|---|---|---|---|');
  for (const { row, ours, theirs, ratios } of rows) {
    const [middle, least, most] = [median(ratios), Math.min(...ratios), Math.max(...ratios)];
    const range = `${least.toFixed(2)} to ${most.toFixed(2)}`;
    console.log(`| ${[row, time(ours), time(theirs), middle.toFixed(2), range].join(' | ')} |`);
  }
}

const pairs = Number(values.pairs);
if (!Number.isInteger(pairs) || pairs < 1) {
  console.error(`--pairs needs a whole number above 0, but got "${values.pairs}".`);
  process.exit(2);
}
console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
const otherLibrary = values.against && tarballOf(values.against);
if (values.against !== undefined && !otherLibrary) {
  console.error(`--against needs a commit or a .tgz file, and "${values.against}" is neither.`);
  process.exit(2);
}
const library = tarball();
const projects = {
  zoneless: new BenchProject({ zone: false }),
  ...(otherLibrary
    ? { other: new BenchProject({ zone: false }) }
    : { withZone: new BenchProject({ zone: true }) }),
};
try {
  for (const project of Object.values(projects)) {
    project.installLibrary(project === projects.other ? otherLibrary : library);
  }
  for (const runner of positionals.length ? positionals : RUNNERS) {
    if (!otherLibrary) {
      printTable(runner, measure(runner, projects));
      continue;
    }
    const options = { only: new RegExp(values.only), pairs, files: filesFor(runner) };
    printAgainst(runner, await measureAgainst(runner, projects.zoneless, projects.other, options));
  }
} finally {
  for (const project of Object.values(projects)) project.remove();
}
