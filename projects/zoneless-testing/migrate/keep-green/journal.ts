import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { MigrationError, writeFileAtomic } from '../engine';

/** New contents by absolute path. */
export type Overlay = ReadonlyMap<string, Uint8Array>;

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

function isAlive(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch {
    return false;
  }
}

/**
 * Writes versions of the user's files. Each original is on disk before its file is touched, so that
 * however a run ends, the next one starts from what the user had.
 */
export class Journal {
  /** Whether an earlier run was cut short, and its edits were taken back. */
  readonly hasRecovered: boolean;
  private readonly path: string;
  private readonly files: Record<string, Entry>;

  constructor(private readonly cwd: string) {
    this.path = join(cwd, FOLDER, FILE);
    const earlier = this.read();
    if (earlier && isAlive(earlier.pid)) {
      throw new MigrationError(
        `Another migration is running in this folder, as process ${earlier.pid}. Wait for it, or end it.`,
      );
    }
    this.files = earlier?.files ?? {};
    this.hasRecovered = Object.keys(this.files).length > 0;
    this.show(new Map());
    for (const name of Object.keys(this.files)) delete this.files[name];
    this.save();
  }

  /** A file as it was at the start, or null if it did not exist. */
  original(path: string): Buffer | null {
    const entry = this.files[relative(this.cwd, path)];
    return entry ? originalOf(entry) : contentOf(path);
  }

  /** Makes the files on disk be the originals with `overlay` on top. */
  show(overlay: Overlay): void {
    for (const path of overlay.keys()) {
      const name = relative(this.cwd, path);
      if (this.files[name]) continue;
      const bytes = contentOf(path);
      this.files[name] = { original: bytes && bytes.toString('base64'), ours: [digestOf(bytes)] };
    }
    const writes: [string, Uint8Array | null][] = [];
    const edited: string[] = [];
    for (const [name, entry] of Object.entries(this.files)) {
      const path = resolve(this.cwd, name);
      const wanted = overlay.get(path) ?? originalOf(entry);
      const [now, next] = [digestOf(contentOf(path)), digestOf(wanted)];
      if (!entry.ours.includes(now)) edited.push(name);
      else if (now !== next) writes.push([path, wanted]);
      if (!entry.ours.includes(next)) entry.ours.push(next);
    }
    if (writes.length) this.save();
    for (const [path, bytes] of writes) {
      if (bytes) mkdirSync(dirname(path), { recursive: true });
      if (bytes) writeFileAtomic(path, bytes);
      else rmSync(path);
    }
    if (edited.length) this.refuse(edited);
  }

  /** Leaves the files as they are now, for good. */
  close(): void {
    // The journal goes first and in one step: it alone says whether a run is unfinished.
    rmSync(this.path, { force: true });
    rmSync(join(dirname(this.path), '.gitignore'), { force: true });
    if (!existsSync(join(dirname(this.path), 'originals')))
      rmSync(dirname(this.path), { recursive: true, force: true });
  }

  /** Someone else's edit is never overwritten, and neither is the original lost. */
  private refuse(edited: string[]): never {
    const folder = join(dirname(this.path), 'originals');
    for (const name of edited) {
      const copy = join(folder, `${name.replaceAll('..', '__')}.txt`);
      mkdirSync(dirname(copy), { recursive: true });
      writeFileAtomic(copy, originalOf(this.files[name]!) ?? '');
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
    mkdirSync(dirname(this.path), { recursive: true });
    writeFileAtomic(join(dirname(this.path), '.gitignore'), '*\n');
    writeFileAtomic(this.path, JSON.stringify({ pid: process.pid, files: this.files }));
  }
}
