import { readFileSync } from 'node:fs';
import { MigrationError, type MigrationPlan } from '../types';
import { writeFileAtomic } from './atomic-write';

/** Writes a plan's changes. It writes nothing if any of the files changed since it was made. */
export function applyPlan({ changes }: Pick<MigrationPlan, 'cwd' | 'changes'>): void {
  for (const { path, before } of changes) {
    if (!readFileSync(path).equals(before.bytes)) {
      throw new MigrationError(`${path} changed during the migration. Run it again.`);
    }
  }
  for (const { path, after } of changes) writeFileAtomic(path, after.bytes);
}
