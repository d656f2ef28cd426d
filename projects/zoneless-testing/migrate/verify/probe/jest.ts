import { recordResults, type TestResult } from '../results';

interface FileResult {
  testFilePath: string;
  displayName?: { name: string };
  testExecError?: { message?: string };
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
    (result.testExecError.message || result.failureMessage || 'Unknown error');
  recordResults({ tests, errors: error ? [{ file, error }] : [] });
}

/** Records each file's result as Jest adds it to its total, whichever reporters are in use. */
export function observeJest(exports: TestResultModule): TestResultModule {
  const addResult: TestResultModule['addResult'] = (total, file) => {
    record(file);
    exports.addResult(total, file);
  };
  return Object.defineProperties({} as TestResultModule, {
    ...Object.getOwnPropertyDescriptors(exports),
    addResult: { value: addResult, enumerable: true },
  });
}

/** A script that always passes `--watch` would never end. */
export function stopJestWatching(): void {
  if (!/[\\/]jest(\.js)?$/.test(process.argv[1] ?? '')) return;
  process.argv = process.argv.filter((argument) => !/^--watch(All)?$/.test(argument));
}
