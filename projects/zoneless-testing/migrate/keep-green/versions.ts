import { readFileSync } from 'node:fs';
import type { Decisions } from './decisions';
import { parseSpec, type Inventory } from './inventory';
import type { Journal, Overlay } from './journal';
import { holdLeftovers } from './leftovers';
import { Planner, type Planned, type PlanOptions } from './planner';
import { applyMend, type Evidence } from './remedies';
import { SpecEdits } from './spec-edits';
import { bySpec, type Site, type SpecFile } from './spec-file';
import type { Trials } from './trials';

/** Turns decisions into files on disk. Each version is made afresh from the originals. */
export class Versions {
  /** The files as last shown. */
  shown: Overlay = new Map();
  private last?: { key: string; planned: Planned };

  /** @param base The mended components, which each migrated version has. */
  constructor(
    private readonly journal: Journal,
    private readonly inventory: Inventory,
    private readonly decisions: Decisions,
    private readonly options: PlanOptions,
    private readonly base: Overlay,
  ) {}

  /** Shows the user's own files. */
  showOriginals(): void {
    this.show(new Map());
  }

  /** Shows the migration with its holds and mends. */
  showMigrated(): Planned {
    const planned = this.plan();
    const mends = [...this.decisions.mends.values()];
    this.showEdited(planned.overlay, mends, (spec, own) => {
      const edits = new SpecEdits(spec);
      for (const mend of own) applyMend(spec.same(mend.site)!, mend, edits);
      return edits.finish();
    });
    return planned;
  }

  /** Shows the migration, with a copy of each of these tests for each remedy that fits it. */
  showTrials(trials: Trials, patients: { site: Site; evidence: Evidence }[]): void {
    this.showMigrated();
    this.showEdited(this.shown, patients, (spec, own) =>
      trials.addTo(spec, new Map(own.map(({ site, evidence }) => [spec.same(site)!, evidence]))),
    );
  }

  /** A spec as it is in a version. */
  specIn(overlay: Overlay, path: string): SpecFile {
    return parseSpec(path, overlay.get(path) ?? this.journal.original(path) ?? readFileSync(path));
  }

  /** Plans the migration. What the engine has to leave on zone.js is held, and it plans again. */
  plan(): Planned {
    for (;;) {
      const key = this.key();
      if (this.last?.key === key) return this.last.planned;
      const planned = new Planner(
        this.inventory,
        this.decisions,
        this.options,
        this.base,
        (overlay) => this.show(overlay),
      ).plan();
      this.last = { key, planned };
      holdLeftovers(planned, this.inventory, this.decisions, (path) =>
        this.specIn(planned.overlay, path),
      );
    }
  }

  private key(): string {
    const { holds, setups } = this.decisions;
    return JSON.stringify([
      [...holds].map(([id, { provideZone, isLeftOut }]) => [id, provideZone, isLeftOut]),
      [...setups].map(([{ index }, { step }]) => [index, step]),
    ]);
  }

  private show(overlay: Overlay): void {
    this.journal.show(overlay);
    this.shown = overlay;
  }

  private showEdited<T extends { site: Site }>(
    from: Overlay,
    items: T[],
    edit: (spec: SpecFile, own: T[]) => string,
  ): void {
    const overlay = new Map(from);
    for (const [original, own] of bySpec(items)) {
      const spec = this.specIn(from, original.file.path);
      if (spec.sites.length === original.sites.length)
        overlay.set(spec.file.path, spec.encode(edit(spec, own)));
    }
    this.show(overlay);
  }
}
