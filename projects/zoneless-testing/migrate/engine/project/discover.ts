import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { isFile, listFolder } from '../files/file-system';
import { MigrationError } from '../types';
import { filesOfTsconfig } from './tsconfig';

const SOURCE = /(?<!\.d)\.[cm]?[jt]sx?$/;
const SPEC = /[.-](spec|test)\.[cm]?[jt]sx?$/;
const OUTPUT_FOLDERS = new Set(['dist', 'coverage', 'out-tsc', 'tmp']);
const WORKSPACE_FILES = ['angular.json', 'nx.json'];
const ROOT_MARKERS = [...WORKSPACE_FILES, '.git'];

/** The files that the user named, and the workspaces that hold them. All paths are real. */
export interface Scope {
  files: string[];
  roots: string[];
  /** Files that were named through a tsconfig, which then describes them. */
  tsconfigs: Map<string, string>;
}

/** Whether a file's name says that it is a spec. */
export function isSpecPath(path: string): boolean {
  return SPEC.test(path) && !/^(setup|polyfills)[.-]/.test(basename(path));
}

/** Whether a file's name says that it could set up a runner. */
export function isSetupPath(path: string): boolean {
  return /(^|[.-])(tests?|setup|jest|vitest|karma)([.-]|[A-Z])/.test(basename(path));
}

/** Whether `path` is `folder` or lies under it. */
export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** Lists the source files that `paths` name. */
export function discover(cwd: string, paths: readonly string[] = []): Scope {
  const files = new Set<string>();
  const roots = new Set<string>();
  const tsconfigs = new Map<string, string>();
  for (const given of paths.length ? paths : ['.']) {
    if (!existsSync(resolve(cwd, given))) {
      throw new MigrationError(`${resolve(cwd, given)} does not exist.`);
    }
    const path = realpathSync(resolve(cwd, given));
    const isFolder = statSync(path).isDirectory();
    roots.add(workspaceRoot(isFolder ? path : dirname(path), realpathSync(cwd)));
    if (isFolder) {
      for (const file of sourcesUnder(path)) files.add(file);
    } else if (/^tsconfig.*\.json$/.test(basename(path))) {
      for (const file of filesOfTsconfig(path).filter((name) => SOURCE.test(name))) {
        files.add(file);
        tsconfigs.set(file, path);
      }
    } else if (SOURCE.test(path)) {
      files.add(path);
    } else {
      throw new MigrationError(`${path} is not a folder, a TypeScript file or a tsconfig file.`);
    }
  }
  return { files: [...files].sort(), roots: [...roots], tsconfigs };
}

/** Whether a folder is the root of an Angular CLI or Nx workspace. */
export function isWorkspace(folder: string): boolean {
  return WORKSPACE_FILES.some((name) => existsSync(join(folder, name)));
}

/**
 * Whether a folder is a workspace inside another, such as a template or a sample, with packages of
 * its own. It is migrated only when it is named.
 */
export function isInnerWorkspace(folder: string, top: string): boolean {
  if (folder === top || !isWorkspace(folder)) return false;
  for (let outer = dirname(folder); outer !== dirname(outer); outer = dirname(outer)) {
    if (isWorkspace(outer)) return true;
    if (existsSync(join(outer, '.git'))) break;
  }
  return false;
}

/** The source files under a folder, outside packages, build output, linked folders and inner workspaces. */
export function sourcesUnder(folder: string, found: string[] = [], top = folder): string[] {
  if (isInnerWorkspace(folder, top)) return found;
  let entries;
  try {
    entries = listFolder(folder);
  } catch (error) {
    throw new MigrationError(`${folder} cannot be listed: ${(error as Error).message}`);
  }
  // Deeper down, `coverage` is as likely to be a feature of the application.
  const isPackage = entries.some(({ name }) => name === 'package.json' || name === 'angular.json');
  for (const entry of entries) {
    const { name } = entry;
    const path = join(folder, name);
    if (name.startsWith('.') || name === 'node_modules') continue;
    if (entry.isDirectory()) {
      if (!(isPackage && OUTPUT_FOLDERS.has(name))) sourcesUnder(path, found, top);
    } else if (SOURCE.test(name) && isFile(path)) {
      found.push(entry.isSymbolicLink() ? realpathSync(path) : path);
    }
  }
  return found;
}

function workspaceRoot(start: string, cwd: string): string {
  for (let folder = start; ; folder = dirname(folder)) {
    if (ROOT_MARKERS.some((marker) => existsSync(join(folder, marker)))) return folder;
    if (folder === dirname(folder)) return isWithin(cwd, start) ? cwd : start;
  }
}
