import { diffLines } from 'diff';
import { decodeTextFile, type FileChange, type Place } from '../engine';
import type { NewFile } from '../workspace/draft';
import { formatTexts } from './format-texts';

/** Planned edits, with the places in them that a report names. */
export interface Edits {
  changes: FileChange[];
  created: NewFile[];
  findings?: Place[];
  remainingTies?: Place[];
}

/** The same edits as the project's tools leave them, with each place on the line that it has moved to. */
export async function formatEdits<T extends Edits>(
  cwd: string,
  edits: T,
  onWarning: (message: string) => void,
): Promise<T> {
  const { changes, created, findings, remainingTies } = edits;
  const formatted = await formatTexts(
    cwd,
    [
      ...changes.map(({ path, before, after }) => ({
        path,
        before: before.bytes,
        after: after.bytes,
      })),
      ...created.map(({ path, text }) => ({ path, before: undefined, after: Buffer.from(text) })),
    ],
    onWarning,
  );
  const textOf = (path: string): string => decodeTextFile(path, formatted.get(path)!).text;
  const move = (place: Place): Place => {
    const planned = changes.find(({ path }) => path === place.path)?.after.text;
    return planned ? { ...place, line: movedLine(planned, textOf(place.path), place.line) } : place;
  };
  return {
    ...edits,
    changes: changes.map((change) => ({
      ...change,
      after: { bytes: formatted.get(change.path)!, text: textOf(change.path) },
    })),
    created: created.map(({ path }) => ({ path, text: textOf(path) })),
    findings: findings?.map(move),
    remainingTies: remainingTies?.map(move),
  };
}

/** Where a line of one text is in another. For a line that was changed, where its change starts. */
export function movedLine(before: string, after: string, line: number): number {
  let [from, to] = [1, 1];
  for (const { added, removed, count } of diffLines(before, after, { ignoreWhitespace: true })) {
    if (!added && line < from + count) return removed ? to : to + line - from;
    if (!added) from += count;
    if (!removed) to += count;
  }
  return to;
}
