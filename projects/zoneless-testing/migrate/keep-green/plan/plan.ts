// From the originals and a version's decisions to the text of every file. Nothing here writes.
import type { Files } from '../../engine/files/file-system';
import { append } from '../../engine/memo';
import { hasReached, type AddedMark, type Decisions, type Step, type Version } from '../decisions';
import type { Inventory } from '../inventory';
import { markerOver, markersIn } from '../specs/markers';
import type { SpecEdits } from '../specs/spec-edits';
import { lineage, statementsOf, type Site } from '../specs/spec-file';
import { ComponentEdits } from './components';
import {
  conversionKey,
  convert,
  heldSpecs,
  leftOutSpecs,
  wireEntryPoints,
  type Conversion,
} from './convert';
import { addCopy } from './copies';
import { Edits, type Job, type Overlay, type PlanOptions } from './edits';
import { applyRemedies } from './apply-remedies';
import type { RemedyName } from './remedies';
import { addSetups, type Setups } from './setup';
import { skipHeld } from './without-held';

/** The runner's entry point defines this global, in `src/waiting/late-errors.ts`. */
const WAIT_FOR_ERRORS = `afterEach(() => Reflect.get(globalThis, '__zonelessTestingWaitForErrors')?.())`;

/** One version of the files. */
export interface Plan extends Setups {
  /** Those that differ from the originals. */
  files: Overlay;
  marks: AddedMark[];
  /** The holds that are still missing for code that cannot be converted. */
  leftovers: Step[];
  /** By site, the remedies that were written. */
  mended: Map<string, RemedyName[]>;
}

/** Plans versions. The same version always gives the same plan; only the engine's analysis is cached. */
export class Planner {
  readonly components: ComponentEdits;
  private readonly job: Job;
  private last?: Conversion & { key: string; edits: Edits };

  constructor(
    private readonly originals: Files,
    private readonly inventory: Inventory,
    options: PlanOptions,
  ) {
    this.components = new ComponentEdits(new Edits(originals), inventory, options);
    this.job = { inventory, options };
  }

  plan(version: Version): Plan {
    if (version.kind === 'migrated') return this.migrated(version);
    const edits = new Edits(this.originals);
    if (version.kind === 'watched') {
      wireEntryPoints(this.job, edits, version.decisions);
      this.waitForErrors(edits, version.sites);
    }
    if (version.kind === 'components') {
      const { changes } = this.components.fixes(version.needed, true);
      edits.add({ changes: changes.filter(({ path }) => version.paths.includes(path)) });
    }
    const setups = { loadingZone: [], loadingZoneByFile: [], zoneless: [] };
    return { ...setups, files: edits.files, marks: [], leftovers: [], mended: new Map() };
  }

  private converted(decisions: Decisions): Conversion & { edits: Edits } {
    const key = conversionKey(this.job, decisions);
    if (this.last?.key === key) return this.last;
    const edits = new Edits(this.originals);
    if (decisions.components) edits.add({ changes: this.components.chosen(decisions.components) });
    this.last = { ...convert(this.job, edits, decisions), key, edits };
    return this.last;
  }

  private migrated({
    decisions,
    withoutHeld,
    copies = [],
  }: Extract<Version, { kind: 'migrated' }>): Plan {
    const conversion = this.converted(decisions);
    const edits = conversion.edits.copy();
    const setups = addSetups(this.job, edits, conversion, decisions, withoutHeld);

    const mended = new Map<string, RemedyName[]>();
    const mends = decisions.steps.filter(({ remedies }) => remedies?.length);
    this.editTests(edits, mends, (site, step, own) => {
      const remedies = step.remedies!.filter((name) => this.isAllowed(name, site, decisions));
      mended.set(step.site, applyRemedies(site, { ...step, remedies }, own));
    });
    this.editTests(edits, copies, (site, copy, own) => {
      // It is made of the test as that is mended already.
      const remedies = copy.remedies?.filter((name) => !mended.get(copy.site)?.includes(name));
      addCopy(site, { ...copy, remedies }, copies.indexOf(copy), own);
    });
    const leftOut = leftOutSpecs(this.job, decisions);
    for (const path of withoutHeld ? heldSpecs(this.job, decisions) : []) {
      const isJasmine = this.inventory.suitesOf(path).some(({ runner }) => runner === 'jasmine');
      edits.editSpec(path, (spec, own) => skipHeld(spec, own, isJasmine, leftOut.has(path)));
    }
    return {
      ...setups,
      files: edits.files,
      marks: conversion.marks,
      leftovers: conversion.leftovers,
      mended,
    };
  }

  /** Makes the tests around some sites wait before their fixtures are destroyed, which would cancel a failing request. */
  private waitForErrors(edits: Edits, ids: string[]): void {
    const blocks = ids
      .map((id) => lineage(this.inventory.site(id)))
      .map((around) => around.findLast(({ kind }) => kind === 'suite') ?? around.at(-1)!);
    for (const block of new Set(blocks)) {
      edits.editSpec(block.spec.file.path, (spec, own) => {
        const last = statementsOf(spec.same(block)!).at(-1);
        if (last) own.insertStatement(last, WAIT_FOR_ERRORS);
      });
    }
  }

  private isAllowed(remedy: RemedyName, site: Site, decisions: Decisions): boolean {
    if (remedy !== 'allow-error') return markerOver(site, markersIn(site.spec))?.form !== 'zone';
    // allowError() throws without the entry point, which is also what reported the error.
    return !this.inventory
      .suitesOf(site.spec.file.path)
      .some(({ index }) => hasReached(decisions, index, 'no-entry-point'));
  }

  private editTests(
    edits: Edits,
    steps: Step[],
    edit: (site: Site, step: Step, own: SpecEdits) => void,
  ): void {
    const byPath = new Map<string, Step[]>();
    for (const step of steps) append(byPath, this.inventory.site(step.site).spec.file.path, step);
    for (const [path, own] of byPath) {
      edits.editSpec(path, (spec, specEdits) => {
        for (const step of own) edit(spec.same(this.inventory.site(step.site))!, step, specEdits);
      });
    }
  }
}
