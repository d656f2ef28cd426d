import type { FileChange, Progress } from '../../engine';
import { readBytes, withFiles, type Files } from '../../engine/files/file-system';
import type { NewFile } from '../../workspace/draft';
import type { Inventory } from '../inventory';
import { SpecEdits } from '../specs/spec-edits';
import { parseSpec, type SpecFile } from '../specs/spec-file';

/** New contents by absolute path. */
export type Overlay = ReadonlyMap<string, Uint8Array>;

/** What to migrate, and how to show progress while planning. */
export interface PlanOptions {
  cwd: string;
  paths: readonly string[];
  whenStable?: boolean;
  keepZone?: boolean;
  withProgress<T>(job: (onProgress: (progress: Progress) => void) => T): T;
}

/** What every plan of one migration starts from. */
export interface Job {
  inventory: Inventory;
  options: PlanOptions;
}

/** The edits that a plan has made so far, in memory. */
export class Edits {
  /** @param originals Takes each file as it is first read, so that the writer can tell if it has changed since. */
  constructor(
    private readonly originals: Files,
    readonly files = new Map<string, Uint8Array>(),
  ) {}

  copy(): Edits {
    return new Edits(this.originals, new Map(this.files));
  }

  /** Runs a job that reads the files as they are with these edits. */
  view<T>(job: () => T): T {
    return withFiles(this.originals, this.files, job);
  }

  set(path: string, bytes: Uint8Array): void {
    if (!this.originals.has(path)) this.originals.set(path, null);
    const original = this.originals.get(path);
    if (original && !Buffer.compare(original, bytes)) this.files.delete(path);
    else this.files.set(path, bytes);
  }

  add({ changes, created = [] }: { changes: FileChange[]; created?: NewFile[] }): this {
    for (const { path, text } of created) this.set(path, Buffer.from(text));
    for (const { path, after } of changes) this.set(path, after.bytes);
    return this;
  }

  /** A spec as it is with these edits. */
  spec(path: string): SpecFile {
    return parseSpec(
      path,
      this.view(() => readBytes(path)),
    );
  }

  editSpec(path: string, edit: (spec: SpecFile, edits: SpecEdits) => void): void {
    const spec = this.spec(path);
    const edits = new SpecEdits(spec);
    edit(spec, edits);
    this.set(path, spec.encode(edits.finish()));
  }
}
