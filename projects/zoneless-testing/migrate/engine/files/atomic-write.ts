import {
  closeSync,
  existsSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';

/** Ends the name of a file that is being written. No tool takes such a file for source code. */
export const TEMPORARY_SUFFIX = '.zoneless-testing-tmp';

/**
 * Writes a file so that a reader sees either all of the old content or all of the new.
 * It keeps the file's permissions, and writes through a symbolic link.
 */
export function writeFileAtomic(path: string, bytes: Uint8Array | string): void {
  const existing = existsSync(path) ? statSync(path) : undefined;
  const target = existing ? realpathSync(path) : path;
  const temporary = target + TEMPORARY_SUFFIX;
  rmSync(temporary, { force: true });
  try {
    const descriptor = openSync(temporary, 'wx');
    try {
      writeFileSync(descriptor, bytes);
      if (existing) {
        if (process.getuid?.() === 0) fchownSync(descriptor, existing.uid, existing.gid);
        fchmodSync(descriptor, existing.mode);
      }
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, target);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}
