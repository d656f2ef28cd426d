// The first half of a plan: the markers, the runner's entry point, and the engine's rewrites of the specs.
import {
  planMigration,
  type MigrationOptions,
  type MigrationPlan,
  type SpecSetup,
} from '../../engine';
import { memo } from '../../engine/memo';
import { addEntryPoint, importsEntryPoint } from '../../workspace/add-entry-point';
import { setupForecaster } from '../../workspace/forecast';
import { readWorkspace } from '../../workspace/workspace';
import { describeWrite, hasReached, type AddedMark, type Decisions, type Step } from '../decisions';
import type { Inventory, RunSuite } from '../inventory';
import { withMarkers, type Marking } from '../specs/markers';
import { lineage, type Site } from '../specs/spec-file';
import { holdsForLeftovers } from './leftovers';
import type { Edits, Job } from './edits';
import { editSetups, removeZonelessDefault } from './setup-edits';
import { removeZoneLoader } from './zone-loader';

/** The specs, converted. */
export interface Conversion {
  /** Undefined if every spec is left out. Its changes are not among the edits yet. */
  plan?: MigrationPlan;
  marks: AddedMark[];
  /** The holds that are still missing for code that cannot be converted. */
  leftovers: Step[];
  /** The suites that did not import the entry point before. */
  newlyWired: number[];
}

/** The specs that are not converted at all. */
export function leftOutSpecs({ inventory }: Job, decisions: Decisions): Set<string> {
  return new Set([
    ...inventory.suites
      .filter(({ index }) => hasReached(decisions, index, 'left-out'))
      .flatMap(({ specs }) => specs),
    ...decisions.steps
      .filter(({ isLeftOut }) => isLeftOut)
      .map(({ site }) => inventory.site(site).spec.file.path),
  ]);
}

/** Whether a mark may run for a site's tests: in them, in a hook around them, or in a helper. */
export function runsFor(inventory: Inventory, mark: AddedMark, site: Site): boolean {
  const own = mark.site === undefined ? undefined : inventory.site(mark.site);
  return !own || lineage(site).includes(own) || lineage(own).includes(site);
}

/** The specs that have a `keepOnZone`. */
export function heldSpecs({ inventory }: Job, { steps }: Decisions): Set<string> {
  const held = steps
    .filter(({ marker }) => marker?.form === 'zone')
    .map(({ site }) => inventory.site(site));
  return new Set([...held, ...inventory.heldByHand].map(({ spec }) => spec.file.path));
}

/** Makes each suite whose setup may change import its entry point. Gives those that did not. */
export function wireEntryPoints(job: Job, edits: Edits, decisions: Decisions): number[] {
  const newlyWired: number[] = [];
  editSetups(job, edits, decisions, ({ draft, workspace, suite, index }) => {
    if (!importsEntryPoint(draft, workspace, suite)) newlyWired.push(index);
    addEntryPoint(draft, workspace, suite);
  });
  return newlyWired;
}

function markingOf(job: Job, { site, marker, reasons: [reason] }: Step): Marking & { site: Site } {
  const { form, scope, provideZone } = marker!;
  const earlier = job.inventory.earlier.get(site);
  const write = reason && describeWrite(reason);
  // An error's text may differ from run to run, and a run that frees nothing should change nothing.
  const text =
    write ??
    (earlier?.form === form
      ? earlier.comment!.reason
      : [reason?.summary, reason?.detail].filter(Boolean).join(': '));
  return { form, provideZone, reason: text, site: job.inventory.site(scope) };
}

function addMarkers(job: Job, edits: Edits, decisions: Decisions): void {
  const { inventory } = job;
  const markings = decisions.steps
    .filter(({ marker }) => marker)
    .map((step) => markingOf(job, step));
  const testsOf = (site: Site): number =>
    inventory.testsOf(site).reduce((sum, test) => sum + 1 / inventory.sitesOf(test).length, 0);
  for (const [path, spec] of inventory.specs) {
    const suites = inventory.suitesOf(path);
    if (suites.some(({ index }) => hasReached(decisions, index, 'left-out'))) continue;
    const own = markings.filter(({ site }) => site.spec === spec);
    const sharesGlobals = suites.some(({ runner }) => runner === 'jasmine');
    edits.set(
      path,
      own.length
        ? spec.encode(withMarkers(spec, own, { sharesGlobals, testsOf }))
        : spec.file.bytes,
    );
  }
}

