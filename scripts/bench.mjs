// npm run bench -- [--growth] [--against <commit or .tgz> [--only <pattern>]] [karma|jest|vitest ...]. Times the packed library, and prints the tables of docs/measurements.md.
// --growth times queues of 100,000 timers instead, which takes much longer.
// --against times each call beside the same call of another build instead; --only picks the spec files for that.
import { buildSync } from 'esbuild';
import { cpus } from 'node:os';
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { BenchProject } from './lib/bench-project.mjs';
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

const filesFor = (runner) =>
  runner === 'karma' ? { 'src/fake-timers.spec.ts': bundleFakeTimers() } : {};

/** Runs the same specs on both builds, a process each, and changes which goes first. */
function measureAgainst(runner, { zoneless, other }) {
  const only = new RegExp(values.only);
  const specs = { test: (file) => !/(growth|zone)\.spec/.test(file) && only.test(basename(file)) };
  const builds = Object.entries({ ours: zoneless, [values.against]: other });
  const rows = new Map();
  for (let turn = 0; turn < PROCESS_TURNS; turn++) {
    for (const [name, project] of turn % 2 ? builds.toReversed() : builds) {
      const suite = { specs, files: filesFor(runner), entryPoint: true };
      for (const { row, samples } of reportsOf(project, runner, suite)) {
        const [own] = Object.values(samples);
        // The fastest round is the one that a busy machine disturbs least.
        const summaries = [
          [row, median(own)],
          [`${row}, fastest round`, Math.min(...own)],
        ];
        for (const [title, value] of summaries.slice(0, own.length > 1 ? 2 : 1)) {
          if (!rows.has(title))
            rows.set(title, Object.fromEntries(builds.map(([each]) => [each, []])));
          rows.get(title)[name].push(value);
        }
      }
    }
  }
  return Array.from(rows, ([row, samples]) => ({ row, samples, targets: {} })).sort((a, b) =>
    a.row.localeCompare(b.row),
  );
}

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
    printTable(runner, (otherLibrary ? measureAgainst : measure)(runner, projects));
  }
} finally {
  for (const project of Object.values(projects)) project.remove();
}
