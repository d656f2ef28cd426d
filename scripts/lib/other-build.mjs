import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { root, run } from './run.mjs';

/** The tarball of another build: the given file, or what a commit gives with today's build tools. */
export function tarballOf(fileOrCommit) {
  if (fileOrCommit.endsWith('.tgz') && existsSync(fileOrCommit)) return resolve(fileOrCommit);
  const args = ['rev-parse', '--verify', '--end-of-options', `${fileOrCommit}^{commit}`];
  const { passed, stdout } = run('git', args, { capture: true, allowFailure: true });
  if (!passed) return undefined;
  const commit = stdout.trim();
  const destination = join(root, 'tmp', `build-${commit}`);
  const tarball = join(destination, 'library.tgz');
  if (existsSync(tarball)) return tarball;

  mkdirSync(destination, { recursive: true });
  const cwd = mkdtempSync(join(destination, 'source-'));
  try {
    run('git', ['archive', '--output', join(cwd, 'source.tar'), commit]);
    run('tar', ['-xf', 'source.tar'], { cwd });
    symlinkSync(join(root, 'node_modules'), join(cwd, 'node_modules'), 'junction');
    const packed = run('npm', ['pack'], { cwd, capture: true }).stdout.trim().split('\n').at(-1);
    renameSync(join(cwd, packed), tarball);
    return tarball;
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
