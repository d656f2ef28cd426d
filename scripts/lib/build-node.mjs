import { copyFileSync, chmodSync, mkdirSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root, run } from './run.mjs';

const project = join(root, 'projects/zoneless-testing');

/**
 * Builds the parts that run in Node alone, as CommonJS.
 * `check: false` skips type checking and declarations, for tests that only run the result.
 */
export function buildNode({ outDir = join(root, 'dist/node'), check = true } = {}) {
  const fast = check ? [] : ['--noCheck', '--declaration', 'false'];
  run('tsc', ['-p', join(project, 'tsconfig.node.json'), '--outDir', outDir, ...fast], {
    capture: true,
  });
  for (const file of readdirSync(join(project, 'schematics'), { recursive: true })) {
    if (!file.endsWith('.json')) continue;
    const target = join(outDir, 'schematics', file);
    mkdirSync(dirname(target), { recursive: true });
    copyFileSync(join(project, 'schematics', file), target);
  }
  chmodSync(join(outDir, 'migrate/cli/bin.js'), 0o755);
}
