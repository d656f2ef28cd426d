import { existsSync, readFileSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import { isFile, listFolder } from '../engine/files/file-system';
import { isInnerWorkspace } from '../engine/project/discover';

const NOT_SOURCE = /^(\..*|node_modules|dist|out-tsc)$/;
/** Further down, these may be a feature's name. */
const NOT_SOURCE_AT_TOP = /^(coverage|tmp)$/;

/** A relative path with forward slashes, as configuration files and reports spell it. */
export function relativePath(from: string, path: string): string {
  return relative(from, path).split(sep).join('/') || '.';
}

/** Whether `path` is `folder` or lies below it. */
export function isWithin(folder: string, path: string): boolean {
  const steps = relative(folder, path);
  return steps.split(sep)[0] !== '..' && !isAbsolute(steps);
}

/** A folder and each one above it. */
export function foldersUpFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersUpFrom(dirname(folder))];
}

/**
 * The files below a folder whose names match, outside build output and dependencies, and the inner
 * workspaces, which are not searched.
 */
export function findFiles(top: string, name: RegExp): { files: string[]; inner: string[] } {
  const inner: string[] = [];
  const search = (folder: string): string[] => {
    if (isInnerWorkspace(folder, top)) {
      inner.push(folder);
      return [];
    }
    return listFolder(folder).flatMap((entry) => {
      const path = join(folder, entry.name);
      if (!entry.isDirectory()) return name.test(entry.name) ? [path] : [];
      const isOutput = folder === top && NOT_SOURCE_AT_TOP.test(entry.name);
      return isOutput || NOT_SOURCE.test(entry.name) ? [] : search(path);
    });
  };
  return { files: search(top), inner };
}

/** The source file at a path, which may lack its extension. */
export function sourceFileAt(path: string): string | undefined {
  const candidates = ['', '.ts', '.mts', '.js', '.mjs', '/index.ts'].map((end) => path + end);
  return [...candidates, path.replace(/\.(m?)js$/, '.$1ts')].find(
    (file) => /\.[cm]?[jt]s$/.test(file) && isFile(file),
  );
}

/** The path of a file of an installed package, whether or not the package exports it. */
export function installedFile(from: string, file: string): string | undefined {
  return foldersUpFrom(from)
    .map((folder) => join(folder, 'node_modules', file))
    .find((path) => existsSync(path));
}

/** The content of a JSON file of an installed package. */
export function installedJson<T>(from: string, file: string): T | undefined {
  const path = installedFile(from, file);
  return path === undefined ? undefined : JSON.parse(readFileSync(path, 'utf8'));
}

/** Matches as tsconfig.json does: `*`, `?`, `**`, and a folder for all that is in it. */
export function matchesGlob(glob: string, path: string): boolean {
  const wildcards: Record<string, string> = {
    '**/': '(.*/)?',
    '**': '.*',
    '*': '[^/]*',
    '?': '[^/]',
  };
  const pattern = glob
    .replace(/^\.(\/|$)|\/$/g, '')
    .replace(/\*\*\/?|[^\w/]/g, (token) => wildcards[token] ?? `\\${token}`);
  return !pattern || new RegExp(`^${pattern}($|/)`).test(path);
}
