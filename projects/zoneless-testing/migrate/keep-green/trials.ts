// A run costs a build, so all remedies are tried in one: each on a copy of the test, under a name of its own.
import { causeOfError, STALE_VIEW } from '../verify/causes';
import { changedTests } from '../verify/compare';
import type { TestResult } from '../verify/results';
import { LAYER } from '../engine/rewrites/file-edits';
import { applyMend, CURES, REMEDIES, type Evidence, type Mend, type RemedyName } from './remedies';
import { SpecEdits } from './spec-edits';
import { statementOf, type Site, type SpecFile } from './spec-file';

/** One copy of a test. */
export interface Trial {
  siteId: string;
  mend: Mend;
  /** Ends the copy's title. */
  suffix: string;
}

/** The remedies to try on a test, smallest first: each alone, then all that do not overlap. */
function candidatesFor(site: Site, evidence: Evidence): RemedyName[][] {
  // A wait would move the component's silent write ahead of a mark that is there for the test's own.
  const isStale = causeOfError(evidence.error)?.summary === STALE_VIEW;
  const remedies = (isStale ? [...CURES, 'notify'] : Object.keys(REMEDIES)) as RemedyName[];
  const fitting = applyMend(site, { remedies, evidence }, new SpecEdits(site.spec));
  const together = fitting.filter(
    (name) => name !== 'settle-after-event' || !fitting.includes('settle-before-checks'),
  );
  return [...fitting.map((name) => [name]), ...(together.length > 1 ? [together] : [])];
}

/** Collects the trials of one run. */
export class Trials {
  readonly all: Trial[] = [];

  /** A spec's text with the copies of some of its tests. */
  addTo(spec: SpecFile, patients: Map<Site, Evidence>): string {
    const edits = new SpecEdits(spec);
    for (const [site, evidence] of patients) {
      const statement = site.kind === 'test' && statementOf(site);
      // A stored snapshot goes by the test's name, so a copy would have none to match.
      if (!statement || /\.to\w*(?<!Inline)Snapshot\(/.test(statement.getText())) continue;
      for (const remedies of candidatesFor(site, evidence)) {
        const trial = {
          siteId: site.id,
          mend: { remedies, evidence },
          suffix: ` (trial ${this.all.length + 1})`,
        };
        const own = new SpecEdits(spec, edits.wanted);
        applyMend(site, trial.mend, own);
        own.wrap(site.title!, '`${', `}${trial.suffix}\``, LAYER.call);
        const { text } = own.apply();
        const copy = text.slice(
          statement.getStart(),
          text.length - (spec.file.text.length - statement.end),
        );
        edits.insert(statement.end, `;${edits.newline}${copy};`);
        this.all.push(trial);
      }
    }
    return edits.finish();
  }

  /** The names under which the copies of a site's tests run. */
  copiesOf(siteId: string, tests: TestResult[]): TestResult[] {
    return this.all
      .filter((trial) => trial.siteId === siteId)
      .flatMap((trial) => renamed(tests, trial));
  }

  /** The smallest mend under which each of a site's tests had its old result. */
  winnerFor(siteId: string, tests: TestResult[], results: TestResult[]): Mend | undefined {
    return this.all.find(
      (trial) => trial.siteId === siteId && !changedTests(renamed(tests, trial), results).length,
    )?.mend;
  }
}

function renamed(tests: TestResult[], { suffix }: Trial): TestResult[] {
  return tests.map((test) => ({ ...test, name: test.name + suffix }));
}
