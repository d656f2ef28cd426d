import { readFileSync, realpathSync, writeFileSync } from 'node:fs';
import Module from 'node:module';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { installedFile } from '../../workspace/paths';
import {
  keepCommandGoing,
  readSteering,
  recordResults,
  RESULTS_FOLDER,
  runtimeFlags,
  type Results,
  type TestResult,
} from '../results';
import { currentTarget } from './angular';
import { exposeVitest, VITEST_HOOK } from './vitest-loader';

interface Task {
  id: string;
  name: string;
  tasks?: Task[];
  /** A file's has what the setup file saw of each test in it, by id. */
  meta: { zonelessTesting?: Record<string, Partial<TestResult>> };
  result?: { state: string; retryCount?: number; errors?: { message?: string; stack?: string }[] };
}

interface UnhandledError {
  message?: string;
  VITEST_TEST_PATH?: string;
  VITEST_TEST_NAME?: string;
}

interface Vitest {
  config: { watch: boolean; bail?: number; shard?: unknown; testNamePattern?: unknown };
  projects: {
    config: { setupFiles: string[]; bail?: number };
    vite?: { config: { server: { fs: { allow: string[] } } } };
  }[];
  state: {
    getFiles(): (Task & { filepath: string; projectName?: string })[];
    getUnhandledErrors(): (UnhandledError | undefined)[];
  };
  globTestSpecifications?(): Promise<{ moduleId: string }[]>;
  runFiles(specs: { moduleId: string }[], ...parameters: unknown[]): Promise<unknown>;
}

type VitestClass = { prototype: Vitest };

const observed = new WeakSet<VitestClass>();

/**
 * Vitest leaves a file in node_modules to Node, which runs it once for each worker. Where spec files
 * share a worker's modules, as under the Angular CLI, only a copy elsewhere runs before each of them.
 */
function copyOfCounter(): string {
  const copy = join(realpathSync(process.env[RESULTS_FOLDER]!), `counter-${process.pid}.js`);
  const flags = `Object.assign(globalThis, ${JSON.stringify(runtimeFlags())});\n`;
  writeFileSync(copy, readFileSync(join(__dirname, 'vitest-setup.mjs'), 'utf8') + flags);
  return copy.replaceAll('\\', '/');
}

function resultsOf({ state }: Vitest): Results {
  const errors = state.getUnhandledErrors().map((error) => ({
    file: error?.VITEST_TEST_PATH,
    error: error?.message ?? String(error),
    after: error?.VITEST_TEST_NAME,
  }));
  const results: Results = { tests: [], errors };
  for (const module of state.getFiles()) {
    const { filepath: file, projectName: group } = module;
    const visit = ({ id, tasks, result }: Task, names: string[]): void => {
      const [first] = result?.errors ?? [];
      const error =
        first && (first.stack?.includes(first.message ?? '') ? first.stack : first.message);
      if (tasks) {
        if (error) results.errors.push({ file, error });
        return tasks.forEach((task) => visit(task, [...names, task.name]));
      }
      const verdict =
        result?.state === 'pass' ? 'passed' : result?.state === 'fail' ? 'failed' : 'skipped';
      const test = {
        file,
        group,
        name: names.join(' > '),
        error,
        wasRetried: !!result?.retryCount,
      };
      results.tests.push({ ...test, verdict, ...module.meta.zonelessTesting?.[id] });
    };
    visit(module, []);
  }
  return results;
}

async function selectionOf(vitest: Vitest): Promise<Partial<Results>> {
  // Angular's builder has made its --include the configuration, so that tells nothing.
  const isNarrowed =
    !!currentTarget() || process.argv.some((each) => /^--(exclude|dir|root)\b/.test(each));
  const all = isNarrowed ? [] : await vitest.globTestSpecifications?.();
  return {
    configured: all?.map(({ moduleId }) => resolve(moduleId)),
    isFiltered: !!vitest.config.testNamePattern,
  };
}

function chosen<T extends { moduleId: string }>(specs: T[]): T[] {
  const { only } = readSteering();
  if (!only) return specs;
  const files = new Set(only.map(({ file }) => file && resolve(file)));
  return specs.filter(({ moduleId }) => files.has(resolve(moduleId)));
}

function observe(vitestClass: VitestClass): void {
  if (observed.has(vitestClass)) return;
  observed.add(vitestClass);
  const counter = copyOfCounter();
  const { runFiles } = vitestClass.prototype;
  vitestClass.prototype.runFiles = async function (specs, ...parameters) {
    this.config.watch = false;
    keepCommandGoing();
    if (readSteering().only) this.config.shard = undefined;
    else recordResults(await selectionOf(this));
    if (readSteering().keepGoing)
      for (const { config } of [this, ...this.projects]) config.bail = 0;
    for (const { config, vite } of this.projects) {
      if (config.setupFiles.includes(counter)) continue;
      config.setupFiles.push(counter);
      // To a DOM environment Vite serves nothing from outside the project.
      vite?.config.server.fs.allow.push(counter);
    }
    try {
      return await runFiles.call(this, chosen(specs), ...parameters);
    } finally {
      recordResults(resultsOf(this));
    }
  };
}

/** Observes a Vitest that is loaded as an ES module. */
export function observeImportedVitest(): void {
  // A loader slows a process down, so it is left out where it can find nothing.
  if (![process.cwd(), process.argv[1] ?? '.'].some((from) => installedFile(from, 'vitest')))
    return;
  Object.assign(globalThis, { [VITEST_HOOK]: observe });
  if (Module.registerHooks) {
    Module.registerHooks({ load: (url, context, next) => exposeVitest(url, next(url, context)) });
  } else {
    Module.register(pathToFileURL(join(__dirname, 'vitest-loader.js')));
  }
}

type Start = (
  mode: unknown,
  filters: unknown,
  options: unknown,
  vite?: { plugins?: unknown[] },
) => unknown;

/** Observes a Vitest that is loaded by `require`, as Angular's builder does. Node 20 runs no loader for that. */
export function observeRequiredVitest(exports: { startVitest: Start }): object {
  if (typeof Module.registerHooks === 'function') return exports;
  const plugin = {
    name: 'zoneless-testing:verify',
    configureVitest: ({ vitest }: { vitest: Vitest }) => observe(vitest.constructor),
  };
  const startVitest: Start = (mode, filters, options, vite) =>
    exports.startVitest(mode, filters, options, {
      ...vite,
      plugins: [...(vite?.plugins ?? []), plugin],
    });
  return { ...exports, startVitest };
}
