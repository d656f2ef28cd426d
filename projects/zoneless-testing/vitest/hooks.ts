import { afterEach, onTestFinished, vi, type TestContext } from 'vitest';
import { _connectRunner, _endTest, _noteTimeout, _registerFakeTimersApi } from 'zoneless-testing';

let isHooked = false;

function endTest({ task }: Pick<TestContext, 'task'>): void {
  try {
    _endTest();
  } finally {
    if (task.result?.errors?.some(({ message }) => / timed out in \d/.test(message)))
      _noteTimeout();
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
afterEach(({ task }) => endTest({ task }));
