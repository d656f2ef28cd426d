import { join } from 'node:path';
import { inject } from 'vitest';
import { root } from '../../../../../scripts/lib/run.mjs';

/** Projects made here find the repository's packages. */
export const SCRATCH = join(root, 'tmp');

const folder = inject('nodeBuild');

/** The Node parts as JavaScript. */
export const build = { folder, bin: join(folder, 'migrate/cli/bin.js') };
