import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildNode } from '../../../../../scripts/lib/build-node.mjs';
import { root } from '../../../../../scripts/lib/run.mjs';

declare module 'vitest' {
  interface ProvidedContext {
    nodeBuild: string;
  }
}

/** Compiles the Node parts for a whole run, into a path with a space. */
export default function buildOnce({ provide }) {
  mkdirSync(join(root, 'tmp'), { recursive: true });
  const folder = mkdtempSync(join(root, 'tmp', 'node build-'));
  // As once it is installed: the runners treat the files in node_modules differently.
  const outDir = join(folder, 'node_modules', 'built');
  buildNode({ outDir, check: false });
  provide('nodeBuild', outDir);
  return () => rmSync(folder, { recursive: true, force: true });
}
