import * as vitest from 'vitest';
import { afterEach, beforeEach, onTestFinished, vi, type TestContext } from 'vitest';
import {
  _beginTest,
  _connectRunner,
  _endLiveTest,
  _endTest,
  _noteTimeout,
  _registerFakeTimersApi,
  _runAsLiveTest,
} from 'zoneless-testing';

interface TestRunner {
  getSuiteHooks?(file: object): { aroundEach?: unknown[] };
}

let isHooked = false;

function runLive(runTest: () => Promise<void>): Promise<void> {
  return _runAsLiveTest(runTest).finally(_endLiveTest);
}

/** Vitest has these hooks from 4.1 on. */
function runLiveFromNow(file: object): void {
  const runner = Reflect.get(vitest, 'TestRunner') as TestRunner | undefined;
  const hooks = runner?.getSuiteHooks?.(file).aroundEach;
  if (hooks && !hooks.includes(runLive)) hooks.unshift(runLive);
}

function endTest({ task }: Pick<TestContext, 'task'>): void {
  try {
    _endTest();
  } finally {
    if (task.result?.errors?.some(({ message }) => / timed out in \d/.test(message))) {
      // The hooks that are left of this test still have its context.
      _endLiveTest();
      _noteTimeout();
      runLiveFromNow(task.file);
    }
  }
}

// Without isolation, the Angular CLI's default, this module runs once for many spec files, and its
// afterEach reaches only the first. So each test that uses the library gets a hook of its own.
function hookCurrentTest(): void {
  if (isHooked) return;
  try {
    onTestFinished((context) => {
      isHooked = false;
      endTest(context);
    });
    isHooked = true;
  } catch {
    // No test is running, as in beforeAll. The next test that uses the library cleans up.
  }
}

_connectRunner({ onActivity: hookCurrentTest });
_registerFakeTimersApi({ vi });
beforeEach(() => _beginTest());
afterEach(({ task }) => endTest({ task }));
