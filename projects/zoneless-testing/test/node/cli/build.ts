import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { buildNode } from '../../../../../scripts/lib/build-node.mjs';
import { root } from '../../../../../scripts/lib/run.mjs';

/** Projects made here find the repository's packages. */
export const SCRATCH = join(root, 'tmp');

/** Compiles the Node parts afresh for a file whose tests need them as JavaScript. */
export function useBuild() {
  const build = { folder: '', bin: '' };
  beforeAll(() => {
    mkdirSync(SCRATCH, { recursive: true });
    build.folder = mkdtempSync(join(SCRATCH, 'node build-'));
    build.bin = join(build.folder, 'migrate/cli/bin.js');
    buildNode({ outDir: build.folder, check: false });
  });
  afterAll(() => rmSync(build.folder, { recursive: true, force: true }));
  return build;
}
