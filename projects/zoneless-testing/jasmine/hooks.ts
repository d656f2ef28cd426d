import { _beginTest, _connectRunner, _endTest, _nextTask, _noteTimeout } from 'zoneless-testing';

interface SpecResult {
  readonly failedExpectations: readonly { readonly message: string }[];
}

const runner = globalThis as unknown as {
  jasmine?: { getEnv(): { addReporter(reporter: { specDone(result: SpecResult): void }): void } };
  beforeEach(hook: () => void): void;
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
runner.afterEach(() => {
  try {
    return _endTest();
  } catch (error) {
    // An abandoned fakeAsync hands Jasmine its global errors back in a microtask.
    return _nextTask().then(() => Promise.reject(error));
  }
});
runner.jasmine.getEnv().addReporter({
  specDone({ failedExpectations }) {
    if (failedExpectations.some(({ message }) => message.includes('Timeout - Async')))
      _noteTimeout();
  },
});
