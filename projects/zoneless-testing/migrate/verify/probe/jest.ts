import { keepCommandGoing, readSteering, recordResults, type TestResult } from '../results';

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
    failureMessages: string[];
  }[];
}

interface TestResultModule {
  addResult(total: unknown, file: FileResult): void;
}

function record({ testFilePath: file, displayName, testResults, ...result }: FileResult): void {
  const tests = testResults.map(
    ({ ancestorTitles, title, status, numPassingAsserts, failureMessages }): TestResult => ({
      file,
      group: displayName?.name,
      name: [...ancestorTitles, title].join(' > '),
      verdict: status === 'passed' || status === 'failed' ? status : 'skipped',
      assertions: numPassingAsserts,
      error: failureMessages[0],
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
}

interface CoreModule {
  SearchSource: { prototype: Search };
  runCLI(argv: object, projects: unknown): unknown;
}

/**
 * Makes Jest run once, and only the chosen files. Its command line and the builders of Nx and Angular
 * all end in `runCLI`, with each spelling of the options resolved.
 */
export function steerJest(exports: CoreModule): CoreModule {
  const { only, keepGoing } = readSteering();
  const { prototype } = exports.SearchSource;
  const { getTestPaths } = prototype;
  if (only) {
    const files = new Set(only.map(({ file }) => file));
    prototype.getTestPaths = async function (...parameters) {
      const found = await getTestPaths.apply(this, parameters);
      return { ...found, tests: found.tests.filter(({ path }) => files.has(path)) };
    };
  }
  const runCLI: CoreModule['runCLI'] = (argv, projects) => {
    keepCommandGoing();
    const partial = only && { passWithNoTests: true };
    return exports.runCLI(
      { ...argv, watch: false, watchAll: false, ...partial, ...(keepGoing && { bail: 0 }) },
      projects,
    );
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
