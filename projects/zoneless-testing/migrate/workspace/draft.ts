import { changeText, readTextFile, type FileChange, type Place, type TextFile } from '../engine';
import { exists } from '../engine/files/file-system';

/** A file that does not exist yet. */
export interface NewFile {
  /** Absolute. */
  path: string;
  text: string;
}

/** Edits to a workspace's files, held in memory until the caller writes them. */
export class Draft {
  private readonly stored = new Map<string, TextFile>();
  private readonly edited = new Map<string, string>();

  /** @param planned Edits that come first. A change of this draft to such a file includes them. */
  constructor(private readonly planned: readonly FileChange[] = []) {}

  /** The text before this draft's edits. */
  original(path: string): string {
    return this.planned.find((change) => change.path === path)?.after.text ?? this.file(path).text;
  }

  /** The text with the edits so far. */
  read(path: string): string {
    return this.edited.get(path) ?? this.original(path);
  }

  /** Whether the file is on disk or has been written to this draft. */
  exists(path: string): boolean {
    return this.edited.has(path) || exists(path);
  }

  /** Replaces or creates a file. */
  write(path: string, text: string): void {
    // Files are stored in the order of their last edit.
    this.edited.delete(path);
    this.edited.set(path, text);
  }

  /** Rewrites a file through a function. */
  update(path: string, edit: (text: string) => string): void {
    this.write(path, edit(this.read(path)));
  }

  /**
   * Creates `<stem><extension>`, or a numbered neighbour if another file has that name.
   * A file with the same text is taken as the work of an interrupted run.
   */
  create(stem: string, extension: string, text: string): string {
    for (let number = 1; ; number++) {
      const path = `${stem}${number === 1 ? '' : `-${number}`}${extension}`;
      if (!this.exists(path)) this.write(path, text);
      if (this.read(path) === text) return path;
    }
  }

  /** The edits to files that exist. */
  changes(): FileChange[] {
    return [...this.edited]
      .filter(([path, text]) => exists(path) && text !== this.original(path))
      .map(([path, text]) => changeText(this.file(path), text));
  }

  /** The files to create. */
  created(): NewFile[] {
    return [...this.edited]
      .filter(([path]) => !exists(path))
      .map(([path, text]) => ({ path, text }));
  }

  private file(path: string): TextFile {
    if (!this.stored.has(path)) this.stored.set(path, readTextFile(path));
    return this.stored.get(path)!;
  }
}

/** The line break that a text uses. */
export function newlineOf(text: string): string {
  return text.includes('\r\n') ? '\r\n' : '\n';
}

/** The line and column of an offset. */
export function placeAt(path: string, text: string, offset: number): Place {
  const lines = text.slice(0, offset).split('\n');
  return { path, line: lines.length, column: lines.at(-1)!.length + 1 };
}

/** The range to delete with `start` to `end`: its whole line, if nothing else is on it. */
export function removalRange(text: string, start: number, end: number): [number, number] {
  const lineStart = start === 0 ? 0 : text.lastIndexOf('\n', start - 1) + 1;
  const [after, lineEnd] = /^[ \t]*(\r?\n|$)?/.exec(text.slice(end))!;
  if (lineEnd === undefined) return [start, end + after.length];
  const before = text.slice(lineStart, start).trimEnd();
  return before ? [lineStart + before.length, end] : [lineStart, end + after.length];
}
