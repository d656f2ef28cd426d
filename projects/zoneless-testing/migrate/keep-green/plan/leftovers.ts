import type { Finding, MigrationPlan, ZoneTie } from '../../engine';
import type { Reason, Step } from '../decisions';
import type { Inventory } from '../inventory';
import { isMarkable, markerOver, MARKERS, markersIn } from '../specs/markers';
import { lineage, noteLine, type Site, type SpecFile } from '../specs/spec-file';

/** The summary of a test that reads `Zone` or asks whether it is in one. */
export const ABOUT_ZONES = 'The test is about zones';

/** A site, or the nearest block around it that can carry a marker. */
export function markableAround(site: Site): Site {
  return lineage(site).find(isMarkable) ?? lineage(site).at(-1)!;
}

/**
 * The holds for what the engine had to leave on zone.js. Tests come first: a provider in their block is
 * only left for their sake, and goes once they are held.
 */
export function holdsForLeftovers(
  { remainingTies, findings }: MigrationPlan,
  inventory: Inventory,
  specAt: (path: string) => SpecFile,
): Step[] {
  const leftovers = new Map<Site, Reason>();
  const ties = remainingTies.filter(
    ({ name, kind, path }) =>
      name !== MARKERS.zone.name && kind !== 'import' && inventory.specs.has(path),
  );
  for (const path of new Set(ties.map((tie) => tie.path))) {
    const spec = specAt(path);
    const markers = markersIn(spec);
    const manual = findings.filter((each) => each.path === path && each.severity === 'manual');
    for (const tie of ties.filter((each) => each.path === path)) {
      const site = spec.siteAt(
        spec.source.getPositionOfLineAndCharacter(tie.line - 1, tie.column - 1),
      );
      // A helper that ticks is held through the tests that call it.
      const isOwn = site.kind === 'test' || tie.kind === 'provider' || /Async$/.test(tie.name);
      const same = inventory.specs.get(path)!.same(site);
      if (!isOwn || !same || leftovers.has(same) || markerOver(site, markers)?.form === 'zone')
        continue;
      const finding = manual.find(({ line }) => spec.siteAtLine(line) === site);
      leftovers.set(same, {
        ...reasonFor(tie, finding),
        at: noteLine(site, (finding ?? tie).line),
      });
    }
  }
  const withTests = new Set(
    [...leftovers.keys()].filter(({ kind }) => kind === 'test').map(({ spec }) => spec),
  );
  return [...leftovers]
    .filter(([site]) => site.kind === 'test' || !withTests.has(site.spec))
    .map(([site, reason]) => ({
      site: site.id,
      marker: { form: 'zone', scope: markableAround(site).id },
      reasons: [reason],
    }));
}

function reasonFor(tie: ZoneTie, finding: Finding | undefined): Reason {
  if (tie.kind === 'global' || finding?.kind === 'about-zones') {
    const advice = finding?.advice ?? 'Delete it once the application is zoneless.';
    return { summary: ABOUT_ZONES, detail: `it uses ${tie.name}`, advice };
  }
  return {
    summary: 'The code cannot be converted',
    detail: finding?.reason ?? `it uses ${tie.name}`,
    advice: finding?.advice ?? `Rewrite it without ${tie.name}.`,
  };
}
