import { recordResults, type SuiteError, type TestResult } from '../results';

interface SpecResult {
  id: string;
  suite: string[];
  description: string;
  skipped: boolean;
  success: boolean;
  log: string[];
  executedExpectationsCount?: number;
}

interface Server {
  start(): unknown;
  get(token: 'config'): { singleRun: boolean };
  on(event: 'spec_complete', listener: (browser: { name: string }, spec: SpecResult) => void): void;
  on(event: 'browser_error', listener: (browser: unknown, error: unknown) => void): void;
  on(event: 'run_complete', listener: () => void): void;
}

function textOf(error: unknown): string {
  if (typeof error === 'string') return error;
  return (error as Partial<Error> | null)?.message ?? JSON.stringify(error);
}

function observe(server: Server): void {
  // By browser and id: a browser that reconnects starts again, and reports its specs twice.
  const specs = new Map<string, { id: string; result: TestResult }>();
  const errors: SuiteError[] = [];
  server.on('spec_complete', ({ name: group }, spec) => {
    const result: TestResult = {
      group,
      name: [...spec.suite, spec.description].join(' > '),
      verdict: spec.skipped ? 'skipped' : spec.success ? 'passed' : 'failed',
      assertions: spec.executedExpectationsCount,
      error: spec.log[0],
    };
    specs.set(`${group} ${spec.id} ${result.name}`, { id: String(spec.id), result });
  });
  server.on('browser_error', (_, error) => errors.push({ error: textOf(error) }));
  server.on('run_complete', () => {
    // Jasmine runs specs in random order, but numbers them as they are declared.
    const tests = [...specs.values()]
      .sort((a, b) => a.id.localeCompare(b.id, 'en', { numeric: true }))
      .map(({ result }) => result);
    specs.clear();
    recordResults({ tests, errors: errors.splice(0) });
  });
}

/** Makes each Karma server run once and record its results. */
export function observeKarma<T extends { prototype: Server }>(serverClass: T): T {
  const { start } = serverClass.prototype;
  serverClass.prototype.start = function () {
    this.get('config').singleRun = true;
    observe(this);
    return start.call(this);
  };
  return serverClass;
}
