import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Tree } from '@angular-devkit/schematics';
import { MigrationError, type FileChange } from '../migrate/engine';
import type { NewFile } from '../migrate/workspace/draft';
import { foldersUpFrom, isWithin, relativePath } from '../migrate/workspace/paths';

/** The folder on disk that a schematic's tree stands for. `ng` and `nx` may be run below it. */
export function workspaceRoot(): string {
  const isRoot = (folder: string): boolean =>
    ['angular.json', 'nx.json'].some((name) => existsSync(join(folder, name)));
  return foldersUpFrom(process.cwd()).find(isRoot) ?? process.cwd();
}

/** Puts edits that were planned from the disk into a tree, which writes them unless it is a dry run. */
export function writeToTree(
  tree: Tree,
  root: string,
  edits: { changes: FileChange[]; created: NewFile[] },
): void {
  for (const { path, before, after } of edits.changes) {
    if (!isWithin(root, path)) {
      throw new MigrationError(
        `${path} is outside the workspace. Use \`npx zoneless-testing migrate\`, which can edit it.`,
      );
    }
    const name = relativePath(root, path);
    if (!tree.read(name)?.equals(before.bytes)) {
      throw new MigrationError(
        `${name} has changes that are not on disk yet. Run this schematic on its own.`,
      );
    }
    tree.overwrite(name, Buffer.from(after.bytes));
  }
  for (const { path, text } of edits.created) tree.create(relativePath(root, path), text);
}
