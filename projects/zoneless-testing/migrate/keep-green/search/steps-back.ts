// The forms that one site tries, in order, until its tests keep their results.
import type { Evidence, Marker, Step } from '../decisions';
import { markableAround } from '../plan/leftovers';
import { REMEDIES, unawaitedChainsIn, waits, type RemedyName } from '../plan/remedies';
import { lineage, type Site } from '../specs/spec-file';
import { isSilentWrite, isStale, withLegacyRendering } from './evidence';
import type { Trouble } from './judge';

/** One form to run. */
export interface Attempt {
  step: Step;
  /** Further forms, to run on copies of the test. The first adds nothing, and shows whether copies can be trusted. */
  copies?: Step[];
  /** A copy has passed in this form, so the next full run is check enough. */
  isTried?: boolean;
  /** Nothing explains the failure yet, so first see whether the original is steady. */
  isUnexplained?: boolean;
}

/** How an attempt failed. */
export interface Failure {
  troubles: Trouble[];
  /** The copies that kept the test's result. */
  passed: Step[];
}

/** What the order of forms depends on. */
export interface Facts {
  /** With `--when-stable`: the site, then each block around it whose shared code has the modern form. */
  minimalScopes(): (Site | undefined)[];
  /** The blocks around a site whose shared code the migration has changed. */
  changedBlocks(): Site[];
  /** Those of some remedies that find something to do in the test. */
  fitting(remedies: RemedyName[], evidence: Evidence): RemedyName[];
  /** Whether a copy of the test would tell anything. */
  canCopy(): boolean;
  mayRenderAsZone: boolean;
  mayKeepZone: boolean;
  /** Whether its TestBed may have been zoneless already, with zone.js loaded. */
  mayHaveBeenZoneless: boolean;
}

/** Yields each form to try, and is resumed with its failure, however much later that shows. */
export type Attempts<T = void> = Generator<Attempt, T, Failure>;

/** These follow from a record of the runtime, so they are applied and not merely tried. */
const FROM_RECORDS: RemedyName[] = ['allow-error', 'notify-stale', 'flush-limit', 'longer-wait'];
/** These only fit the very failure that they mend. */
const FROM_FAILURE: RemedyName[] = ['defer-first-render', 'nested-render'];
/** It gives up an assertion that the migration had made count, so it comes after `legacyRendering`. */
const LAST: RemedyName = 'leave-unawaited';
/** One failure may hide the next, so records are followed this many times. */
const MOST_ROUNDS = 4;

const distinct = <T>(items: T[]): T[] => [
  ...new Map(items.map((each) => [JSON.stringify(each), each])).values(),
];

/** The evidence of several tests, or of several runs, as one. The last has the error. */
function merged(all: (Evidence | undefined)[]): Evidence | undefined {
  const known = all.filter((each) => !!each);
  return (
    known.at(-1) && {
      ...known.at(-1)!,
      allowed: distinct(known.flatMap(({ allowed }) => allowed)),
      staleAt: distinct(known.flatMap(({ staleAt }) => staleAt)),
      limitsReached: distinct(known.flatMap(({ limitsReached }) => limitsReached)),
      rendersUnasked: known.some(({ rendersUnasked }) => rendersUnasked),
    }
  );
}

/** The attempts of a site, which end when no form is left. `held` is a hold that it has already. */
export function* stepsBack(site: Site, first: Trouble[], facts: Facts, held?: Step): Attempts {
  const forms = new Forms(site, first, facts);
  if (!held) yield* forms.withoutZone(first.some(({ isDoubtful }) => isDoubtful));
  yield* forms.onZone(held);
}

class Forms {
  /** What every further attempt has: the form of its hooks, and the remedies that follow from records. */
  private base: Step;

  constructor(
    private readonly site: Site,
    first: Trouble[],
    private readonly facts: Facts,
  ) {
    this.base = { site: site.id, reasons: [] };
    this.learn(first);
  }

