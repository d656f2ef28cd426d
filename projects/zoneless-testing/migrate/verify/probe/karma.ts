import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { append } from '../../engine/memo';
import type { TestRecord } from '../records';
import {
  keepCommandGoing,
  readSteering,
  recordResults,
  RESULTS_FOLDER,
  runtimeFlags,
  type SuiteError,
  type TestResult,
} from '../results';
import { currentTarget } from './angular';
import { observePage, type PageInfo } from './karma-page';

interface SpecResult {
  id: string;
  suite: string[];
  description: string;
  skipped: boolean;
  success: boolean;
  log: string[];
  executedExpectationsCount?: number;
}

interface Config {
  singleRun: boolean;
  configFile?: string;
  files: object[];
  client: { args?: string[]; jasmine?: { seed?: unknown; stopOnSpecFailure?: boolean } };
}

interface Server {
  start(): unknown;
  get(token: 'config'): Config;
  on(event: 'spec_complete', listener: (browser: { name: string }, spec: SpecResult) => void): void;
  on(event: 'browser_error', listener: (browser: unknown, error: unknown) => void): void;
  on(event: 'browser_info', listener: (browser: { name: string }, info: PageInfo) => void): void;
  on(event: 'run_complete', listener: () => void): void;
}

function textOf(error: unknown): string {
  if (typeof error === 'string') return error;
  return (error as Partial<Error> | null)?.message ?? JSON.stringify(error);
}

function observe(server: Server): void {
  // Servers may run side by side, and each in a process whose id differs from run to run.
  const project = currentTarget() ?? server.get('config').configFile ?? '';
  const records = new Map<string, TestRecord[]>();
  let hasZone: boolean | undefined;
  // By browser and id: a browser that reconnects starts again, and reports its specs twice.
  const specs = new Map<string, { id: string; result: TestResult }>();
  const errors: SuiteError[] = [];
  let last: string | undefined;
  let hasHadError = false;
  server.on('spec_complete', ({ name: browser }, spec) => {
    const result: TestResult = {
      group: `${project} ${browser}`,
      name: [...spec.suite, spec.description].join(' > '),
      verdict: spec.skipped ? 'skipped' : spec.success ? 'passed' : 'failed',
      assertions: spec.executedExpectationsCount,
      error: spec.log.join('\n\n') || undefined,
      turn: specs.size,
    };
    if (!spec.skipped) last = result.name;
    specs.set(`${browser} ${spec.id} ${result.name}`, { id: `${browser} ${spec.id}`, result });
  });
  server.on('browser_info', ({ name: browser }, { zonelessTesting: info }) => {
    hasZone ||= info?.hasZone;
    if (info?.record) append(records, `${browser} ${info.id}`, info.record);
  });
  server.on('browser_error', (_, error) => {
    // After an error Karma hears no more from the browser, and in the end calls that a second one.
    const endedRun = textOf(error).startsWith('Disconnected');
    if (hasHadError && endedRun) return;
    hasHadError = true;
    errors.push({ error: textOf(error), after: endedRun ? undefined : last, endedRun });
  });
  server.on('run_complete', () => {
    // Jasmine runs specs in random order, but numbers them as they are declared.
    const tests = [...specs.values()]
      .sort((a, b) => a.id.localeCompare(b.id, 'en', { numeric: true }))
      .map(({ id, result }) => ({ ...result, hasZone, records: records.get(id) }));
    specs.clear();
    records.clear();
    recordResults({ tests, errors: errors.splice(0) });
  });
}

function steer(config: Config): void {
  const { only, seed, keepGoing } = readSteering();
  const { client } = config;
  config.singleRun = true;
  const pattern = join(process.env[RESULTS_FOLDER]!, `page-${process.pid}.js`);
  writeFileSync(pattern, `(${observePage})(${JSON.stringify(runtimeFlags())});\n`);
  config.files.push({ pattern: pattern.replaceAll('\\', '/'), included: true, served: true });
  recordResults({ isFiltered: !!client.args?.some((each) => String(each).startsWith('--grep')) });
  if (seed) client.jasmine = { ...client.jasmine, seed: client.jasmine?.seed ?? seed };
  if (keepGoing && client.jasmine?.stopOnSpecFailure) client.jasmine.stopOnSpecFailure = false;
  if (!only) return;
  // karma-jasmine matches titles joined by spaces, and takes no line break in its pattern.
  const patterns = only.map(({ name }) =>
    name
      .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
      .replace(/[\n\r\u2028\u2029]/g, '\\s')
      .replaceAll(' > ', '( >)? '),
  );
  client.args = ['--grep', `/^(${patterns.join('|')})$/`, ...(client.args ?? [])];
}

/** Makes each Karma server run once and record its results. */
export function observeKarma<T extends { prototype: Server }>(serverClass: T): T {
  const { start } = serverClass.prototype;
  serverClass.prototype.start = function () {
    steer(this.get('config'));
    keepCommandGoing();
    observe(this);
    return start.call(this);
  };
  return serverClass;
}
