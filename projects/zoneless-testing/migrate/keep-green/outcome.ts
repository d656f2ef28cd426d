// Counts what became of each test, from the files that are left on disk and the last run.
import type { ComponentFinding } from '../components';
import type { Place } from '../engine';
import { memo } from '../engine/memo';
import type { TestResult } from '../verify/results';
import { describeWrite, type Reason, type SetupStep } from './decisions';
import type { Planner } from './plan/plan';
import { REMEDIES, type RemedyName } from './plan/remedies';
import { pairWithFirst } from './search/trace';
import { hasZone, type Found } from './search/search';
import { markerOver, markersIn } from './specs/markers';
import { findLine, lineOf, type Site } from './specs/spec-file';

/** A test, at its place in the migrated files. */
export interface PlacedTest extends Partial<Pick<Place, 'path' | 'line'>> {
  name: string;
}

/** A test that has a marker, and why. */
export interface MarkedTest extends PlacedTest, Pick<Reason, 'summary' | 'detail' | 'advice'> {
  /** The line of the spec at which it failed. */
  failedAt?: number;
  /** The line of product code that changed a field and told Angular nothing. */
  write?: Pick<ComponentFinding, 'path' | 'line' | 'component' | 'field'> & { isFixable: boolean };
}

/** What `--keep-green` did about each test. Skipped tests are not counted. */
export interface Outcome {
  /** The tests that ran. */
  tests: number;
  /** Those that kept their result in a run that did not load zone.js. */
  migrated: number;
  /** Those for which zone.js is loaded now, held or not, and their files where the runner names them. */
  zoneLoaded: { tests: number; files: { path: string }[] };
  /** Those that are not held and have a zoneless TestBed, whether or not zone.js is loaded. */
  offZone: number;
  mended: (PlacedTest & { remedies: RemedyName[]; summary: string; allowedError?: string })[];
  /** Those that `--when-stable` left in the minimal form. */
  minimal: PlacedTest[];
  /** Those that have `legacyRendering`. */
  legacy: MarkedTest[];
  held: MarkedTest[];
  /** Those that an earlier run gave a marker, and this one a lesser marker or none. */
  freed: number;
  /** Those whose result varies before the migration. They are not compared. */
  flaky: PlacedTest[];
  /** Those that changed in one run of the migrated code, and not in the next. */
  unsteady: PlacedTest[];
  /** The setup edits that were taken back. */
  takenBack: { suite: string; step: SetupStep; reason: string }[];
  /** The suites that keep zone change detection as their default. */
  stillZoned: string[];
  /** The suites that the command does not run, and that were left as they are. */
  notRun: string[];
  /** The specs with tests that it did not run. They and their setup were left as they are. */
  specsNotRun: { path: string; tests: number }[];
  /** The changed specs in which the command ran no test. */
  unverified: { path: string }[];
}

const BY_HAND: Reason = {
  summary: 'A marker that was written by hand',
  advice: 'Remove it, and run this again.',
};
const LAST_RESORT =
  'Remove its marker and the zone.js helpers in it, run it alone without zone.js, and mend what it reports.';

