// npm run bench -- [karma|jest|vitest ...]. Prints the tables of docs/performance.md.
import { buildSync } from 'esbuild';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { measureImportCost } from './lib/import-cost.mjs';
import { root } from './lib/run.mjs';
import { RUNNERS, runSpecs } from './lib/specs.mjs';
import { SUITES } from './lib/suites.mjs';

function bundleFakeTimers() {
  const outfile = join(root, 'tmp', 'fake-timers.js');
  buildSync({
    entryPoints: ['@sinonjs/fake-timers'],
    bundle: true,
    globalName: 'FakeTimers',
    define: { global: 'globalThis' },
    external: ['util', 'timers', 'timers/promises'],
    // It asks for Node's modules at load, and uses none of them in a browser.
    banner: { js: 'var require = () => undefined;' },
    outfile,
  });
  return outfile;
}

function measure(runner) {
  const env = runner === 'karma' ? { ZT_KARMA_SCRIPT: bundleFakeTimers() } : {};
  // One spec file at a time, so that no measurement competes with another.
  const args = runner === 'jest' ? ['--runInBand'] : [];
  const rows = [SUITES.bench, SUITES.benchZone].flatMap((suite) => {
    const options = { capture: true, env: { ...env, VITEST_MAX_WORKERS: '1' } };
    const { output } = runSpecs(runner, { ...suite, args }, options);
    const lines = new Set(Array.from(output.matchAll(/BENCH(%7B.*?)END/g), (match) => match[1]));
    return Array.from(lines, (line) => JSON.parse(decodeURIComponent(line)));
  });
  if (runner === 'jest') rows.push(measureImportCost());
  return rows.sort((a, b) => a.row.localeCompare(b.row));
}

const threeDigits = (value) => String(Number(value.toPrecision(3)));
const time = (micros) =>
  micros < 1000 ? `${threeDigits(micros)} µs` : `${threeDigits(micros / 1000)} ms`;
const ratio = (value) =>
  value <= 0.5 ? `${threeDigits(1 / value)}× faster` : `${value.toFixed(2)}×`;

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
for (const runner of process.argv.length > 2 ? process.argv.slice(2) : RUNNERS) {
  console.log(`\n### ${runner}\n\n| Ours | Median | Beside | Median | Ratio | Target |`);
  console.log('|---|---|---|---|---|---|');
  for (const { row, medians, targets } of measure(runner)) {
    const [[, ours], ...peers] = medians;
    for (const [peer, theirs] of peers) {
      const missed = ours / theirs > targets[peer];
      const target = targets[peer] ? `${ratio(targets[peer])}${missed ? ', missed' : ''}` : '';
      const cells = [row, time(ours), peer, time(theirs), ratio(ours / theirs), target];
      console.log(`| ${cells.join(' | ')} |`);
    }
  }
}
