import type { Place } from '../engine';
import { memo } from '../engine/memo';
import type { TestResult } from '../verify/results';
import type { Reason, SetupStep } from './decisions';
import { heldTestsIn, markersIn } from './markers';
import { REMEDIES, type RemedyName } from './remedies';
import type { Parts } from './search';
import { lineage, lineOf, type Site } from './spec-file';

/** A test, at its place in the migrated files. */
export interface PlacedTest extends Partial<Pick<Place, 'path' | 'line'>> {
  name: string;
}

/** What `--keep-green` did about each test. Skipped tests are not counted. */
export interface Outcome {
  /** The tests that ran. */
  tests: number;
  /** Those that have zoneless change detection now. */
  offZone: number;
  mended: (PlacedTest & { remedies: RemedyName[]; summary: string; allowedError?: string })[];
  held: (PlacedTest & Reason)[];
  /** Those that an earlier run held, and this one did not have to. */
  freed: number;
  /** Those whose result varies before the migration. They are not compared. */
  flaky: PlacedTest[];
  /** Those that changed in one run of the migrated code, and not in the next. */
  unsteady: PlacedTest[];
  /** The set-up edits that were taken back. */
  takenBack: { suite: string; step: SetupStep; reason: string }[];
  /** The suites that keep zone change detection as their default. */
  stillZoned: string[];
  /** The suites that the command does not run, and that were left as they are. */
  notRun: string[];
  /** The changed specs in which the command ran no test. */
  unverified: { path: string }[];
}

const BY_HAND: Reason = { summary: 'A keepOnZone() that was written by hand' };

/** Describes the version that is on disk. */
export function outcomeOf(
  { inventory, decisions, versions, blame }: Parts,
  unsteady: Set<Site>,
): Outcome {
  const { zoneless, migration } = versions.plan();
  const shown = memo((path: string) => versions.specIn(versions.shown, path));
  const heldIn = memo(
    (path: string) =>
      new Set(
        [...heldTestsIn(shown(path)), ...markersIn(shown(path)).map(({ site }) => site)].map(
          ({ id }) => id,
        ),
      ),
  );
  const place = (test: TestResult, site = inventory.sitesOf(test)[0]): PlacedTest => {
    const now = site && shown(site.spec.file.path).same(site);
    return { name: test.name, path: site?.spec.file.path ?? test.file, line: now && lineOf(now) };
  };
  const ran = blame.first.tests.filter(({ verdict }) => verdict !== 'skipped');
  const outcome: Outcome = {
    tests: ran.length,
    offZone: 0,
    mended: [],
    held: [],
    freed: 0,
    flaky: [...blame.flaky].map((test) => place(test)),
    unsteady: [],
    takenBack: [...decisions.setups].map(([{ name }, { step, reason }]) => ({
      suite: name,
      step,
      reason,
    })),
    stillZoned: inventory.suites.filter((suite) => !zoneless.has(suite)).map(({ name }) => name),
    notRun: inventory.otherSuites.map(({ name }) => name),
    unverified: (migration?.changes ?? [])
      .filter(({ path }) => inventory.specs.has(path) && !inventory.ran.has(path))
      .map(({ path }) => ({ path })),
  };
  for (const test of ran) {
    const sites = inventory.sitesOf(test);
    const held = sites.find((site) =>
      lineage(site).some(({ id }) => heldIn(site.spec.file.path).has(id)),
    );
    if (held) {
      outcome.held.push({ ...place(test, held), ...(decisions.holdOn(held)?.reason ?? BY_HAND) });
    }
    const suites = inventory.suitesOfTest(test);
    if (
      !held &&
      (suites.length ? suites : inventory.suites).every((suite) => zoneless.has(suite)) &&
      inventory.suites.length
    )
      outcome.offZone++;
    if (!held && sites.some(({ id }) => inventory.earlierHeld.has(id))) outcome.freed++;
    const mend = sites.map(({ id }) => decisions.mends.get(id)).find(Boolean);
    if (mend) {
      const { remedies, evidence } = mend;
      const summary = remedies.map((name) => REMEDIES[name].summary).join('; ');
      const allowedError = remedies.includes('allow-error') ? evidence.loggedBefore : undefined;
      outcome.mended.push({ ...place(test, mend.site), remedies, summary, allowedError });
    } else if (!held && sites.some((site) => unsteady.has(site)) && !blame.flaky.has(test)) {
      outcome.unsteady.push(place(test));
    }
  }
  return outcome;
}
