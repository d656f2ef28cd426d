import { MigrationError, planMigration, type MigrationOptions, type MigrationPlan } from './engine';
import type { NewFile } from './workspace/draft';
import { installedFile } from './workspace/paths';
import { planSetup, type SetupPlan, type SuiteOutcome } from './workspace/plan-setup';
import { readWorkspace } from './workspace/workspace';
import { setupForecaster } from './workspace/forecast';

/** What the command and the schematic both take. */
export interface Options extends MigrationOptions {
  /** Leave zone.js in the test configuration and setup files. */
  keepZone?: boolean;
}

/** The engine's plan for the specs, with the edits to their configuration and setup. */
export interface Migration extends MigrationPlan {
  created: NewFile[];
  /** The paths among `changes` and `created` that are configuration or setup. */
  setupPaths: string[];
  suites: SuiteOutcome[];
  /** Workspaces inside this one, which were left alone. Absolute. */
  innerWorkspaces: string[];
  /** Whether the migrated specs will find this library. */
  isLibraryInstalled: boolean;
}

/** Plans a whole migration. It writes nothing. */
export function prepareMigration(options: Options): Migration {
  const { cwd, paths = [], keepZone = false, dropZone = false } = options;
  if (keepZone && dropZone) throw new MigrationError('Choose one of --keep-zone and --drop-zone.');
  const forecastSetup: Options['forecastSetup'] = (minimal) =>
    setupForecaster(readWorkspace(cwd), { paths, keepZone, dropZone })(minimal);
  const plan = planMigration({ forecastSetup, ...options });
  if (!plan.counts.filesScanned && !plan.skipped.length) {
    throw new MigrationError(`No spec was found in ${paths.join(', ') || cwd}.`);
  }
  return withSetup(plan, planSetup(readWorkspace(cwd), plan, { paths, keepZone, dropZone }));
}

/** The plan for the specs and that for their setup, as one. */
export function withSetup(plan: MigrationPlan, setup: SetupPlan): Migration {
  const { changes, created, suites } = setup;
  // A setup file that is named like a spec is in both plans, and the setup's edit includes the other.
  const inSpecs = plan.changes.filter(({ path }) => !changes.some((each) => each.path === path));
  return {
    ...plan,
    // The setup comes last: until then, the specs that are not yet written still have zone.js.
    changes: [...inSpecs, ...changes],
    created,
    setupPaths: [...created, ...changes].map(({ path }) => path),
    suites,
    innerWorkspaces: setup.innerWorkspaces,
    isLibraryInstalled: !!installedFile(plan.cwd, 'zoneless-testing'),
  };
}

/** Whether anything is left that a person has to do. */
export function needsManualWork({ findings, skipped, remainingTies, suites }: Migration): boolean {
  return (
    findings.some(({ severity }) => severity === 'manual') ||
    skipped.length > 0 ||
    remainingTies.some(({ role }) => role !== 'setup') ||
    suites.some(({ keptBecause }) => keptBecause === 'setup-needs-it')
  );
}
