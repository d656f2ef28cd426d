import type { Rule } from '@angular-devkit/schematics';
import { MigrationError } from '../../migrate/engine';
import { formatEdits } from '../../migrate/format';
import { addEntryPoint } from '../../migrate/workspace/add-entry-point';
import { Draft } from '../../migrate/workspace/draft';
import { relativePath } from '../../migrate/workspace/paths';
import { findSetupTies } from '../../migrate/workspace/remove-zone';
import { readWorkspace, type TestSuite, type Workspace } from '../../migrate/workspace/workspace';
import { workspaceRoot, writeToTree } from '../tree';

function suitesOf({ suites, targets }: Workspace, project: string | undefined): TestSuite[] {
  if (project === undefined) return suites;
  const root = targets.find((target) => target.project === project)?.root;
  if (!root) {
    const known = [...new Set(targets.map((target) => target.project))].join(', ');
    throw new MigrationError(`There is no project '${project}'. The projects are: ${known}.`);
  }
  return suites.filter((suite) =>
    suite.kind === 'config' ? suite.root === root : suite.target.project === project,
  );
}

/** `ng add zoneless-testing`: imports the entry point for each suite's runner in its setup. */
export function ngAdd({ project }: { project?: string }): Rule {
  return async (tree, { logger }) => {
    const workspace = readWorkspace(workspaceRoot());
    const suites = suitesOf(workspace, project);
    const draft = new Draft();
    for (const suite of suites) {
      for (const { done, message } of addEntryPoint(draft, workspace, suite)) {
        logger.log(done ? 'info' : 'warn', message);
      }
    }
    for (const folder of project === undefined ? workspace.inner : []) {
      logger.info(
        `${relativePath(workspace.root, folder)} is a workspace of its own, and was left alone.`,
      );
    }
    const edits = { changes: draft.changes(), created: draft.created() };
    const warn = (text: string): void => logger.warn(text);
    writeToTree(tree, workspace.root, await formatEdits(workspace.root, edits, warn));

    if (!suites.length) {
      logger.warn(
        "No Karma, Jest or Vitest configuration was found. In your test setup file, import 'zoneless-testing/jasmine', 'zoneless-testing/jest' or 'zoneless-testing/vitest'.",
      );
    } else if (suites.some((suite) => findSetupTies(workspace, suite).length)) {
      logger.info('The tests still load zone.js. Next: npx zoneless-testing migrate --dry-run');
    }
  };
}
