import type { FileChange, Progress } from '../engine';
import { prepareMigration, type Migration, type Options } from '../migration';
import { addEntryPoint } from '../workspace/add-entry-point';
import { Draft, type NewFile } from '../workspace/draft';
import { endFixturesWithTests } from '../workspace/remove-zone';
import { readWorkspace, type TestSuite, type Workspace } from '../workspace/workspace';
import type { Decisions, Hold, SetupStep } from './decisions';
import type { Inventory, RunSuite } from './inventory';
import type { Overlay } from './journal';
import { withMarkers, type Marking } from './markers';
import { addZonelessDefault, hasEntryPoint, removeZonelessDefault, sharersOf } from './setup-edits';
import { bySpec, type Site, type SpecFile } from './spec-file';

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

interface Setup {
  draft: Draft;
  workspace: Workspace;
  suite: TestSuite;
  /** The folders of the suites that share its set-up file, and are to stay as they are. */
  except: string[];
}

/** Makes one plan. The engine and the set-up edits read the disk, so each step is shown before the next. */
export class Planner {
  private readonly overlay: Map<string, Uint8Array>;
  /** The suites whose set-up may change. */
  private readonly editable: RunSuite[];
  private readonly leftOut: Set<string>;

  constructor(
    private readonly inventory: Inventory,
    private readonly decisions: Decisions,
    private readonly options: PlanOptions,
    base: Overlay,
    private readonly show: (overlay: Overlay) => void,
  ) {
    this.overlay = new Map(base);
    this.editable = inventory.suites.filter(
      (suite) => suite.isWhole && !decisions.hasReached(suite, 'untouched'),
    );
    this.leftOut = new Set(this.specsAt('left-out'));
  }

  /** Marks the held tests, wires the entry points, migrates, and makes what keeps zone.js zoneless by default. */
  plan(): Planned {
    const { inventory, decisions } = this;
    this.markHolds();
    const wiredByUs = new Set<RunSuite>();
    this.editSetups(this.editable, ({ draft, workspace, suite }, own) => {
      if (!hasEntryPoint(workspace, suite)) wiredByUs.add(own);
      removeZonelessDefault(draft, workspace, suite);
      addEntryPoint(draft, workspace, suite);
    });

    const migration = this.migrate();
    const loadingZone = new Set(
      inventory.suites.filter(({ index }) => (migration?.suites[index]?.zone ?? 'kept') === 'kept'),
    );
    const zoneless = new Set(
      inventory.suites.filter((suite) => suite.isUnderstood && !loadingZone.has(suite)),
    );
    this.editSetups(
      this.editable.filter((suite) => loadingZone.has(suite)),
      ({ draft, workspace, suite, except }, own) => {
        const dropsEntryPoint = wiredByUs.has(own) && decisions.hasReached(own, 'no-entry-point');
        if (hasEntryPoint(workspace, suite)) endFixturesWithTests(draft, workspace, suite);
        if (addZonelessDefault(draft, workspace, suite, { except, dropsEntryPoint }))
          zoneless.add(own);
      },
    );
    return { migration, overlay: this.overlay, loadingZone, zoneless };
  }

  private specsAt(step: SetupStep): string[] {
    return this.inventory.suites
      .filter((suite) => this.decisions.hasReached(suite, step))
      .flatMap(({ specs }) => specs);
  }

  private add({ changes, created }: { changes: FileChange[]; created: NewFile[] }): void {
    for (const { path, text } of created) this.overlay.set(path, Buffer.from(text));
    for (const { path, after } of changes) this.overlay.set(path, after.bytes);
    this.show(new Map(this.overlay));
  }

  private markHolds(): void {
    const { overlay, leftOut } = this;
    for (const [path, bytes] of this.inventory.unmarked)
      if (!leftOut.has(path)) overlay.set(path, bytes);
    for (const [spec, holds] of bySpec(this.decisions.holds.values())) {
      if (leftOut.has(spec.file.path)) continue;
      overlay.set(spec.file.path, spec.encode(this.marked(spec, holds)));
      if (holds.some(({ isLeftOut }) => isLeftOut)) leftOut.add(spec.file.path);
    }
    this.show(new Map(overlay));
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

  private editSetups(suites: RunSuite[], edit: (setup: Setup, own: RunSuite) => void): void {
    if (!suites.length) return;
    const [draft, workspace] = [new Draft(), readWorkspace(this.options.cwd)];
    const others = workspace.suites.filter(
      (_, index) => !this.editable.some((own) => own.index === index),
    );
    for (const own of suites) {
      const suite = workspace.suites[own.index]!;
      const except = sharersOf(workspace, suite, others);
      if (except) edit({ draft, workspace, suite, except }, own);
    }
    this.add({ changes: draft.changes(), created: draft.created() });
  }

  private migrate(): Migration | undefined {
    const { inventory, options, leftOut } = this;
    const specs = [...inventory.specs.keys()].filter((path) => !leftOut.has(path));
    if (!specs.length) return undefined;
    const paths = inventory.isAllAsked && !leftOut.size ? options.paths : specs;
    const needingZone = this.specsAt('zone-loaded');
    const migration = options.withProgress((onProgress) =>
      prepareMigration({ ...options, paths, needingZone, onProgress }),
    );
    this.add(migration);
    return migration;
  }
}
