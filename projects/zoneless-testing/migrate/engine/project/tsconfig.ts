import { existsSync, realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type TS from 'typescript';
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

/** Makes a function that gives the compiler options for the specs in a folder. */
export function optionsFinder(roots: string[]): {
  forFolder: (folder: string) => TS.CompilerOptions;
  forTsconfig: (path: string) => TS.CompilerOptions;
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
  const none: TS.CompilerOptions = {};
  const forTsconfig = memo((path: string) => parse(path, () => []).options);
  const forFolder: (folder: string) => TS.CompilerOptions = memo((folder: string) => {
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
  return parse(path, ts.sys.readDirectory)
    .fileNames.filter((file) => existsSync(file))
    .map((file) => realpathSync(file));
}

/** Reads JSON with comments. A missing or malformed file gives `undefined`. */
export function readJson<T>(path: string): T | undefined {
  if (!existsSync(path)) return undefined;
  const { config, error } = ts.readConfigFile(path.replaceAll('\\', '/'), ts.sys.readFile);
  return error ? undefined : config;
}

function testTsconfig(project: WorkspaceProject | undefined): string | undefined {
  const tsconfig = (project?.architect ?? project?.targets)?.test?.options?.tsConfig;
  return typeof tsconfig === 'string' ? tsconfig : undefined;
}

function parse(path: string, readDirectory: TS.System['readDirectory']): TS.ParsedCommandLine {
  const refuse = ({ messageText }: TS.Diagnostic): never => {
    const message = ts.flattenDiagnosticMessageText(messageText, ' ');
    throw new MigrationError(`${path} cannot be used: ${message}`);
  };
  const { config, error } = ts.readConfigFile(path.replaceAll('\\', '/'), ts.sys.readFile);
  if (error) refuse(error);
  const host = { ...ts.sys, readDirectory };
  const parsed = ts.parseJsonConfigFileContent(config, host, dirname(path), undefined, path);
  const broken = parsed.errors.find(({ code }) => BROKEN_EXTENDS.has(code) || code < 2000);
  return broken ? refuse(broken) : parsed;
}
