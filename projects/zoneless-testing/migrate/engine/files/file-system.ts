// Planning reads the user's files through here, so that it can be shown files that are not on disk.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';

/** Contents by absolute path. Null stands for a file that does not exist. */
export type Files = Map<string, Uint8Array | null>;

/** An entry of a folder. */
export interface FolderEntry {
  name: string;
  isDirectory(): boolean;
  isSymbolicLink(): boolean;
}

let view: { originals: Files; edits: ReadonlyMap<string, Uint8Array> } | undefined;

/**
 * Runs a synchronous job that sees `edits` on top of `originals` on top of the disk. Each file that it
 * reads from the disk is added to `originals`, so that later jobs see the same text.
 */
export function withFiles<T>(
  originals: Files,
  edits: ReadonlyMap<string, Uint8Array>,
  job: () => T,
): T {
  const outer = view;
  view = { originals, edits };
  try {
    return job();
  } finally {
    view = outer;
  }
}

function inMemory(path: string): Uint8Array | null | undefined {
  return view && (view.edits.get(resolve(path)) ?? view.originals.get(resolve(path)));
}

/** Whether there is a file or a folder at a path. */
export function exists(path: string): boolean {
  const bytes = inMemory(path);
  return bytes === undefined ? existsSync(path) : !!bytes;
}

/** Whether there is a file at a path. */
export function isFile(path: string): boolean {
  const bytes = inMemory(path);
  return bytes === undefined ? existsSync(path) && statSync(path).isFile() : !!bytes;
}

/** A file's size in bytes. */
export function sizeOf(path: string): number {
  return inMemory(path)?.length ?? statSync(path).size;
}

/** A file's content. It throws if there is none. */
export function readBytes(path: string): Uint8Array {
  const known = inMemory(path);
  if (known === null) throw new Error(`ENOENT: no such file, open '${path}'`);
  if (known) return known;
  const bytes = readFileSync(path);
  view?.originals.set(resolve(path), bytes);
  return bytes;
}

/** The entries of a folder. */
export function listFolder(folder: string): FolderEntry[] {
  const stored = readdirSync(folder, { withFileTypes: true });
  if (!view) return stored;
  const added = [...view.edits.keys()]
    .filter((path) => dirname(path) === folder)
    .map((path) => basename(path))
    .filter((name) => !stored.some((entry) => entry.name === name))
    .map((name) => ({ name, isDirectory: () => false, isSymbolicLink: () => false }));
  return [...stored.filter(({ name }) => inMemory(resolve(folder, name)) !== null), ...added].sort(
    (a, b) => Number(a.name > b.name) - Number(a.name < b.name),
  );
}
