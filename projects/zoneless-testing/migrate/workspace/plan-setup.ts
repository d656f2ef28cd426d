import { basename, dirname, resolve } from 'node:path';
import type { FileChange, MigrationPlan } from '../engine';
import { addEntryPoint } from './add-entry-point';
import { correctEntryPoint, startEnvironmentOnce } from './change-of-runner';
import { Draft, type NewFile } from './draft';
import { isWithin } from './paths';
import { findSetupTies, removeZone } from './remove-zone';
import { setupClosure } from './setup-files';
import { optionSets } from './targets';
import { setupFilesOf, specsOf, type TestSuite, type Workspace } from './workspace';
import { ZONE_PACKAGE, type SetupTie } from './zoneless-setup';

/** Why a suite still loads zone.js. */
export type KeptBecause =
  'asked' | 'other-specs' | 'specs-need-it' | 'setup-needs-it' | 'shared-setup';

/** What the migration does about one suite's zone.js. */
export interface SuiteOutcome {
  name: string;
  zone: 'absent' | 'removed' | 'kept';
  keptBecause?: KeptBecause;
  /** The specs and helpers that still need zone.js or were skipped, where they are why it is kept. */
  blockers: { path: string }[];
  /** The ties in its setup that have to be removed by hand. */
  manual: SetupTie[];
  /** Whether the application itself still loads zone.js. */
  productUsesZone: boolean;
}

/** The edits to configuration and setup files that go with a migration. */
export interface SetupPlan {
  /** One to a file that the migration of the specs changes too includes that change. */
  changes: FileChange[];
  created: NewFile[];
  suites: SuiteOutcome[];
  /** Workspaces inside this one, which were left alone. Absolute. */
  innerWorkspaces: string[];
}

/** Which specs a migration was given, and whether it may touch the setup. */
export interface SetupOptions {
  paths: readonly string[];
  keepZone: boolean;
  dropZone?: boolean;
  /** What test runs have shown about a suite, which its files do not. */
  keptBecause?(suite: TestSuite): KeptBecause | undefined;
}

/** The suite's specs, and the helpers that they import, which need zone.js or were skipped. */
function blockersOf(workspace: Workspace, suite: TestSuite, plan: MigrationPlan): string[] {
  const specs = new Set(specsOf(workspace, suite));
  // What is wrong with a setup file is reported with its ties.
  const skipped = plan.skipped.filter(({ path }) => !setupFilesOf(suite).includes(path));
  const stuck = [...plan.remainingTies.filter(({ role }) => role !== 'setup'), ...skipped];
  return [...new Set(stuck.map(({ path }) => path))].filter((path) => {
    const users = plan.specsUsing(path);
    // A helper that no spec imports may be loaded by a setup file, or by a spec that was not named.
    return users.length
      ? users.some((spec) => specs.has(spec) || !workspace.specs.includes(spec))
      : isWithin(suite.root, path) || !workspace.suites.some(({ root }) => isWithin(root, path));
  });
}

function reasonToKeep(
  workspace: Workspace,
  suite: TestSuite,
  plan: MigrationPlan,
  { paths, keepZone, dropZone, keptBecause }: SetupOptions,
): KeptBecause | undefined {
  const known = keepZone ? 'asked' : keptBecause?.(suite);
  if (known) return known;
  const specs = specsOf(workspace, suite);
  const scope = paths
    .map((path) => resolve(plan.cwd, path))
    .map((path) => (basename(path).endsWith('.json') ? dirname(path) : path));
  // A spec with no helper of zone.js may still rely on its change detection, so each must be migrated.
  const asked = specs.length ? specs : [suite.root];
  if (scope.length && !asked.every((each) => scope.some((path) => isWithin(path, each)))) {
    return 'other-specs';
  }
  return !dropZone && blockersOf(workspace, suite, plan).length ? 'specs-need-it' : undefined;
}

/** Whether a suite's setup is part of the migration, whether or not it loses zone.js. */
export function mayEditSetup({ keptBecause }: Pick<SuiteOutcome, 'keptBecause'>): boolean {
  return keptBecause !== 'asked' && keptBecause !== 'other-specs';
}

/** A test without its `fakeAsync` relies on the entry point to restore its clock and report its errors. */
function needsEntryPoint(workspace: Workspace, suite: TestSuite, plan: MigrationPlan): boolean {
  const specs = new Set(specsOf(workspace, suite));
  return plan.counts.wrappersRemoved > 0 && plan.changes.some(({ path }) => specs.has(path));
}

function productUsesZone({ targets }: Workspace, suite: TestSuite): boolean {
  return targets
    .filter(({ root, name }) => root === suite.root && name === 'build')
    .flatMap(optionSets)
    .some(({ options }) =>
      [options.polyfills ?? []].flat().some((entry) => ZONE_PACKAGE.test(entry)),
    );
}

/** Plans to take zone.js out of each suite in which no spec will need it once `plan` is applied. */
export function planSetup(
  workspace: Workspace,
  plan: MigrationPlan,
  options: SetupOptions,
): SetupPlan {
  const draft = new Draft(plan.changes);
  const states = workspace.suites.map((suite) => {
    const ties = findSetupTies(workspace, suite, plan.changes);
    const manual = ties.filter(({ advice }) => advice);
    const keptBecause: KeptBecause | undefined = ties.length
      ? (reasonToKeep(workspace, suite, plan, options) ??
        (manual.length ? 'setup-needs-it' : undefined))
      : undefined;
    const files = new Set([
      ...setupClosure(draft, workspace, suite),
      ...ties.map(({ path }) => path),
    ]);
    const sources = [...files].filter((path) => !path.endsWith('.json'));
    return { suite, ties, manual, keptBecause, sources };
  });

  // The list grows as it is read: a suite that keeps zone.js holds back those it shares a file with.
  const kept = states.filter(({ keptBecause }) => keptBecause);
  for (const holder of kept) {
    for (const other of states) {
      if (other.keptBecause || !other.ties.some(({ path }) => holder.sources.includes(path)))
        continue;
      other.keptBecause = 'shared-setup';
      kept.push(other);
    }
  }

  const suites = states.map(({ suite, ties, manual, keptBecause }): SuiteOutcome => {
    const zone = keptBecause ? 'kept' : ties.length ? 'removed' : 'absent';
    if (zone === 'removed') removeZone(draft, workspace, suite);
    if (mayEditSetup({ keptBecause })) {
      correctEntryPoint(draft, workspace, suite);
      startEnvironmentOnce(draft, workspace, suite);
    }
    if (mayEditSetup({ keptBecause }) && needsEntryPoint(workspace, suite, plan)) {
      addEntryPoint(draft, workspace, suite, zone === 'removed');
    }
    const blockers = keptBecause === 'specs-need-it' ? blockersOf(workspace, suite, plan) : [];
    return {
      name: suite.name,
      zone,
      keptBecause,
      blockers: blockers.map((path) => ({ path })),
      manual,
      productUsesZone: productUsesZone(workspace, suite),
    };
  });
  return {
    changes: draft.changes(),
    created: draft.created(),
    suites,
    innerWorkspaces: workspace.inner,
  };
}
