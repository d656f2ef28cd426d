/** A problem with what the user asked for. Its message is complete: print it without a stack. */
export class MigrationError extends Error {
  override readonly name = 'MigrationError';
}

/** How far a run has come. `total` is 0 while it is not known. */
export interface Progress {
  phase: 'load' | 'analyse' | 'rewrite';
  done: number;
  total: number;
}

/** Which files to look at. */
export interface ScopeOptions {
  /** The folder that `paths` start from. */
  cwd: string;
  /** Files, folders or tsconfig files. By default, all of `cwd`. */
  paths?: readonly string[];
  /** Called synchronously, about once a file. */
  onProgress?: (progress: Progress) => void;
}

/** What to migrate, and how far. */
export interface MigrationOptions extends ScopeOptions {
  /** Write the modern form: `settle()`, `tickAsync()` and signals, and no `fakeAsync`. */
  whenStable?: boolean;
  /** A run will check each test and step it back. Otherwise only what is safe by reading is modernised. */
  verified?: boolean;
  /** The tests, suites and files that get the minimal form although `whenStable` is set. */
  minimal?: readonly CodePosition[];
  /** With `'probe'`, each mark also reports whether it is needed. `without` leaves some out, by id. */
  marks?: 'probe' | { without: readonly string[] };
  /** Tells, from the minimal migration, how each spec will be set up. By default, in full. */
  forecastSetup?: (minimal: MigrationPlan) => (spec: string) => SpecSetup;
  /** Remove zone.js's providers and imports even from tests that need them. */
  dropZone?: boolean;
}

/** The start of an `it(…)` or `describe(…)` call in the text that is read, or -1 for the whole file. */
export interface CodePosition {
  path: string;
  position: number;
}

/** What the modern form relies on in a spec's setup. */
export interface SpecSetup {
  /** Fixtures render by themselves at each wait. */
  isZoneless: boolean;
  /** The runner's entry point restores a mock clock, and fails a test on an unhandled rejection. */
  hasEntryPoint: boolean;
}

/**
 * A line that is added in case a test needs it, and that one run can show to be needless.
 * Its position is that of the test or suite that holds it.
 */
export interface Mark extends CodePosition {
  /** The same whichever other marks are written, and whichever tests have markers. */
  id: string;
}

/** A file's content, as stored and as read. */
export interface FileContent {
  bytes: Uint8Array;
  text: string;
}

/** One file to rewrite. */
export interface FileChange {
  /** Absolute. */
  path: string;
  before: FileContent;
  after: FileContent;
}

/** A place in a file. `path` is absolute; `line` and `column` start at 1. */
export interface Place {
  path: string;
  line: number;
  column: number;
}

/** Something that a person should look at. Its place is in the file as the plan leaves it. */
export interface Finding extends Place {
  /** A stable kebab-case name for this kind of finding. */
  kind: string;
  /** `manual`: the code was left on zone.js. `note`: it needs no zone.js, but deserves a look. */
  severity: 'manual' | 'note';
  reason: string;
  advice: string;
  /** The line in the file as it is before the plan is applied. */
  lineBefore?: number;
}

/** A file that was not read to the end, and so was left as it is. */
export interface SkippedFile {
  /** Absolute. */
  path: string;
  reason: string;
}

/** How much a plan does. */
export interface MigrationCounts {
  /** Specs and helpers that were analysed. */
  filesScanned: number;
  filesChanged: number;
  /** Calls of `fakeAsync` that now use this library's. */
  fakeAsync: number;
  /** Calls of `waitForAsync` that now use this library's, or became plain `async`. */
  waitForAsync: number;
  /** Calls that gained an `await`. */
  awaitsAdded: number;
  functionsMadeAsync: number;
  /** Change notifications added where a test changed state. */
  notificationsAdded: number;
  /** Calls of `trackTimers()` added for `whenStable()` and CDK harnesses. */
  timersTracked: number;
  /** Providers and imports of zone.js that were removed. */
  zoneSetupRemoved: number;
  /** Calls of `detectChanges()` that became `settle()`. */
  settleCalls: number;
  /** Writes to inputs that became `setInputs()`. */
  setInputsCalls: number;
  /** Calls of `fakeAsync` and `waitForAsync` that the modern form does without. */
  wrappersRemoved: number;
  /** Fields of test hosts that became signals. */
  hostSignals: number;
}

/** One thing that keeps a file from running without zone.js. */
export interface ZoneTie extends Place {
  kind: 'helper' | 'provider' | 'import' | 'global';
  /** As the user knows it: `fakeAsync`, `provideZoneChangeDetection`, `zone.js/testing`, `Zone`. */
  name: string;
  /** `setup` is a runner's setup file, such as test.ts, which the engine never edits. */
  role: 'spec' | 'helper' | 'setup';
}

/** All that a migration would do. */
export interface MigrationPlan {
  cwd: string;
  changes: FileChange[];
  findings: Finding[];
  skipped: SkippedFile[];
  counts: MigrationCounts;
  /** The marks that the plan writes. */
  marks: Mark[];
  /** What will still tie the scanned files to zone.js once the plan is applied. */
  remainingTies: ZoneTie[];
  /** The scanned specs that are, or that import at any distance, the file at an absolute path. */
  specsUsing(path: string): string[];
}

/** What ties a set of files to zone.js. */
export interface ZoneTieReport {
  ties: ZoneTie[];
  /** Every spec and helper that was analysed, absolute. */
  files: string[];
  skipped: SkippedFile[];
}
