import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { comparePairs, reportsIn } from './bench-reports.mjs';
import { runInTurns } from './bench-turns.mjs';
import { root } from './run.mjs';
import { TEST } from './suites.mjs';

function specFiles(only) {
  return readdirSync(join(root, TEST, 'bench'), { recursive: true })
    .map((file) => basename(file))
    .filter((name) => /(?<!growth|zone)\.spec\.ts$/.test(name) && only.test(name));
}

/**
 * Times two builds, which cannot share a process. The machine's speed changes within a second, so both
 * processes are alive at once and alternate after each round. Each spec file gets its own pairs, since a
 * runner orders files as it likes.
 */
export async function measureAgainst(runner, ours, theirs, { only, pairs, files }) {
  const reports = [];
  for (const name of specFiles(only)) {
    const specs = { test: (file) => basename(file) === name };
    for (let seed = 1; seed <= pairs; seed++) {
      const job = (project) => async (url) => {
        const turnUrl = { 'src/bench/turn-url.ts': `export const TURN_URL: string = '${url}';` };
        const suite = { specs, files: { ...files, ...turnUrl }, entryPoint: true };
        return reportsIn(await project.startSpecs(runner, suite, seed));
      };
      const inOrder = (pair) => (seed % 2 ? pair : pair.toReversed());
      reports.push(inOrder(await runInTurns(inOrder([ours, theirs]).map(job))));
    }
  }
  return comparePairs(reports);
}
