// What the order of a site's forms depends on, worked out from the plans.
import { contains } from '../../engine/analysis/syntax';
import { memo } from '../../engine/memo';
import { ts } from '../../engine/project/compiler';
import type { Inventory } from '../inventory';
import { isCopyable } from '../plan/copies';
import type { Overlay } from '../plan/edits';
import { applyRemedies } from '../plan/apply-remedies';
import { markersIn } from '../specs/markers';
import { SpecEdits } from '../specs/spec-edits';
import { lineage, statementsOf, type Site } from '../specs/spec-file';
import type { Facts } from './steps-back';

/** What the facts come from. Each may change while a site steps back. */
export interface Context {
  inventory: Inventory;
  whenStable: boolean;
  angularVersionAt(path: string): number;
  /** The files as they were last planned, without copies. */
  files(): Overlay;
  isJudgedInFullRunsOnly(site: Site): boolean;
}

/** The code of a block that its tests share: all but imports, markers and the tests and blocks in it. */
function sharedCode(block: Site): string {
  const { spec } = block;
  const apart = [
    ...spec.sites.filter(({ parent }) => parent === block).map(({ node }) => node),
    ...markersIn(spec).map(({ statement }) => statement),
  ];
  return statementsOf(block)
    .filter((each) => !ts.isImportDeclaration(each) && !apart.some((node) => contains(each, node)))
    .map((statement) => statement.getText())
    .join('\n');
}

/** The facts about one site. */
export function factsOf(site: Site, context: Context): Facts {
  const { inventory } = context;
  const { path, text } = site.spec.file;
  const planned = (own: Site): Site => inventory.specIn(context.files(), path).same(own) ?? own;
  const changedBlocks = memo<void, Site[]>(() =>
    lineage(site)
      .slice(1)
      .filter((block) => sharedCode(block) !== sharedCode(planned(block))),
  );
  const tests = inventory.testsWithin(site);
  const hadZone = !tests.length || tests.some(({ hasZone }) => hasZone !== false);
  return {
    minimalScopes: () => (context.whenStable ? [site, ...changedBlocks()] : [undefined]),
    changedBlocks: () => changedBlocks(),
    fitting(remedies, evidence) {
      const now = planned(site);
      return applyRemedies(now, { remedies, evidence }, new SpecEdits(now.spec));
    },
    canCopy: () => isCopyable(site) && !context.isJudgedInFullRunsOnly(site),
    mayRenderAsZone: hadZone || inventory.earlier.has(site.id),
    mayKeepZone: hadZone,
    // Since Angular 21 a TestBed is zoneless unless something asks for zones.
    mayHaveBeenZoneless:
      context.angularVersionAt(path) >= 21 && !text.includes('provideZoneChangeDetection'),
  };
}