  *withoutZone(isDoubtful: boolean): Attempts {
    const { site, facts } = this;
    const scopes = facts.minimalScopes();
    // An error that the test had on zone.js too says nothing against the modern form.
    if (scopes[0] && this.base.remedies?.includes('allow-error'))
      yield* this.insist(() => this.base);
    /** The narrowest scope of the minimal form with which the copy with `legacyRendering` passed. */
    let rendered: [Site | undefined] | undefined;
    for (const scope of scopes) {
      this.base = { ...this.base, minimal: scope?.id };
      if (yield* this.withRemedies(isDoubtful)) rendered ??= [scope];
      // A component's silent write has nothing to do with the form of the hooks.
      const mayPassAsZone = rendered || (facts.mayRenderAsZone && !facts.canCopy());
      if (mayPassAsZone && this.base.reasons.some(isSilentWrite)) break;
    }

    let last: Trouble[] | undefined;
    for (const scope of facts.mayRenderAsZone
      ? new Set([...(rendered ?? scopes.slice(0, 1)), scopes.at(-1)])
      : []) {
      this.base = { ...this.base, minimal: scope?.id };
      const isTried = !!rendered && scope === rendered[0];
      last = yield* this.insist(() => this.marked('legacy', site), {
        isTried,
        isUnexplained: !isTried,
      });
    }
    if (this.fitting([LAST]).length) {
      yield* this.insist(() => this.adding([LAST]));
      if (facts.mayRenderAsZone)
        yield* this.insist(() => this.adding([LAST], this.marked('legacy', site)));
    }
    // What stands in the way is what still fails once rendering is as it was.
    if (last) this.learn(last);
  }

  *onZone(held?: Step): Attempts {
    const { site, facts } = this;
    if (!facts.mayKeepZone)
      return void (yield {
        step: { site: site.id, reasons: this.base.reasons, isLeftOut: true },
        isUnexplained: true,
      });
    if (held) this.base = { ...this.base, reasons: held.reasons };
    const own = markableAround(site);
    const provisions = facts.mayHaveBeenZoneless ? [undefined, false] : [undefined];
    const wider = facts.changedBlocks().filter((block) => lineage(own).slice(1).includes(block));
    const holds = [own, ...wider].flatMap((scope) =>
      provisions.map((provideZone) => ({ scope, provideZone })),
    );
    // A hold that it had already may only have lacked an allowError().
    const isFirstTried = held && !this.base.remedies?.includes('allow-error');
    for (const { scope, provideZone } of holds.slice(isFirstTried ? 1 : 0))
      yield* this.insist(() => this.marked('zone', scope, provideZone), { isUnexplained: true });
    for (const provideZone of provisions)
      yield* this.insist(() => ({
        ...this.marked('zone', site.spec.sites[0]!, provideZone),
        isLeftOut: true,
      }));
  }

  /** Tries the base form and each remedy. Tells whether a copy with `legacyRendering` passed. */
  private *withRemedies(isDoubtful: boolean): Attempts<boolean> {
    const { site, facts } = this;
    let passed: Step[] = [];
    for (let round = 0, known = -1; round < MOST_ROUNDS && known < this.recordCount; round++) {
      known = this.recordCount;
      const { base } = this;
      const legacy =
        facts.mayRenderAsZone && markableAround(site) === site ? [this.marked('legacy', site)] : [];
      const copies = facts.canCopy()
        ? [base, ...this.candidates().map((each) => this.adding(each)), ...legacy]
        : [];
      const failure = yield { step: base, copies, isUnexplained: isDoubtful };
      this.learn(failure.troubles);
      // If a plain copy passes where the test fails, a copy meets other state than the test does.
      passed = failure.passed.includes(base) ? [] : failure.passed;
      if (known === this.recordCount || passed.some(({ marker }) => !marker)) break;
    }
    for (const step of passed.filter(({ marker }) => !marker)) {
      const remedies = step.remedies!.filter((name) => !FROM_RECORDS.includes(name));
      const troubles = yield* this.insist(() => this.adding(remedies), { isTried: true });
      if (!troubles.some(({ reason }) => isSilentWrite(reason))) continue;
      // The remedy got the test as far as a fault of the component, which the next one could only hide.
      this.learn(troubles);
      break;
    }
    if (passed.length) return passed.some(({ marker }) => marker);

    // Only the test itself can tell then, at one run each. So only the likeliest remedies are tried.
    const all = this.candidates();
    const likely = all.filter(([name]) => FROM_FAILURE.includes(name!)).slice(0, 1);
    for (const remedies of distinct([...likely, ...all.slice(-1)]))
      yield* this.insist(() => this.adding(remedies), { isUnexplained: true });
    return false;
  }

