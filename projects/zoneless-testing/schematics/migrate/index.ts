import { resolve } from 'node:path';
import type { Rule } from '@angular-devkit/schematics';
import { formatReport } from '../../migrate/cli/report';
import { prepareMigration } from '../../migrate/migration';
import { workspaceRoot, writeToTree } from '../tree';

interface Options {
  paths?: string[];
  whenStable?: boolean;
  keepZone?: boolean;
  dropZone?: boolean;
}

/** `ng generate zoneless-testing:migrate`: the same migration as the command's. */
export function migrate({ paths = [], whenStable, keepZone, dropZone }: Options): Rule {
  return (tree, { logger }) => {
    const cwd = workspaceRoot();
    const migration = prepareMigration({
      cwd,
      paths: paths.map((path) => resolve(path)),
      whenStable,
      keepZone,
      dropZone,
    });
    writeToTree(tree, cwd, migration);
    // The Angular CLI tells a schematic nothing of a dry run.
    const dryRun = process.argv.some((argument) => /^(-d|--dry-run(=true)?)$/.test(argument));
    logger.info(formatReport(migration, { dryRun }).trimEnd());
  };
}
