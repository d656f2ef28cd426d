import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { foldersUpFrom, installedFile } from '../workspace/paths';
import type { Tools } from './protocol';

function lists(folder: string, tool: string): boolean {
  try {
    const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    return tool in { ...manifest.dependencies, ...manifest.devDependencies };
  } catch {
    return false;
  }
}

/** The tools that a project lists and has installed. One that only a dependency brings is not its own. */
export function findTools(cwd: string): Tools {
  const has = (folder: string, name: string): boolean => existsSync(join(folder, name));
  const folders = foldersUpFrom(cwd);
  const root = folders.find((folder) =>
    ['package.json', 'angular.json', 'nx.json'].some((name) => has(folder, name)),
  );
  if (!root || !has(root, 'package.json')) return {};
  const top = folders.findIndex((folder) => has(folder, '.git'));
  const own = top < 0 ? [root] : folders.slice(0, top + 1);
  const find = (tool: string): string | undefined =>
    own.find((folder) => lists(folder, tool) && installedFile(folder, tool));
  return { prettier: find('prettier'), eslint: find('eslint') };
}
