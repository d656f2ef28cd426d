import { resolve } from 'node:path';
import { append, reach } from '../engine/memo';
import { useTypeScriptOf } from '../engine/project/compiler';
import { discover, isSpecPath } from '../engine/project/discover';
import type { Results, TestResult } from '../verify/results';
import { Draft } from '../workspace/draft';
import { setupClosure } from '../workspace/setup-files';
import {
  readWorkspace,
  setupFilesOf,
  specsOf,
  type TestSuite,
  type Workspace,
} from '../workspace/workspace';
import { coverageOf, isCollectedBy } from './coverage';
import { Locator } from './specs/locate';
import { markerOver, markersIn, withoutMarkers, type FoundMarker } from './specs/markers';
import { lineage, parseSpec, readSpec, type Site, type SpecFile } from './specs/spec-file';

/** A test suite that the command runs. */
export interface RunSuite {
  /** Its place among the workspace's suites. Names need not be unique. */
  index: number;
  name: string;
  root: string;
  runner: TestSuite['runner'];
  specs: string[];
  /** The indexes of the suites that share a setup file with it, at any distance, and its own. */
  sharers: number[];
  /** Whether all its specs and all theirs ran and are being migrated, so that its setup may change. */
  isWhole: boolean;
  /** False if no setup file was found in its runner's configuration, which may yet load zone.js. */
  isUnderstood: boolean;
}

/** A workspace and its specs, as they were before the first run. */
export interface Sources {
  workspace: Workspace;
  /** The specs that the user's paths hold. */
  asked: Set<string>;
  specs: SpecFile[];
}

/** Reads the specs. */
export function readSources(cwd: string, paths: readonly string[]): Sources {
  useTypeScriptOf(cwd);
  const workspace = readWorkspace(cwd);
  const asked = new Set(discover(cwd, paths).files.filter(isSpecPath));
  const specs = [...new Set([...asked, ...workspace.specs])].flatMap(
    (path) => readSpec(path) ?? [],
  );
  return { workspace, asked, specs };
}

/** Where each test of the first run is written, and which specs and suites that run covered. */
export class Inventory {
  /** The specs to migrate, without the markers of an earlier run. */
  readonly specs = new Map<string, SpecFile>();
  /** By site, the marker that an earlier run had put at it or around it. */
  readonly earlier = new Map<string, FoundMarker>();
  /** The sites that have a `keepOnZone` of the user's own. */
  readonly heldByHand: Site[];
  readonly suites: RunSuite[] = [];
  /** The suites that the command does not run. They are left as they are. */
  readonly otherSuites: TestSuite[] = [];
  /** The specs, of any suite, with tests that the command did not run. They are left as they are. */
  readonly notRun: { path: string; tests: number }[] = [];
  /** Whether `specs` are all that the user's paths hold. */
  readonly isAllAsked: boolean;
  private readonly stored: Map<string, SpecFile>;
  private readonly parsed = new WeakMap<Uint8Array, SpecFile>();
  private readonly locator: Locator;
  private readonly sitesByTest: Map<TestResult, Site[]>;
  private readonly testsBySite = new Map<string, TestResult[]>();

