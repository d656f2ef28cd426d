// Installs the dependencies unless they match the lock file. Must run on Node 20 with none installed.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './lib/run.mjs';

const modified = (file) => statSync(join(root, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
  run('npm', ['ci', '--include=dev', '--loglevel=error'], { env: { PATH: process.env.PATH } });
}
