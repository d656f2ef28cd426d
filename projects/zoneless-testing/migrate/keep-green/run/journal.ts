import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { MigrationError, writeFileAtomic } from '../../engine';
import { describeFailedWrite } from '../../engine/files/apply-plan';
import type { Files } from '../../engine/files/file-system';
import type { Overlay } from '../plan/edits';

interface Entry {
  /** Base64. Null for a file that did not exist. */
  original: string | null;
  /** The digest of each content that the file may have by our doing. */
  ours: string[];
}

interface Stored {
  pid: number;
  files: Record<string, Entry>;
}

const FOLDER = '.zoneless-testing';
const FILE = 'journal.json';

const contentOf = (path: string): Buffer | null => (existsSync(path) ? readFileSync(path) : null);
const digestOf = (bytes: Uint8Array | null): string =>
  bytes ? createHash('sha256').update(bytes).digest('base64') : 'absent';
const originalOf = ({ original }: Entry): Buffer | null =>
  original === null ? null : Buffer.from(original, 'base64');

/** Throws if the files in a folder may be one of the temporary versions of `--keep-green`. */
export function refuseIfUnfinished(cwd: string): void {
  if (!existsSync(join(cwd, FOLDER, FILE))) return;
  throw new MigrationError(
    'A run with --keep-green has not finished here, so the specs may be half migrated. Run that command again.',
  );
}

/** A write that the system refused. Whoever catches it adds what became of the files. */
export class FailedWrite extends MigrationError {}

function isAlive(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch {
    return false;
  }
}

/**
 * The one writer of the user's files. Each original is on disk before its file is touched, so that
 * however a run ends, the next one starts from what the user had.
 */
export class Journal {
  /** Whether an earlier run was cut short, and its edits were taken back. */
  readonly hasRecovered: boolean;
  private readonly path: string;
  private readonly files: Record<string, Entry>;

  /** @param originals The files as the plans read them. A file that has changed since is not written. */
  constructor(
    private readonly cwd: string,
    private readonly originals: Files = new Map(),
  ) {
    this.path = join(cwd, FOLDER, FILE);
    const earlier = this.read();
    if (earlier && isAlive(earlier.pid)) {
      throw new MigrationError(
        `Another migration is running in this folder, as process ${earlier.pid}. Wait for it, or end it.`,
      );
    }
    this.files = earlier?.files ?? {};
    this.hasRecovered = Object.keys(this.files).length > 0;
    this.restore();
    for (const name of Object.keys(this.files)) delete this.files[name];
    this.save();
  }

  /** Makes the files on disk be the originals with `overlay` on top. */
  show(overlay: Overlay): void {
    for (const path of overlay.keys()) {
      const name = relative(this.cwd, path);
      if (this.files[name]) continue;
      const bytes = this.originals.get(path) ?? null;
      if (digestOf(bytes) !== digestOf(contentOf(path))) {
        throw new MigrationError(
          `Something else changed ${name} during the migration. It was left alone, and the other files are as they were. Run this again.`,
        );
      }
      this.files[name] = {
        original: bytes && Buffer.from(bytes).toString('base64'),
        ours: [digestOf(bytes)],
      };
    }
    const writes: [name: string, wanted: Uint8Array | null, now: string][] = [];
    const edited: string[] = [];
    for (const [name, entry] of Object.entries(this.files)) {
      const path = resolve(this.cwd, name);
      const wanted = overlay.get(path) ?? originalOf(entry);
      const [now, next] = [digestOf(contentOf(path)), digestOf(wanted)];
      if (!entry.ours.includes(now)) edited.push(name);
      else if (now !== next) writes.push([name, wanted, now]);
      if (!entry.ours.includes(next)) entry.ours.push(next);
    }
    if (writes.length && overlay.size) this.save();
    for (const [name, bytes, now] of writes) {
      const path = resolve(this.cwd, name);
      // Writing a large suite takes long enough for someone to save a file meanwhile.
      if (digestOf(contentOf(path)) !== now) edited.push(name);
      else this.write(path, bytes);
    }
    if (edited.length) this.refuse(edited);
  }

  /** Puts the originals back. The journal on disk has each already, so a full disk does not stop it. */
  restore(): void {
    this.show(new Map());
  }

  /** Leaves the files as they are now, for good. */
  close(): void {
    // The journal goes first and in one step: it alone says whether a run is unfinished.
    rmSync(this.path, { force: true });
    rmSync(join(dirname(this.path), '.gitignore'), { force: true });
    if (!existsSync(join(dirname(this.path), 'originals')))
      rmSync(dirname(this.path), { recursive: true, force: true });
  }

  private write(path: string, bytes: Uint8Array | string | null): void {
    try {
      if (bytes === null) return rmSync(path);
      mkdirSync(dirname(path), { recursive: true });
      writeFileAtomic(path, bytes);
    } catch (error) {
      throw new FailedWrite(describeFailedWrite(this.cwd, path, error));
    }
  }

  /** Someone else's edit is never overwritten, and neither is the original lost. */
  private refuse(edited: string[]): never {
    const folder = join(dirname(this.path), 'originals');
    for (const name of edited) {
      const copy = join(folder, `${name.replaceAll('..', '__')}.txt`);
      this.write(copy, originalOf(this.files[name]!) ?? '');
      delete this.files[name];
    }
    this.save();
    throw new MigrationError(
      `Something else changed ${edited.join(', ')} during the migration, so it may hold half of one. ` +
        `It was left alone, and its text from before is in ${folder}. Compare the two, delete that folder, then run this again.`,
    );
  }

  private read(): Stored | undefined {
    if (!existsSync(this.path)) return undefined;
    try {
      const stored: Stored = JSON.parse(readFileSync(this.path, 'utf8'));
      if (Object.values(stored.files).every(({ ours }) => ours.length)) return stored;
    } catch {
      // Reported below.
    }
    throw new MigrationError(
      `${this.path} is damaged, so the edits of an unfinished run cannot be taken back. Restore the specs from version control, delete that file, then run this again.`,
    );
  }

  private save(): void {
    this.write(join(dirname(this.path), '.gitignore'), '*\n');
    this.write(this.path, JSON.stringify({ pid: process.pid, files: this.files }));
  }
}
