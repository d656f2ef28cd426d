// npm run bench -- [--growth] [karma|jest|vitest ...]. Times the packed library, and prints the tables of docs/performance.md.
// --growth times queues of 100,000 timers instead, which takes much longer.
import { buildSync } from 'esbuild';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { BenchProject } from './lib/bench-project.mjs';
import { tarball } from './lib/consumer.mjs';
import { measureImportCost } from './lib/import-cost.mjs';
import { median } from './lib/median.mjs';
import { root } from './lib/run.mjs';
import { RUNNERS } from './lib/specs.mjs';

const { values, positionals } = parseArgs({
  options: { growth: { type: 'boolean' } },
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

/** Within a turn the machine's speed is much the same, which does not hold for two medians. */
const medianRatio = (ours, theirs) => median(ours.map((value, turn) => value / theirs[turn]));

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

/** The rows that the specs of a run report. */
function reportsOf(project, runner, suite) {
  const { output } = project.runSpecs(runner, suite);
  const lines = new Set(Array.from(output.matchAll(/BENCH(%7B.*?)END/g), (match) => match[1]));
  return Array.from(lines, (line) => JSON.parse(decodeURIComponent(line)));
}

function measure(runner, { zoneless, withZone }) {
  if (values.growth) {
    return mergeByRow(reportsOf(zoneless, runner, { specs: /growth\.spec/, entryPoint: true }));
  }
  const files = runner === 'karma' ? { 'src/fake-timers.spec.ts': bundleFakeTimers() } : {};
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

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
const library = tarball();
const projects = {
  zoneless: new BenchProject({ zone: false }),
  withZone: new BenchProject({ zone: true }),
};
try {
  for (const project of Object.values(projects)) project.installLibrary(library);
  for (const runner of positionals.length ? positionals : RUNNERS) {
    printTable(runner, measure(runner, projects));
  }
} finally {
  for (const project of Object.values(projects)) project.remove();
}