/** The decisions that `convert` reads. A remedy is none of them, so it costs no new analysis. */
export function conversionKey(
  job: Job,
  { steps, setups, components, idleMarks }: Decisions,
): string {
  const ofSteps = steps
    .filter((step) => step.marker || step.minimal || step.isLeftOut || step.keepsMarks)
    .map((step) => {
      const marking = step.marker && { ...markingOf(job, step), site: step.marker.scope };
      return [marking, step.minimal, step.isLeftOut && step.site, step.keepsMarks && step.site];
    });
  return JSON.stringify([ofSteps, setups, components, idleMarks]);
}

/** What the modern form may rely on: a setup that is being migrated, or else the one that a spec has. */
function forecast(
  job: Job,
  decisions: Decisions,
  plan: MigrationPlan,
): (spec: string) => SpecSetup {
  const untouched = { paths: [], keepZone: true };
  const asItIs = setupForecaster(readWorkspace(job.options.cwd), untouched)(plan);
  return (spec) => {
    const suites = job.inventory.suitesOf(spec);
    const isMigrated = ({ isWhole, isUnderstood, index }: RunSuite): boolean =>
      isWhole && isUnderstood && !hasReached(decisions, index, 'no-entry-point');
    return suites.length && suites.every(isMigrated)
      ? { isZoneless: true, hasEntryPoint: true }
      : asItIs(spec);
  };
}

/** Adds the markers and the entry points to `edits`, and plans the engine's rewrites on top of them. */
export function convert(job: Job, edits: Edits, decisions: Decisions): Conversion {
  const { inventory, options } = job;
  addMarkers(job, edits, decisions);
  editSetups(job, edits, decisions, ({ draft, workspace, suite }) => {
    removeZonelessDefault(draft, workspace, suite);
    removeZoneLoader(draft, workspace, suite);
  });
  const newlyWired = wireEntryPoints(job, edits, decisions);

  const leftOut = leftOutSpecs(job, decisions);
  const specs = [...inventory.specs.keys()].filter((path) => !leftOut.has(path));
  if (!specs.length) return { marks: [], leftovers: [], newlyWired };
  const minimal = decisions.steps.flatMap((step) => {
    if (!step.minimal) return [];
    const site = inventory.site(step.minimal);
    const { path } = site.spec.file;
    return { path, position: site.parent ? edits.spec(path).same(site)!.node.getStart() : -1 };
  });
  const unpruned = decisions.steps
    .filter(({ keepsMarks }) => keepsMarks)
    .map(({ site }) => inventory.site(site));
  const idle = decisions.idleMarks?.filter(
    (mark) => !unpruned.some((site) => runsFor(inventory, mark, site)),
  );
  const engineOptions: MigrationOptions = {
    cwd: options.cwd,
    paths: inventory.isAllAsked && !leftOut.size ? options.paths : specs,
    whenStable: options.whenStable,
    verified: true,
    minimal,
    marks: idle ? { without: idle.map(({ id }) => id) } : 'probe',
    forecastSetup: (minimalPlan) => forecast(job, decisions, minimalPlan),
  };
  const plan = edits.view(() =>
    options.withProgress((onProgress) => planMigration({ ...engineOptions, onProgress })),
  );
  const converted = edits.copy().add(plan);
  const leftovers = holdsForLeftovers(
    plan,
    inventory,
    memo((path) => converted.spec(path)),
  );
  const read = memo((path: string) => edits.spec(path));
  const marks = plan.marks.map(({ id, path, position }) => ({
    id,
    site: inventory.specs.has(path) ? read(path).siteAt(position).id : undefined,
  }));
  return { plan, marks, leftovers, newlyWired };
}