  /** Tries a form, and again while its failure brings new records. Gives its last troubles. */
  private *insist(step: () => Step, how?: Omit<Attempt, 'step'>): Attempts<Trouble[]> {
    const { reasons } = this.base;
    for (let round = 0; ; round++) {
      const known = this.recordCount;
      const { troubles } = yield { step: step(), ...(!round && how) };
      this.learn(troubles);
      this.base = { ...this.base, reasons };
      if (round === MOST_ROUNDS || this.recordCount === known) return troubles;
    }
  }

  private learn(troubles: Trouble[]): void {
    const found = merged([this.base.evidence, ...troubles.map((each) => each.evidence)]);
    const evidence = found && { ...found, unawaited: unawaitedChainsIn(this.site) };
    // A copy may have crashed or failed to compile, which says less than the test's own failure did.
    const isTelling = !this.base.reasons.length || troubles.some((each) => each.evidence);
    const reasons = isTelling ? troubles.map(({ reason }) => reason) : this.base.reasons;
    this.base = { ...this.base, evidence, reasons };
    // One that is written already finds nothing more to do.
    const known = [...(this.base.remedies ?? []), ...this.fitting(FROM_RECORDS)];
    this.base.remedies = FROM_RECORDS.filter((name) => known.includes(name));
  }

  private get recordCount(): number {
    const { allowed = [], staleAt = [], limitsReached = [] } = this.base.evidence ?? {};
    return allowed.length + staleAt.length + limitsReached.length;
  }

  private fitting(remedies: RemedyName[]): RemedyName[] {
    return this.base.evidence ? this.facts.fitting(remedies, this.base.evidence) : [];
  }

  /** The remedies to try, smallest first: each alone, then all that do not overlap. */
  private candidates(): RemedyName[][] {
    // A wait would move the component's silent write ahead of a mark that is there for the test's own.
    const hidesWrite = (name: RemedyName): boolean =>
      this.base.reasons.some(isStale) && (waits(name) || name === 'track-timers');
    const names = Object.keys(REMEDIES) as RemedyName[];
    const fitting = this.fitting(
      names.filter((name) => ![...FROM_RECORDS, LAST].includes(name) && !hidesWrite(name)),
    );
    const together = fitting.filter(
      (name) => name !== 'settle-after-event' || !fitting.includes('settle-before-checks'),
    );
    return [...fitting.map((name) => [name]), ...(together.length > 1 ? [together] : [])];
  }

  private adding(remedies: RemedyName[], step = this.base): Step {
    return { ...step, remedies: [...(step.remedies ?? []), ...remedies] };
  }

  private marked(form: Marker['form'], scope: Site, provideZone?: boolean): Step {
    const remedies = this.base.remedies?.filter((name) => name !== 'notify-stale');
    return {
      ...this.base,
      remedies,
      reasons: form === 'legacy' ? this.base.reasons.map(withLegacyRendering) : this.base.reasons,
      marker: { form, scope: markableAround(scope).id, provideZone },
    };
  }
}
