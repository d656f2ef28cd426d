import { resolve } from 'node:path';
import { decodeTextFile, MigrationError, readTextFile } from '../engine';
import { append } from '../engine/memo';
import { useTypeScriptOf } from '../engine/project/compiler';
import { discover, isSpecPath } from '../engine/project/discover';
import type { TestResult } from '../verify/results';
import { readWorkspace, setupFilesOf, specsOf, type TestSuite } from '../workspace/workspace';
import { Locator } from './locate';
import { heldTestsIn, markersIn, withoutMarkers } from './markers';
import { SpecFile, type Site } from './spec-file';

/** The engine skips larger files too. */
const LARGEST = 4 * 1024 * 1024;

/** A spec from its bytes. */
export function parseSpec(path: string, bytes: Uint8Array): SpecFile {
  return new SpecFile(decodeTextFile(path, bytes));
}

/** A spec on disk, unless it cannot be read. The engine reports those. */
export function readSpec(path: string): SpecFile | undefined {
  try {
    const file = readTextFile(path);
    return file.bytes.length > LARGEST ? undefined : new SpecFile(file);
  } catch (error) {
    if (error instanceof MigrationError || error instanceof RangeError) return undefined;
    throw error;
  }
}

/** A test suite that the command runs. */
export interface RunSuite {
  /** Its place among the workspace's suites. Names need not be unique. */
  index: number;
  name: string;
  root: string;
  runner: TestSuite['runner'];
  specs: string[];
  /** Whether all its specs are being migrated, so that its set-up may change. */
  isWhole: boolean;
  /** False if no setup file was found in its runner's configuration, which may yet load zone.js. */
  isUnderstood: boolean;
}

/** Which specs there are, where each test of the first run is written, and which suites that run covered. */
export class Inventory {
  /** The specs to migrate, without the markers of an earlier run. */
  readonly specs = new Map<string, SpecFile>();
  /** The specs that had such markers. */
  readonly unmarked = new Map<string, Uint8Array>();
  /** By site, the reason that an earlier run gave for holding it. */
  readonly earlierReasons = new Map<string, string>();
  readonly earlierHeld = new Set<string>();
  readonly suites: RunSuite[] = [];
  /** The suites that the command does not run. They are left as they are. */
  readonly otherSuites: TestSuite[] = [];
  /** Whether `specs` are all that the user's paths hold. */
  readonly isAllAsked: boolean;
  readonly locator: Locator;
  /** The specs in which the first run had a test. */
  readonly ran = new Set<string>();
  private readonly sitesByTest: Map<TestResult, Site[]>;
  private readonly testsBySite = new Map<string, TestResult[]>();

  constructor(cwd: string, paths: readonly string[], tests: TestResult[]) {
    useTypeScriptOf(cwd);
    const workspace = readWorkspace(cwd);
    const asked = new Set(discover(cwd, paths).files.filter(isSpecPath));
    const found = [...new Set([...asked, ...workspace.specs])].flatMap(
      (path) => readSpec(path) ?? [],
    );
    const all = found.map((spec) => (asked.has(spec.file.path) ? this.release(spec) : spec));
    this.locator = new Locator(all);
    this.sitesByTest = this.locator.findAll(tests);
    for (const [test, sites] of this.sitesByTest) {
      for (const { id } of sites) append(this.testsBySite, id, test);
      const files = new Set(sites.map(({ spec }) => spec.file.path));
      if (files.size === 1) this.ran.add([...files][0]!);
    }

    const covered = new Set(this.ran);
    workspace.suites.forEach((suite, index) => {
      const specs = specsOf(workspace, suite);
      if (!specs.some((path) => this.ran.has(path))) return void this.otherSuites.push(suite);
      const { name, root, runner } = suite;
      const isWhole = specs.every((path) => asked.has(path) || !isSpecPath(path));
      const isUnderstood = suite.kind !== 'config' || setupFilesOf(suite).length > 0;
      this.suites.push({ index, name, root, runner, specs, isWhole, isUnderstood });
      for (const path of specs) covered.add(path);
    });
    for (const spec of all) {
      const { path } = spec.file;
      if (asked.has(path) && covered.has(path)) this.specs.set(path, spec);
      else this.unmarked.delete(path);
    }
    this.isAllAsked = this.specs.size === asked.size;
  }

  /** Where a test of the first run is written, among the specs to migrate. */
  sitesOf(test: TestResult): Site[] {
    return this.inScope(this.sitesByTest.get(test) ?? this.locator.find(test));
  }

  /** The tests of the first run that a site declares. */
  testsOf({ id }: Site): TestResult[] {
    return this.testsBySite.get(id) ?? [];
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

  private inScope(sites: Site[]): Site[] {
    return sites.filter(({ spec }) => this.specs.has(spec.file.path));
  }

  private release(spec: SpecFile): SpecFile {
    const ours = markersIn(spec).filter(({ comment }) => comment);
    if (!ours.length) return spec;
    for (const { site, comment } of ours) this.earlierReasons.set(site.id, comment!.reason);
    for (const { id } of heldTestsIn(spec)) this.earlierHeld.add(id);
    const bytes = spec.encode(withoutMarkers(spec));
    this.unmarked.set(spec.file.path, bytes);
    return parseSpec(spec.file.path, bytes);
  }
}
