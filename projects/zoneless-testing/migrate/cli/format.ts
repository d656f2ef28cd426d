import type { Place, SkippedFile } from '../engine';
import { relativePath } from '../workspace/paths';

/** `1 file`, `2 files`. */
export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** `path:line:column`, which editors and terminals link. */
export function formatPlace(cwd: string, { path, line, column }: Place): string {
  return `${relativePath(cwd, path)}:${line}:${column}`;
}

/** Indents each line. */
export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, '  ');
}

/** A heading over its items, or nothing if there are none. */
export function section(heading: string, items: string[]): string {
  return items.length ? `${heading}\n${indent(items.join('\n'))}` : '';
}

/** Joins the blocks that are not empty. */
export function paragraphs(blocks: (string | undefined)[]): string {
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}

/** The files that were not analysed. */
export function formatSkipped(cwd: string, skipped: SkippedFile[]): string {
  return section(
    'Skipped:',
    skipped.map(({ path, reason }) => `${relativePath(cwd, path)}: ${reason}`),
  );
}

/** A result as JSON, with its paths made relative. */
export function formatJson(cwd: string, result: object): string {
  const isPath = (key: string): boolean => key === 'path' || key === 'file';
  const replacer = (key: string, value: unknown): unknown =>
    isPath(key) && typeof value === 'string' ? relativePath(cwd, value) : value;
  return `${JSON.stringify(result, replacer, 2)}\n`;
}

/** Items by a key, in the order of the keys. */
export function groupBy<T>(items: T[], keyOf: (item: T) => string): [string, T[]][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    if (!groups.has(keyOf(item))) groups.set(keyOf(item), []);
    groups.get(keyOf(item))!.push(item);
  }
  return [...groups].sort(([a], [b]) => a.localeCompare(b));
}

/** Cuts each line to the width of a wide terminal. */
export function clip(text: string): string {
  return text.replace(/^(.{137}).{4,}$/gm, '$1...');
}
