import type { RunSuite } from './inventory';
import { isMarkable, type Marking } from './markers';
import type { Mend } from './remedies';
import { lineage, type Site } from './spec-file';

/** Why something could not leave zone.js. */
export interface Reason {
  /** What it is grouped by in the report. */
  summary: string;
  /** The error, or the code, that shows it. */
  detail?: string;
  advice?: string;
}

/** A test, a block or a file that stays on zone.js. */
export interface Hold extends Pick<Marking, 'provideZone'> {
  site: Site;
  reason: Reason;
  /** The sites for whose sake it is held. */
  because: Set<string>;
  /** The file is not migrated at all, and so neither are the helpers that it uses. */
  isLeftOut?: boolean;
}

/** How much of a suite's set-up may change, from all to nothing. The last also leaves its specs. */
export const SETUP_STEPS = [
  'free',
  'zone-loaded',
  'no-entry-point',
  'untouched',
  'left-out',
] as const;

/** One of `SETUP_STEPS`. */
export type SetupStep = (typeof SETUP_STEPS)[number];

/** All that the runs have taught so far. The files follow from this and the originals. */
export class Decisions {
  readonly holds = new Map<string, Hold>();
  readonly mends = new Map<string, Mend & { site: Site }>();
  readonly setups = new Map<RunSuite, { step: SetupStep; reason: string }>();

  /** The hold that covers a site. */
  holdOn(site: Site): Hold | undefined {
    return lineage(site)
      .map(({ id }) => this.holds.get(id))
      .find(Boolean);
  }

  /** Holds `scope`, or the nearest block around it that can carry a marker. */
  hold(scope: Site, reason: Reason, because: Site = scope): Hold {
    const site = lineage(scope).find(isMarkable) ?? lineage(scope).at(-1)!;
    const hold = this.holdOn(site) ?? { site, reason, provideZone: true, because: new Set() };
    const isInside = (other: Site): boolean => lineage(other).includes(site);
    for (const [id, inner] of this.holds) {
      if (inner === hold || !isInside(inner.site)) continue;
      for (const each of inner.because) hold.because.add(each);
      hold.provideZone &&= inner.provideZone;
      this.holds.delete(id);
    }
    for (const [id, mend] of this.mends) if (isInside(mend.site)) this.mends.delete(id);
    hold.because.add(because.id);
    this.holds.set(hold.site.id, hold);
    return hold;
  }

  /** Takes back what was done for a site's sake alone. */
  forget({ id }: Site): void {
    this.mends.delete(id);
    for (const [key, { because }] of this.holds) {
      if (because.delete(id) && !because.size) this.holds.delete(key);
    }
  }

  /** Whether a suite's set-up has been taken back as far as `step`. */
  hasReached(suite: RunSuite, step: SetupStep): boolean {
    return SETUP_STEPS.indexOf(this.setups.get(suite)?.step ?? 'free') >= SETUP_STEPS.indexOf(step);
  }

  /** Takes the next set-up edit back. False if none is left. */
  takeBack(suite: RunSuite, reason: string, loadsZone: boolean): boolean {
    const step = SETUP_STEPS.find(
      (each) => !this.hasReached(suite, each) && !(each === 'zone-loaded' && loadsZone),
    );
    if (step) this.setups.set(suite, { step, reason });
    // allowError() throws without the entry point, which is also what reported the error.
    for (const [id, { site, remedies }] of this.hasReached(suite, 'no-entry-point')
      ? this.mends
      : []) {
      if (remedies.includes('allow-error') && suite.specs.includes(site.spec.file.path))
        this.mends.delete(id);
    }
    return !!step;
  }
}
