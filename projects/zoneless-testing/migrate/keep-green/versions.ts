import { readFileSync } from 'node:fs';
import type { FileChange, Progress } from '../engine';
import { append } from '../engine/memo';
import { prepareMigration, type Migration, type Options } from '../migration';
import { Draft, type NewFile } from '../workspace/draft';
import { readWorkspace, type TestSuite, type Workspace } from '../workspace/workspace';
import type { Decisions, Hold, Reason } from './decisions';
import { parseSpec, type Inventory, type RunSuite } from './inventory';
import type { Journal, Overlay } from './journal';
import { MARKER, markersIn, withMarkers, type Marking } from './markers';
import { applyMend, type Evidence } from './remedies';
import {
  addZonelessDefault,
  hasEntryPoint,
  removeZonelessDefault,
  setupFilesOfAll,
  wire,
} from './setup-edits';
import { SpecEdits } from './spec-edits';
import { lineage, type Site, type SpecFile } from './spec-file';
import type { Trials } from './trials';

/** What to migrate, and how to show progress while planning. */
export interface PlanOptions extends Omit<Options, 'onProgress' | 'dropZone'> {
  withProgress<T>(job: (onProgress: (progress: Progress) => void) => T): T;
}

/** The migration under one set of holds, before any mend. */
export interface Planned {
  /** Undefined if every spec is left out. */
  migration?: Migration;
  overlay: Overlay;
  /** The suites that still load zone.js. */
  loadingZone: Set<RunSuite>;
  /** The suites whose tests have zoneless change detection unless they are held. */
  zoneless: Set<RunSuite>;
}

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
      this.last = { key, planned: this.planOnce() };
      this.holdLeftovers(this.last.planned);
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

  /** The planners read the disk, so each step is shown before the next. */
  private planOnce(): Planned {
    const { inventory, decisions } = this;
    const overlay = new Map(this.base);
    const add = ({ changes, created }: { changes: FileChange[]; created: NewFile[] }): void => {
      for (const { path, text } of created) overlay.set(path, Buffer.from(text));
      for (const { path, after } of changes) overlay.set(path, after.bytes);
      this.show(new Map(overlay));
    };
    const editSetups = (
      suites: RunSuite[],
      edit: (
        draft: Draft,
        workspace: Workspace,
        suite: TestSuite,
        forbidden: Set<string>,
        own: RunSuite,
      ) => void,
    ): void => {
      const [draft, workspace] = [new Draft(), readWorkspace(this.options.cwd)];
      const others = workspace.suites.filter(
        (_, index) => !editable.some((suite) => suite.index === index),
      );
      const forbidden = setupFilesOfAll(workspace, others);
      for (const own of suites)
        edit(draft, workspace, workspace.suites[own.index]!, forbidden, own);
      add({ changes: draft.changes(), created: draft.created() });
    };

    const untouched = inventory.suites.filter(
      (suite) => !suite.isWhole || decisions.hasReached(suite, 'untouched'),
    );
    const editable = inventory.suites.filter((suite) => !untouched.includes(suite));
    const leftOut = new Set(
      inventory.suites
        .filter((suite) => decisions.hasReached(suite, 'left-out'))
        .flatMap(({ specs }) => specs),
    );
    for (const [path, bytes] of inventory.unmarked)
      if (!leftOut.has(path)) overlay.set(path, bytes);
    for (const [spec, holds] of bySpec([...decisions.holds.values()])) {
      if (leftOut.has(spec.file.path)) continue;
      overlay.set(spec.file.path, spec.encode(this.marked(spec, holds)));
      if (holds.some(({ isLeftOut }) => isLeftOut)) leftOut.add(spec.file.path);
    }
    this.show(new Map(overlay));

    const wiredByUs = new Set<RunSuite>();
    editSetups(editable, (draft, workspace, suite, forbidden, own) => {
      if (!hasEntryPoint(workspace, suite)) wiredByUs.add(own);
      removeZonelessDefault(draft, workspace, suite);
      wire(draft, workspace, suite, forbidden);
    });

    let migration = this.migrate(leftOut);
    if (migration) add(migration);
    if (migration?.suites.some(({ keptBecause }) => keptBecause === 'second-run')) {
      const second = this.migrate(leftOut)!;
      add(second);
      migration = { ...migration, suites: second.suites, setupPaths: second.setupPaths };
    }

    const loadingZone = new Set(
      inventory.suites.filter(({ index }) => (migration?.suites[index]?.zone ?? 'kept') === 'kept'),
    );
    const zoneless = new Set(inventory.suites.filter((suite) => !loadingZone.has(suite)));
    editSetups(
      editable.filter((suite) => loadingZone.has(suite)),
      (draft, workspace, suite, forbidden, own) => {
        const dropsEntryPoint = wiredByUs.has(own) && decisions.hasReached(own, 'no-entry-point');
        if (addZonelessDefault(draft, workspace, suite, { forbidden, dropsEntryPoint }))
          zoneless.add(own);
      },
    );
    return { migration, overlay, loadingZone, zoneless };
  }

  private migrate(leftOut: Set<string>): Migration | undefined {
    const { inventory, decisions, options } = this;
    const specs = [...inventory.specs.keys()].filter((path) => !leftOut.has(path));
    if (!specs.length) return undefined;
    const paths = inventory.isAllAsked && !leftOut.size ? options.paths : specs;
    const needingZone = inventory.suites
      .filter((suite) => decisions.hasReached(suite, 'zone-loaded'))
      .flatMap((suite) => suite.specs);
    return options.withProgress((onProgress) =>
      prepareMigration({ ...options, paths, needingZone, onProgress }),
    );
  }

  private marked(spec: SpecFile, holds: Hold[]): string {
    const markings = holds.map(({ site, reason, provideZone }): [Site, Marking] => {
      // An error's text may differ from run to run, and a run that frees nothing should change nothing.
      const earlier = this.inventory.earlierReasons.get(site.id);
      return [
        site,
        {
          reason: earlier ?? [reason.summary, reason.detail].filter(Boolean).join(': '),
          provideZone,
        },
      ];
    });
    const sharesGlobals = this.inventory
      .suitesOf(spec.file.path)
      .some(({ runner }) => runner === 'jasmine');
    return withMarkers(spec, new Map(markings), sharesGlobals);
  }

  /** Tests first: a provider in their block is only left for their sake, and goes once they are held. */
  private holdLeftovers({ migration, overlay }: Planned): void {
    const leftovers: [Site, Reason][] = [];
    const ties = (migration?.remainingTies ?? []).filter(
      ({ name, kind }) => name !== MARKER && kind !== 'import',
    );
    for (const path of new Set(ties.map((tie) => tie.path))) {
      const original = this.inventory.specs.get(path);
      if (!original) continue;
      const spec = this.specIn(overlay, path);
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
          this.decisions.holdOn(same)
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
      if (site.kind === 'test' || !withTests.has(site.spec)) this.decisions.hold(site, reason);
    }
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

function bySpec<T extends { site: Site }>(items: T[]): Map<SpecFile, T[]> {
  const groups = new Map<SpecFile, T[]>();
  for (const item of items) append(groups, item.site.spec, item);
  return groups;
}