/** Describes the files of the last run. */
export function outcomeOf(found: Found, planner: Planner): Outcome {
  const { run, plan, decisions, baseline, proven } = found;
  const { inventory, first } = baseline;
  const shown = memo((path: string) => {
    const spec = inventory.specIn(run.files, path);
    return { spec, markers: markersIn(spec) };
  });
  const now = (site: Site): Site => shown(site.spec.file.path).spec.same(site) ?? site;
  const markerOf = (site: Site): ReturnType<typeof markersIn>[number] | undefined =>
    markerOver(now(site), shown(site.spec.file.path).markers);
  const place = (test: TestResult, site = inventory.sitesOf(test)[0]): PlacedTest => ({
    name: test.name,
    path: site?.spec.file.path ?? test.file,
    line: site && lineOf(now(site)),
  });

  const views = decisions.steps.flatMap(({ marker, reasons }) =>
    marker ? reasons.flatMap(({ staleViews = [] }) => staleViews) : [],
  );
  const writesBehind = planner.components.writesBehind(views, decisions.components);
  const marked = (test: TestResult, site: Site): MarkedTest => {
    const { form, site: scope } = markerOf(site)!;
    const steps = decisions.steps.filter(
      ({ marker }) =>
        marker?.form === form && (marker.scope === scope.id || marker.scope === scope.parent?.id),
    );
    const step = decisions.steps.find((each) => each.site === site.id && each.marker) ?? steps[0];
    const own =
      step?.site === site.id
        ? step.reasons.find((each) => (each.test ?? test.name) === test.name)
        : undefined;
    const shared = step?.reasons[0];
    const reason: Reason =
      own ??
      (shared
        ? {
            summary: 'It shares its marker with a test that needs it',
            detail: `${shared.test ? `"${shared.test}": ` : ''}${[shared.summary, shared.detail].filter(Boolean).join(': ')}`,
            advice: 'Free that test, or declare it apart from this one.',
          }
        : BY_HAND);
    const writes = (reason.staleViews ?? []).flatMap((view) => writesBehind[views.indexOf(view)]!);
    const write = writes[0] && {
      ...writes[0],
      isFixable: writes.every(({ isFixable }) => isFixable),
    };
    return {
      ...place(test, site),
      summary: reason.summary,
      detail:
        [reason.detail, !write && describeWrite(reason)].filter(Boolean).join('; ') || undefined,
      advice: write?.advice ?? reason.advice ?? LAST_RESORT,
      failedAt: reason.at && findLine(now(site), reason.at),
      write: write && {
        path: write.path,
        line: write.line,
        component: write.component,
        field: write.field,
        isFixable: write.isFixable,
      },
    };
  };

  const ran = pairWithFirst(inventory, first, run).filter(
    ({ before }) => before.verdict !== 'skipped',
  );
  const withZone = ran.filter(({ before, after }) => hasZone(inventory, plan, before, after));
  const outcome: Outcome = {
    tests: ran.length,
    migrated: ran.filter(({ before }) => proven.has(before)).length,
    zoneLoaded: {
      tests: withZone.length,
      files: [...new Set(withZone.flatMap(({ before }) => before.file ?? []))].map((path) => ({
        path,
      })),
    },
    offZone: 0,
    mended: [],
    minimal: [],
    legacy: [],
    held: [],
    freed: 0,
    flaky: [...baseline.flaky].map((test) => place(test)),
    unsteady: [],
    takenBack: inventory.suites.flatMap(({ index, name }) =>
      decisions.setups[index] ? { suite: name, ...decisions.setups[index] } : [],
    ),
    stillZoned: inventory.suites
      .filter((suite) => !plan.zoneless.includes(suite))
      .map(({ name }) => name),
    notRun: inventory.otherSuites.map(({ name }) => name),
    specsNotRun: inventory.notRun,
    unverified: [...inventory.specs]
      .filter(
        ([path, { sites }]) => run.files.has(path) && sites.some(({ kind }) => kind === 'test'),
      )
      .filter(([, { sites }]) => !inventory.testsWithin(sites[0]!).length)
      .map(([path]) => ({ path })),
  };
  for (const { before: test } of ran) {
    const sites = inventory.sitesOf(test);
    // Karma cannot tell namesakes in two files apart, so each is counted at one of its sites.
    const namesakes = sites.length > 1 ? inventory.testsOf(sites[0]!) : [test];
    const site = sites[namesakes.indexOf(test) % sites.length] ?? sites[0];
    const form = site && markerOf(site)?.form;
    if (form) outcome[form === 'zone' ? 'held' : 'legacy'].push(marked(test, site));
    const suites = inventory.suitesOfTest(test);
    const around = suites.length ? suites : inventory.suites;
    if (form !== 'zone' && around.length && around.every((suite) => plan.zoneless.includes(suite)))
      outcome.offZone++;
    if (!site) continue;
    const earlier = inventory.earlier.get(site.id)?.form;
    if (earlier && form !== earlier && form !== 'zone') outcome.freed++;
    const step = decisions.steps.find((each) => each.site === site.id);
    if (step?.minimal && !form) outcome.minimal.push(place(test, site));
    const remedies = plan.mended.get(site.id) ?? [];
    if (remedies.length) {
      const summary = remedies.map((name) => REMEDIES[name].summary).join('; ');
      const allowedError = remedies.includes('allow-error')
        ? step!.evidence!.allowed.join('; ')
        : undefined;
      outcome.mended.push({ ...place(test, site), remedies, summary, allowedError });
    } else if (!form && found.unsteady.has(site) && !baseline.flaky.has(test)) {
      outcome.unsteady.push(place(test, site));
    }
  }
  return outcome;
}

/** What became of the components' missing notifications. Places are in the files as they were before. */
export interface MendedComponents {
  /** `wasRun`: a test ran the added call. */
  fixed: (ComponentFinding & { wasRun: boolean })[];
  unfixed: ComponentFinding[];
}

/** Describes the edits to components. */
export function componentsOf(
  { decisions, componentEditsRun }: Found,
  { components }: Planner,
): MendedComponents {
  if (!decisions.components) return { fixed: [], unfixed: [] };
  const { needed, harmful } = decisions.components;
  const { fixed, unfixed } = components.fixes(needed, true);
  const obstacleTo = ({ path }: ComponentFinding): string | undefined => {
    if (harmful.includes(path)) return 'An edit to this file changed the verdict of a test.';
    return components.isTested(path) ? undefined : 'The test command does not run its project.';
  };
  return {
    fixed: fixed
      .filter((finding) => !obstacleTo(finding))
      .map((finding) => ({ ...finding, wasRun: componentEditsRun.includes(finding.id!) })),
    unfixed: [
      ...unfixed,
      ...fixed
        .filter(obstacleTo)
        .map((each) => ({ ...each, advice: `${obstacleTo(each)} ${each.advice}` })),
    ],
  };
}
