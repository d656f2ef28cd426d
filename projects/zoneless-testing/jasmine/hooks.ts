import { _runner } from 'zoneless-testing';

type Scope = ReturnType<typeof _runner.openScope>;
type Hook = (done: () => void) => unknown;

interface Failure {
  readonly message: string;
  readonly stack?: string;
  readonly globalErrorType?: string;
}

interface Result {
  readonly fullName: string;
  readonly failedExpectations: Failure[];
}

const runner = globalThis as unknown as Record<
  'beforeEach' | 'afterEach' | 'afterAll',
  (hook: Hook) => void
> & {
  jasmine?: {
    getEnv(): { addReporter(reporter: Record<string, (result: Result) => void>): void };
  };
};
const { jasmine } = runner;

if (!jasmine) {
  throw new Error(
    "'zoneless-testing/jasmine' was imported where Jasmine is not loaded. Import it in a spec or " +
      "setup file, or import 'zoneless-testing/jest' or '/vitest' for those runners. If you have " +
      'changed runners, `ng add zoneless-testing` corrects the import.' +
      _runner.seeManual('an-entry-point-is-wrong-or-missing'),
  );
}

const LISTS = { beforeEach: 'beforeFns', afterEach: 'afterFns', afterAll: 'afterAllFns' };

/**
 * Jasmine makes the hook that was declared first the outermost, and this file may load after others.
 * https://github.com/jasmine/jasmine/blob/v6.3.0/src/core/Suite.js
 */
function addOutermost(kind: keyof typeof LISTS, hook: Hook): void {
  const prototype =
    _runner.jasminePrototype<Record<string, (hook: unknown) => void>>('Suite') ?? {};
  const add = prototype[kind];
  prototype[kind] = function (this: Record<string, unknown[] | undefined>, given) {
    add?.call(this, given);
    this[LISTS[kind]]?.push(this[LISTS[kind]]!.shift());
  };
  try {
    runner[kind](hook);
  } finally {
    prototype[kind] = add!;
  }
}

/**
 * Jasmine puts what a finished spec throws or expects on a suite, where it makes Karma end the run.
 * https://github.com/jasmine/jasmine/blob/v6.3.0/src/core/Env.js
 */
function deferLateFailures({ failedExpectations }: Result): void {
  for (const failure of failedExpectations.splice(0)) {
    const { message, stack, globalErrorType } = failure;
    if (!globalErrorType?.startsWith('late')) failedExpectations.push(failure);
    else _runner.reportLate(Object.assign(new Error(message), { stack }));
  }
}

let name = '';
let scope: Scope | undefined;

_runner.connect();
// Jasmine runs the later hooks and the spec from within `done`.
// https://github.com/jasmine/jasmine/blob/v6.3.0/src/core/QueueRunner.js
if (_runner.startTestTask) addOutermost('beforeEach', _runner.startTestTask);
addOutermost('beforeEach', () => {
  _runner.adoptProxyZone();
  scope = _runner.openScope(name);
});
addOutermost('afterEach', () => scope && _runner.closeScope(scope));
addOutermost('afterAll', () => _runner.endRun());
jasmine.getEnv().addReporter({
  jasmineStarted: () => _runner.beginRun(),
  specStarted({ fullName }) {
    name = fullName;
    scope = undefined;
  },
  specDone({ failedExpectations }) {
    if (!failedExpectations.some(({ message }) => message.includes('Timeout - Async'))) return;
    _runner.abortTestTask();
    scope?.noteTimeout();
  },
  suiteDone: deferLateFailures,
});
