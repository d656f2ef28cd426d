// The second half of a plan: how much of zone.js each suite's setup keeps.
import type { MigrationPlan } from '../../engine';
import { withSetup, type Migration } from '../../migration';
import { importsEntryPoint } from '../../workspace/add-entry-point';
import { planSetup, type KeptBecause } from '../../workspace/plan-setup';
import { endFixturesWithTests } from '../../workspace/remove-zone';
import { readWorkspace, specsOf, type TestSuite } from '../../workspace/workspace';
import { hasReached, type Decisions } from '../decisions';
import type { RunSuite } from '../inventory';
import { heldSpecs, leftOutSpecs, type Conversion } from './convert';
import type { Edits, Job } from './edits';
import { addZonelessDefault, editSetups } from './setup-edits';
import { addZoneLoader, isolatesFiles } from './zone-loader';

/** What the suites load. */
export interface Setups {
  /** Undefined unless specs were converted. */
  migration?: Migration;
  /** The suites whose setup still loads zone.js for all their tests. */
  loadingZone: RunSuite[];
  /** Those that load it for the files with held tests alone. */
  loadingZoneByFile: RunSuite[];
  /** Those whose tests have zoneless change detection unless they are held. */
  zoneless: RunSuite[];
}

/** Takes zone.js out of each suite that can do without it. */
function removeZone(
  job: Job,
  plan: MigrationPlan,
  decisions: Decisions,
  withoutHeld: boolean,
): Migration {
  const { inventory, options } = job;
  const workspace = readWorkspace(options.cwd);
  const [held, leftOut] = [heldSpecs(job, decisions), leftOutSpecs(job, decisions)];
  const selfLoading = new Set(
    inventory.suites
      .filter(
        ({ index }) =>
          !hasReached(decisions, index, 'zone-for-all') && isolatesFiles(workspace.suites[index]!),
      )
      .flatMap(({ specs }) => specs.filter((path) => held.has(path))),
  );
  const keptBecause = (suite: TestSuite): KeptBecause | undefined => {
    const own = inventory.suites.find(({ index }) => workspace.suites[index] === suite);
    // A project with no spec yet goes along with those whose setup it shares.
    const isShared = inventory.suites.some(({ sharers }) =>
      sharers.includes(workspace.suites.indexOf(suite)),
    );
    if (isShared && !specsOf(workspace, suite).length) return undefined;
    if (!own?.isWhole) return 'other-specs';
    const needsIt =
      !withoutHeld && own.specs.some((path) => leftOut.has(path) && !selfLoading.has(path));
    return needsIt || hasReached(decisions, own.index, 'zone-loaded') ? 'specs-need-it' : undefined;
  };
  const remainingTies = plan.remainingTies.filter(({ path }) => {
    const users = plan.specsUsing(path);
    return !users.length || !users.every((spec) => selfLoading.has(spec));
  });
  const setup = { paths: [], keepZone: !!options.keepZone, dropZone: withoutHeld, keptBecause };
  // The entry points are wired already wherever that is allowed.
  const counts = { ...plan.counts, wrappersRemoved: 0 };
  return withSetup(plan, planSetup(workspace, { ...plan, counts, remainingTies }, setup));
}

/** Adds the engine's rewrites and the setups that go with them to `edits`. */
export function addSetups(
  job: Job,
  edits: Edits,
  { plan, newlyWired }: Conversion,
  decisions: Decisions,
  withoutHeld = false,
): Setups {
  const { suites } = job.inventory;
  const migration = plan && edits.view(() => removeZone(job, plan, decisions, withoutHeld));
  if (migration) edits.add(migration);
  const loadingZone = suites.filter(
    ({ index }) => (migration?.suites[index]?.zone ?? 'kept') === 'kept',
  );
  const zoneless = suites.filter((suite) => suite.isUnderstood && !loadingZone.includes(suite));
  const held = withoutHeld ? new Set() : heldSpecs(job, decisions);
  const loadingZoneByFile = zoneless.filter(
    ({ runner, specs }) => runner !== 'jasmine' && specs.some((path) => held.has(path)),
  );
  editSetups(job, edits, decisions, ({ draft, workspace, suite, index }) => {
    if (loadingZoneByFile.some((each) => each.index === index))
      addZoneLoader(draft, workspace, suite);
    const own = loadingZone.find((each) => each.index === index);
    if (!own) return;
    const dropsEntryPoint =
      newlyWired.includes(index) && hasReached(decisions, index, 'no-entry-point');
    if (importsEntryPoint(draft, workspace, suite)) endFixturesWithTests(draft, workspace, suite);
    if (addZonelessDefault(draft, workspace, suite, dropsEntryPoint)) zoneless.push(own);
  });
  return { migration, loadingZone, loadingZoneByFile, zoneless };
}
