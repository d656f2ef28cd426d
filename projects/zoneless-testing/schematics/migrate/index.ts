import { resolve } from 'node:path';
import type { Rule } from '@angular-devkit/schematics';
import { formatReport } from '../../migrate/cli/report';
import { formatEdits } from '../../migrate/format';
import { prepareMigration } from '../../migrate/migration';
import { workspaceRoot, writeToTree } from '../tree';

interface Options {
  paths?: string[];
  whenStable?: boolean;
  keepZone?: boolean;
  dropZone?: boolean;
  format?: boolean;
}

/** `ng generate zoneless-testing:migrate`: the same migration as the command's. */
export function migrate({
  paths = [],
  whenStable,
  keepZone,
  dropZone,
  format = true,
}: Options): Rule {
  return async (tree, { logger }) => {
    const cwd = workspaceRoot();
    const planned = prepareMigration({
      cwd,
      paths: paths.map((path) => resolve(path)),
      whenStable,
      keepZone,
      dropZone,
    });
    const migration = format
      ? await formatEdits(cwd, planned, (text) => logger.warn(text))
      : planned;
    writeToTree(tree, cwd, migration);
    // The Angular CLI tells a schematic nothing of a dry run.
    const dryRun = process.argv.some((argument) => /^(-d|--dry-run(=true)?)$/.test(argument));
    logger.info(formatReport(migration, { dryRun }).trimEnd());
  };
}
