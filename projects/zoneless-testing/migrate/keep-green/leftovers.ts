import type { Migration } from '../migration';
import type { Decisions, Reason } from './decisions';
import type { Inventory } from './inventory';
import { MARKER, markersIn } from './markers';
import type { Planned } from './planner';
import { lineage, type Site, type SpecFile } from './spec-file';

/** Holds what the engine left on zone.js. Tests first: a provider in their block is only left for their sake, and goes once they are held. */
export function holdLeftovers(
  { migration }: Planned,
  inventory: Inventory,
  decisions: Decisions,
  specAt: (path: string) => SpecFile,
): void {
  const leftovers: [Site, Reason][] = [];
  const ties = (migration?.remainingTies ?? []).filter(
    ({ name, kind }) => name !== MARKER && kind !== 'import',
  );
  for (const path of new Set(ties.map((tie) => tie.path))) {
    const original = inventory.specs.get(path);
    if (!original) continue;
    const spec = specAt(path);
    const held = markersIn(spec).map(({ site }) => site);
    const findings = migration!.findings.filter(
      (each) => each.path === path && each.severity === 'manual',
    );
    for (const tie of ties.filter((each) => each.path === path)) {
      const site = spec.siteAt(
        spec.source.getPositionOfLineAndCharacter(tie.line - 1, tie.column - 1),
      );
      // A helper that ticks is held through the tests that call it.
      const isOwn = site.kind === 'test' || tie.kind === 'provider' || /Async$/.test(tie.name);
      const same = original.same(site);
      if (
        !isOwn ||
        !same ||
        lineage(site).some((each) => held.includes(each)) ||
        decisions.holdOn(same)
      )
        continue;
      const finding = findings.find(({ line }) => spec.siteAtLine(line) === site);
      leftovers.push([same, reasonFor(tie, finding)]);
    }
  }
  const withTests = new Set(
    leftovers.filter(([{ kind }]) => kind === 'test').map(([{ spec }]) => spec),
  );
  for (const [site, reason] of leftovers) {
    if (site.kind === 'test' || !withTests.has(site.spec)) decisions.hold(site, reason);
  }
}

function reasonFor(
  tie: Migration['remainingTies'][number],
  finding: Migration['findings'][number] | undefined,
): Reason {
  const isAboutZones = tie.kind === 'global' || finding?.kind === 'about-zones';
  if (isAboutZones)
    return {
      summary: 'The test is about zones',
      detail: `it uses ${tie.name}`,
      advice: finding?.advice,
    };
  const detail = finding?.reason ?? `it uses ${tie.name}`;
  return { summary: 'The code cannot be converted', detail, advice: finding?.advice };
}
