import * as vitest from 'vitest';
import { afterAll, beforeAll, beforeEach, vi, type RunnerTask, type RunnerTestCase } from 'vitest';
import { _runner } from 'zoneless-testing';

type Scope = ReturnType<typeof _runner.openScope>;

type TestHook = (context: unknown) => unknown;

/** With the lists behind `onTestFinished` and `onTestFailed`. */
type Test = RunnerTestCase & { onFinished?: TestHook[]; onFailed?: TestHook[] };

interface Shared {
  readonly scopes: WeakMap<RunnerTestCase, Scope>;
  readonly patched: WeakSet<Runner>;
  isFollowingRunner?: boolean;
  open: typeof open;
  endRun: typeof _runner.endRun;
}

interface Runner {
  readonly config: { readonly isolate?: boolean; readonly pool?: string };
  onBeforeTryTask(test: RunnerTestCase, options: unknown): unknown;
  onAfterRunSuite(suite: RunnerTask): unknown;
}

// A setup file that has this module bundled into it runs again for each spec file, on the same runner.
// https://github.com/vitest-dev/vitest/blob/v4.1.11/packages/runner/src/setup.ts
const SHARED = Symbol.for('zoneless-testing/vitest');
const globals = globalThis as { [SHARED]?: Shared; beforeAll?: typeof beforeAll };
const shared: Shared = (globals[SHARED] = Object.assign(
  globals[SHARED] ?? { scopes: new WeakMap(), patched: new WeakSet() },
  { open, endRun: _runner.endRun },
));
const { scopes } = shared;

function fullName({ suite, name }: RunnerTask): string {
  return suite ? `${fullName(suite)} ${name}` : name;
}

function open(test: Test): void {
  const scope = _runner.openScope(fullName(test));
  const earlierErrors = test.result?.errors?.length ?? 0;
  scopes.set(test, scope);
  // These run last of all, in reverse order, and even after a hook has thrown.
  // https://github.com/vitest-dev/vitest/blob/v4.1.11/packages/runner/src/run.ts
  (test.onFinished ??= []).unshift(async () => {
    scopes.delete(test);
    test.onFailed &&= test.onFailed.map(
      (hook) => (context) => _runner.runInScope(undefined, () => hook(context)),
    );
    try {
      await _runner.runInScope(scope, () => _runner.closeScope(scope));
    } finally {
      const errors = test.result?.errors?.slice(earlierErrors);
      if (errors?.some(({ message }) => / timed out in \d/.test(message))) scope.noteTimeout();
    }
  });
  _runner.enterScope(scope);
}

/**
 * Without isolation, the Angular CLI's default, this module runs once for many spec files, and hooks
 * would reach only the first. Nor can a hook give its test an async context.
 */
function follow(runnerClass: unknown): void {
  const prototype = (runnerClass as { prototype: Runner }).prototype;
  if (shared.patched.has(prototype)) return;
  shared.patched.add(prototype);
  const { onBeforeTryTask, onAfterRunSuite } = prototype;
  prototype.onBeforeTryTask = function (test, options) {
    shared.isFollowingRunner = true;
    const result = onBeforeTryTask.call(this, test, options);
    if (!scopes.has(test)) shared.open(test);
    return result;
  };
  prototype.onAfterRunSuite = async function (suite) {
    const { isolate, pool } = this.config;
    const keepWatching = isolate === false && !pool?.startsWith('vm');
    if (suite === suite.file) await shared.endRun({ keepWatching });
    return onAfterRunSuite.call(this, suite);
  };
}

_runner.connect(_runner.raiseInRunner);
_runner.registerFakeTimersApi({ vi });

const runnerClass: unknown = Reflect.get(vitest, 'TestRunner');
if (runnerClass) follow(runnerClass);
beforeAll(async () => {
  _runner.beginRun();
  if (runnerClass) return;
  // Before Vitest 4.1. A browser may not find it, and the hooks below then stand in.
  const runners = await vi.importActual('vitest/runners').catch(() => undefined);
  if (runners) follow(runners['VitestTestRunner']);
});
// zone.js patches the global `beforeAll`, and not the imported one.
// https://github.com/angular/angular/blob/62e07eb80c7459974950c263fa59938792827942/packages/zone.js/lib/vitest/vitest.ts
globals.beforeAll?.(() => _runner.adoptProxyZone((context) => scopes.get(Object(context).task)));
beforeEach(({ task }) => (scopes.has(task) ? undefined : open(task)));
afterAll(() => (shared.isFollowingRunner ? undefined : _runner.endRun()));
