import { join } from 'node:path';
import { readTextFile } from '../engine';
import { exists, listFolder } from '../engine/files/file-system';

const LEADING_COMMENT = /^(\/\*[^]*?\*\/|\/\/.*(\r?\n\/\/.*)*)\r?\n(\r?\n)?/;
const SAMPLE_SIZE = 20;

/** The licence header that most of some texts start with, up to its years. Empty if there is none. */
export function sharedHeaderOf(texts: readonly string[]): string {
  const headers = texts
    .map((text) => LEADING_COMMENT.exec(text)?.[0] ?? '')
    .filter((comment) => /copyright|licen[sc]e|©/i.test(comment));
  const gist = (header: string): string => header.replace(/[\d\s,-]+/g, ' ');
  const isShared = (header: string): boolean =>
    headers.filter((other) => gist(other) === gist(header)).length * 2 > texts.length;
  return headers.find(isShared)?.replaceAll('\r\n', '\n') ?? '';
}

/** The header for a new file in a folder, going by the sources beside it and by some specs. */
export function headerFor(folder: string, specs: readonly string[]): string {
  const beside = (exists(folder) ? listFolder(folder) : [])
    .filter((entry) => !entry.isDirectory() && /(?<!\.d)\.ts$/.test(entry.name))
    .map(({ name }) => join(folder, name));
  const paths = [...new Set([...beside, ...specs])].filter(exists).slice(0, SAMPLE_SIZE);
  return sharedHeaderOf(paths.map((path) => readTextFile(path).text));
}