  constructor({ workspace, asked, specs }: Sources, first: Results) {
    this.stored = new Map(specs.map((spec) => [spec.file.path, spec]));
    const all = specs.map((spec) => (asked.has(spec.file.path) ? this.release(spec) : spec));
    this.locator = new Locator(all);
    this.sitesByTest = this.locator.findAll(first.tests);
    for (const [test, sites] of this.sitesByTest)
      for (const { id } of sites) append(this.testsBySite, id, test);

    const { ran, missed } = coverageOf(all, first, this.sitesByTest);
    const collected = workspace.suites.map((suite) =>
      specsOf(workspace, suite).filter(
        (path) => ran.has(path) || isCollectedBy(suite, path, first),
      ),
    );
    const isComplete = (index: number): boolean =>
      collected[index]!.every(
        (path) => !missed.has(path) && (asked.has(path) || !isSpecPath(path)),
      );
    const setups = workspace.suites.map((suite) => setupClosure(new Draft(), workspace, suite));
    const sharing = (index: number): number[] =>
      setups.flatMap((files, other) =>
        files.some((file) => setups[index]!.includes(file)) ? other : [],
      );
    workspace.suites.forEach((suite, index) => {
      const { name, root, runner } = suite;
      const specs = collected[index]!;
      if (!specs.some((path) => ran.has(path))) return void this.otherSuites.push(suite);
      const sharers = [...reach([index], sharing)];
      const isUnderstood = suite.kind !== 'config' || setupFilesOf(suite).length > 0;
      this.suites.push({
        index,
        name,
        root,
        runner,
        specs,
        sharers,
        isWhole: sharers.every(isComplete),
        isUnderstood,
      });
    });
    const [covered, known] = [
      new Set([...ran, ...this.suites.flatMap(({ specs }) => specs)]),
      new Set(collected.flat()),
    ];
    for (const spec of all) {
      const { path } = spec.file;
      if (missed.has(path) && (covered.has(path) || known.has(path)))
        this.notRun.push({ path, tests: missed.get(path)! });
      else if (asked.has(path) && covered.has(path)) this.specs.set(path, spec);
    }
    this.heldByHand = [...this.specs.values()]
      .flatMap(markersIn)
      .flatMap(({ form, site }) => (form === 'zone' ? site : []));
    this.isAllAsked = this.specs.size === asked.size;
  }

  /** The site with an id. */
  site(id: string): Site {
    const at = id.lastIndexOf('#');
    return this.specs.get(id.slice(0, at))!.sites[Number(id.slice(at + 1))]!;
  }

  /** A spec as it is in a version that has these edits. */
  specIn(files: ReadonlyMap<string, Uint8Array>, path: string): SpecFile {
    const bytes = files.get(path);
    if (bytes && !this.parsed.has(bytes)) this.parsed.set(bytes, parseSpec(path, bytes));
    return bytes ? this.parsed.get(bytes)! : this.stored.get(path)!;
  }

  /** Where a test is written, among the specs to migrate. */
  sitesOf(test: TestResult): Site[] {
    const sites = this.sitesByTest.get(test) ?? this.locator.find(test);
    return sites.filter(({ spec }) => this.specs.has(spec.file.path));
  }

  /** Notes in which of several files with the same titles a test is written. Its namesakes are in the others. */
  pin(test: TestResult, site: Site): void {
    const sites = this.sitesByTest.get(test) ?? [];
    const namesakes = this.testsBySite.get(site.id) ?? [];
    if (sites.length < 2 || sites.length !== namesakes.length) return;
    const others = sites.filter((each) => each !== site);
    for (const each of namesakes) this.sitesByTest.set(each, each === test ? [site] : others);
    for (const each of sites)
      this.testsBySite.set(
        each.id,
        namesakes.filter((one) => (one === test) === (each === site)),
      );
  }

  /** The tests that a site itself declares, and that were not skipped in the first run. */
  testsOf({ id }: Site): TestResult[] {
    return (this.testsBySite.get(id) ?? []).filter(({ verdict }) => verdict !== 'skipped');
  }

  /** Those of a site and of all in it. */
  testsWithin(site: Site): TestResult[] {
    const inner = site.spec.sites.filter((each) => lineage(each).includes(site));
    return [...new Set(inner.flatMap((each) => this.testsOf(each)))];
  }

  /** The suites that run a spec. */
  suitesOf(path: string): RunSuite[] {
    return this.suites.filter(({ specs }) => specs.includes(path));
  }

  /** The suites that run a test. */
  suitesOfTest(test: TestResult): RunSuite[] {
    const sites = this.sitesByTest.get(test) ?? [];
    const paths = test.file ? [resolve(test.file)] : sites.map(({ spec }) => spec.file.path);
    return [...new Set(paths.flatMap((path) => this.suitesOf(path)))];
  }

  private release(spec: SpecFile): SpecFile {
    const ours = markersIn(spec).filter(({ comment }) => comment);
    if (!ours.length) return spec;
    for (const site of spec.sites) {
      const marker = markerOver(site, ours);
      if (marker) this.earlier.set(site.id, marker);
    }
    return parseSpec(spec.file.path, spec.encode(withoutMarkers(spec, ours)));
  }
}
