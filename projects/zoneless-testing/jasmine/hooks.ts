import {
  _beginTest,
  _connectRunner,
  _endTest,
  _nextTask,
  _noteSpecStarted,
  _noteSpecTimedOut,
  _noteTimeout,
  _startTestTask,
} from 'zoneless-testing';

interface SpecResult {
  readonly id: string;
  readonly failedExpectations: readonly { readonly message: string }[];
}

const runner = globalThis as unknown as {
  jasmine?: {
    getEnv(): { addReporter(reporter: Record<string, (result: SpecResult) => void>): void };
  };
  beforeEach(hook: (done: () => void) => void): void;
  afterEach(hook: () => unknown): void;
};

if (!runner.jasmine) {
  throw new Error(
    "'zoneless-testing/jasmine' was imported where Jasmine is not loaded. Import it in a spec or " +
      "setup file, or import 'zoneless-testing/jest' or '/vitest' for those runners.",
  );
}

_connectRunner({});
runner.beforeEach(_beginTest);
// Jasmine runs the later hooks and the spec from within `done`.
if (_startTestTask) runner.beforeEach(_startTestTask);
runner.afterEach(() => {
  try {
    return _endTest();
  } catch (error) {
    // An abandoned fakeAsync hands Jasmine its global errors back in a microtask.
    return _nextTask().then(() => Promise.reject(error));
  }
});
runner.jasmine.getEnv().addReporter({
  specStarted: ({ id }) => _noteSpecStarted(id),
  specDone({ id, failedExpectations }) {
    if (!failedExpectations.some(({ message }) => message.includes('Timeout - Async'))) return;
    _noteSpecTimedOut(id);
    _noteTimeout();
  },
});
