import { existsSync, realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type TS from 'typescript';
import { isFile } from '../files/file-system';
import { readTextFile } from '../files/text-file';
import { memo } from '../memo';
import { MigrationError } from '../types';
import { ts } from './compiler';

const CONVENTIONAL_NAMES = [
  'tsconfig.spec.json',
  'tsconfig.test.json',
  'tsconfig.json',
  'tsconfig.base.json',
];
/** Cannot read a file, file not found, circular `extends`: path aliases would be missing. */
const BROKEN_EXTENDS = new Set([5083, 6053, 18000]);

interface WorkspaceProject {
  root?: string;
  architect?: WorkspaceProject['targets'];
  targets?: { test?: { options?: { tsConfig?: string } } };
}

/** What a tsconfig says, as far as it could be read. */
export interface Tsconfig {
  options: TS.CompilerOptions;
  fileNames: string[];
  /** Why the options may be incomplete. */
  problem?: string;
}

/** Makes the functions that give the tsconfig for the specs in a folder, and the one at a path. */
export function tsconfigFinder(roots: string[]): {
  forFolder: (folder: string) => Tsconfig;
  forTsconfig: (path: string) => Tsconfig;
} {
  const declared = new Map<string, string>();
  for (const root of roots) {
    const projects = readJson<{ projects?: Record<string, WorkspaceProject> }>(
      join(root, 'angular.json'),
    )?.projects;
    for (const project of Object.values(projects ?? {})) {
      const tsconfig = testTsconfig(project);
      if (tsconfig) declared.set(resolve(root, project.root ?? ''), resolve(root, tsconfig));
    }
  }
  const none: Tsconfig = { options: {}, fileNames: [] };
  const forTsconfig = memo((path: string) => parse(path, () => []));
  const forFolder: (folder: string) => Tsconfig = memo((folder: string) => {
    const ofNx = testTsconfig(readJson<WorkspaceProject>(join(folder, 'project.json')));
    const found = [
      declared.get(folder),
      ...roots.map((root) => ofNx && resolve(root, ofNx.replace('{projectRoot}', folder))),
      ...CONVENTIONAL_NAMES.map((name) => join(folder, name)),
    ].find((path) => path && existsSync(path));
    if (found) return forTsconfig(found);
    return folder === dirname(folder) ? none : forFolder(dirname(folder));
  });
  return { forFolder, forTsconfig };
}

/** The files that a tsconfig includes. */
export function filesOfTsconfig(path: string): string[] {
  const { fileNames, problem } = parse(path, ts.sys.readDirectory);
  if (problem) throw new MigrationError(problem);
  return fileNames.filter((file) => existsSync(file)).map((file) => realpathSync(file));
}

/** Reads JSON with comments. A missing or malformed file gives `undefined`. */
export function readJson<T>(path: string): T | undefined {
  if (!existsSync(path)) return undefined;
  const { config, error } = ts.readConfigFile(path.replaceAll('\\', '/'), readFile);
  return error ? undefined : config;
}

function readFile(path: string): string | undefined {
  return isFile(path) ? readTextFile(path).text : undefined;
}

function testTsconfig(project: WorkspaceProject | undefined): string | undefined {
  const tsconfig = (project?.architect ?? project?.targets)?.test?.options?.tsConfig;
  return typeof tsconfig === 'string' ? tsconfig : undefined;
}

function parse(path: string, readDirectory: TS.System['readDirectory']): Tsconfig {
  const { config = {}, error } = ts.readConfigFile(path.replaceAll('\\', '/'), readFile);
  const host = { ...ts.sys, readDirectory, readFile };
  const { options, fileNames, errors } = ts.parseJsonConfigFileContent(
    config,
    host,
    dirname(path),
    undefined,
    path,
  );
  const broken = error ?? errors.find(({ code }) => BROKEN_EXTENDS.has(code) || code < 2000);
  const message = broken && ts.flattenDiagnosticMessageText(broken.messageText, ' ');
  return { options, fileNames, problem: message && `${path} cannot be used: ${message}` };
}
