import { holdsIn } from './analysis/held';
import type { Tie } from './analysis/zone-setup';
import { Marks } from './marks';
import { flattenChains } from './modern/flatten-chains';
import { makeHostSignals } from './modern/host-signals';
import { Limits } from './modern/limits';
import { modernise } from './modern/modernise';
import { Passes } from './passes';
import { Project } from './analysis/project';
import { finishImports, removeUnusedHelpers, switchToLibrary } from './rewrites/imports';
import type { Rewrite } from './rewrites/rewrite';
import { Spread } from './spread/graph';
import { notificationAdder } from './steps/add-notifications';
import { renderAutoDetected } from './steps/auto-detect';
import { awaitAssertingChains, awaitLibraryWaits } from './steps/await-leftovers';
import { convertHelpers } from './steps/convert-helpers';
import { letLeftoversFailAlone } from './steps/fail-alone';
import { ALIAS, restorePlainNames } from './steps/plain-names';
import { removeZoneSetup } from './steps/remove-zone-setup';
import { convertStableWaits } from './steps/stable-waits';
import { flushInHarnessCalls, trackTimers } from './steps/track-timers';
import { describeTie, placeOf, tiesIn } from './ties';
import type { MigrationOptions, MigrationPlan } from './types';

/** Works out the whole migration. It writes nothing: `applyPlan` does. */
export function planMigration(options: MigrationOptions): MigrationPlan {
  const project = new Project(options);
  const passes = new Passes(project, options);
  const marks = new Marks(project, options.marks);
  const limitsOf = (rewrite: Rewrite): Limits =>
    new Limits(
      rewrite.project,
      (options.minimal ?? []).map(({ path, position }) => ({
        path,
        position: position < 0 ? position : passes.positionOf({ path, position, pass: 0 }),
      })),
    );
  const ties = passes.run((rewrite) =>
    migrate(rewrite, options, marks, limitsOf(rewrite)).map((tie) => ({
      tie: describeTie(project, tie, placeOf(tie.node)),
      spot: passes.spotOf(tie.node),
    })),
  );
  const planSoFar = (): MigrationPlan => {
    const changes = passes.changes();
    return {
      cwd: options.cwd,
      changes,
      findings: passes.findings(),
      skipped: project.skipped,
      counts: { ...passes.counts, filesChanged: changes.length },
      marks: marks.written,
      remainingTies: ties.map(({ tie, spot }) => ({ ...tie, ...passes.placeOf(spot) })),
      specsUsing: project.specsUsing,
    };
  };

  if (passes.hasText(ALIAS)) passes.run(restorePlainNames);
  if (options.whenStable) {
    const setupOf = options.forecastSetup?.(planSoFar());
    if (passes.hasText(/\.then\(/)) passes.run((next) => flattenChains(next, limitsOf(next)));
    const verified = !!options.verified;
    passes.run((next) => modernise(next, { limits: limitsOf(next), marks, verified, setupOf }));
  }
  return planSoFar();
}

/** Collects the edits and findings of the minimal form, and gives the ties that will remain. */
function migrate(rewrite: Rewrite, options: MigrationOptions, marks: Marks, limits: Limits): Tie[] {
  const { whenStable, dropZone, onProgress } = options;
  const { project } = rewrite;
  const angularFiles = project.files.filter((source) => project.testsAngular(source));

  const spread = new Spread(rewrite);
  const helperUses = convertHelpers(rewrite, spread);
  awaitLibraryWaits(rewrite, spread);
  awaitAssertingChains(rewrite, spread, angularFiles);
  flushInHarnessCalls(
    rewrite,
    spread,
    [...helperUses.values()].flatMap(({ converted }) => converted),
  );
  convertStableWaits(rewrite, spread, angularFiles);
  const ties = [...helperUses].flatMap(([source, { kept }]) => [
    ...kept.map((use): Tie => ({ ...use, kind: 'helper' })),
    ...holdsIn(project, source),
    ...removeZoneSetup(
      rewrite,
      source,
      kept.map(({ node }) => node).filter((node) => spread.blockersOf(node)![0]!.kind !== 'held'),
      dropZone,
    ),
  ]);
  if (dropZone) letLeftoversFailAlone(rewrite, ties);
  trackTimers(rewrite, angularFiles);
  renderAutoDetected(rewrite, spread, angularFiles);
  // Ahead of the notifications, which a write to a signal does not need.
  const signalWrites = makeHostSignals(rewrite, spread, limits, whenStable ? angularFiles : []);
  const addNotifications = notificationAdder(rewrite, spread, marks, signalWrites);
  angularFiles.forEach((source, index) => {
    addNotifications(source);
    onProgress?.({ phase: 'analyse', done: index + 1, total: angularFiles.length });
  });
  for (const [source, { converted }] of helperUses) {
    const file = rewrite.at(source);
    removeUnusedHelpers(project, file);
    switchToLibrary(project, file, converted);
    finishImports(project, file);
  }
  return [...ties, ...project.setupFiles.flatMap((source) => tiesIn(project, source))];
}
