import { keepCommandGoing, readSteering, recordResults, type TestResult } from '../results';
import type { Observed } from './jest-circus';

interface FileResult {
  testFilePath: string;
  displayName?: { name: string };
  testExecError?: { message?: string; stack?: string };
  failureMessage?: string | null;
  testResults: {
    ancestorTitles: string[];
    title: string;
    status: string;
    numPassingAsserts?: number;
    invocations?: number;
    failureMessages: string[];
    zonelessTesting?: Observed;
  }[];
}

interface TestResultModule {
  addResult(total: unknown, file: FileResult): void;
}

function record({ testFilePath: file, displayName, testResults, ...result }: FileResult): void {
  // Under --randomize they come in the order in which they ran.
  const declared = testResults
    .map((test, turn) => ({ ...test, turn }))
    .sort((a, b) => (a.zonelessTesting?.index ?? 0) - (b.zonelessTesting?.index ?? 0));
  const tests = declared.map(
    ({ ancestorTitles, title, status, turn, zonelessTesting, ...test }): TestResult => ({
      file,
      group: displayName?.name,
      name: [...ancestorTitles, title].join(' > '),
      verdict: status === 'passed' || status === 'failed' ? status : 'skipped',
      assertions: test.numPassingAsserts,
      error: test.failureMessages.join('\n\n') || undefined,
      wasRetried: (test.invocations ?? 1) > 1,
      turn,
      ...zonelessTesting?.facts,
    }),
  );
  const error =
    result.testExecError &&
    (result.testExecError.message ||
      result.testExecError.stack ||
      result.failureMessage ||
      'Unknown error');
  recordResults({ tests, errors: error ? [{ file, error }] : [] });
}

/** Records each file's result as Jest adds it to its total, whichever reporters are in use. */
export function observeJest(exports: TestResultModule): TestResultModule {
  const addResult: TestResultModule['addResult'] = (total, file) => {
    record(file);
    exports.addResult(total, file);
  };
  return withExport(exports, { addResult });
}

interface Search {
  getTestPaths(...parameters: unknown[]): Promise<{ tests: { path: string }[] }>;
  isTestFilePath(path: string): boolean;
  _context: { hasteFS: { getAllFiles(): string[] } };
}

/** On the command line, these hide specs that the configuration matches. */
const NARROWING = [
  'testMatch',
  'testRegex',
  'testPathIgnorePatterns',
  'modulePathIgnorePatterns',
  'roots',
  'rootDir',
];

interface CoreModule {
  SearchSource: { prototype: Search };
  runCLI(argv: Record<string, unknown>, projects: unknown): unknown;
}

/**
 * Makes Jest run once, and only the chosen files. Its command line and the builders of Nx and Angular
 * all end in `runCLI`, with each spelling of the options resolved.
 */
export function steerJest(exports: CoreModule): CoreModule {
  const { only, seed, keepGoing } = readSteering();
  const { prototype } = exports.SearchSource;
  const { getTestPaths } = prototype;
  const files = new Set(only?.map(({ file }) => file));
  let isNarrowed = false;
  prototype.getTestPaths = async function (...parameters) {
    const found = await getTestPaths.apply(this, parameters);
    if (only) return { ...found, tests: found.tests.filter(({ path }) => files.has(path)) };
    const all = isNarrowed ? [] : this._context.hasteFS.getAllFiles();
    recordResults({ configured: all.filter((path) => this.isTestFilePath(path)) });
    return found;
  };
  const runCLI: CoreModule['runCLI'] = (argv, projects) => {
    keepCommandGoing();
    isNarrowed = NARROWING.some((name) => [argv[name] ?? []].flat().length > 0);
    recordResults({ isFiltered: !!argv['testNamePattern'] });
    const steered = {
      ...(only && { passWithNoTests: true, shard: undefined }),
      ...(keepGoing && { bail: 0 }),
      ...(seed && { seed: argv['seed'] ?? Number(seed) }),
    };
    return exports.runCLI({ ...argv, watch: false, watchAll: false, ...steered }, projects);
  };
  return withExport(exports, { runCLI });
}

/** A copy of a module's exports with some replaced. Jest's are getters that cannot be set. */
function withExport<T extends object>(exports: T, replaced: Partial<T>): T {
  return Object.defineProperties({} as T, {
    ...Object.getOwnPropertyDescriptors(exports),
    ...Object.getOwnPropertyDescriptors(replaced),
  });
}
