import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { MigrationError, type MigrationPlan } from '../types';
import { writeFileAtomic } from './atomic-write';

/** Names a file that could not be written, which the system's own message may not. */
export function describeFailedWrite(cwd: string, path: string, error: unknown): string {
  return `${relative(cwd, path)} could not be written (${(error as Error).message}).`;
}

/** Writes a plan's new files and changes. It writes nothing if any of them changed since it was made. */
export function applyPlan({
  cwd,
  changes,
  created = [],
}: Pick<MigrationPlan, 'cwd' | 'changes'> & { created?: { path: string; text: string }[] }): void {
  const [edited] = [
    ...changes.filter(({ path, before }) => !readFileSync(path).equals(before.bytes)),
    ...created.filter(({ path }) => existsSync(path)),
  ];
  if (edited)
    throw new MigrationError(`${edited.path} changed during the migration. Run it again.`);
  const files = [
    ...created.map(({ path, text }) => ({ path, bytes: Buffer.from(text) })),
    ...changes.map(({ path, after }) => ({ path, bytes: after.bytes })),
  ];
  files.forEach(({ path, bytes }, index) => {
    try {
      mkdirSync(dirname(path), { recursive: true });
      writeFileAtomic(path, bytes);
    } catch (error) {
      const written = files.slice(0, index).map((each) => `\n  ${relative(cwd, each.path)}`);
      const state = index
        ? `These were migrated, and the same command does the rest:${written.join('')}`
        : 'No file was changed.';
      throw new MigrationError(`${describeFailedWrite(cwd, path, error)} ${state}`);
    }
  });
}
