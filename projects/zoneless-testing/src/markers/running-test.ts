interface Globals {
  jasmine?: { getEnv?(): { addReporter(reporter: object): void } };
  expect?: { getState?(): { testPath?: string } };
  __vitest_worker__?: { current?: object };
}

interface JestState {
  readonly currentlyRunningTest?: object | null;
  readonly currentDescribeBlock: { readonly children: object[] };
}

const globals = globalThis as Globals;
let jasmineId: string | undefined;
let isListening = false;

/**
 * What jest-circus knows of the spec file. Jest's public API gives only a test's full name.
 * https://github.com/jestjs/jest/blob/v30.4.2/packages/jest-circus/src/state.ts
 */
export function jestState(): JestState | undefined {
  const key = Object.getOwnPropertySymbols(globalThis).find(
    ({ description }) => description === 'JEST_STATE_SYMBOL',
  );
  return key && Reflect.get(globalThis, key);
}

/** Jasmine names the running test only to reporters, which have to be added before the run. */
export function watchRunningTest(): void {
  if (isListening) return;
  isListening = true;
  globals.jasmine?.getEnv?.().addReporter({
    specStarted: ({ id }: { id: string }) => (jasmineId = id),
    specDone: () => (jasmineId = undefined),
  });
}

/** Whether the hooks or the body of this test, which is the runner's own object, are running. */
export function isRunning(test: { id?: unknown }): boolean {
  if (jasmineId !== undefined) return test.id === jasmineId;
  return test === (globals.__vitest_worker__?.current ?? jestState()?.currentlyRunningTest);
}

/** Whether the running spec lies in a folder, given by the last steps of its path. */
export function isRunningIn(folder: string): boolean {
  const path = globals.expect?.getState?.().testPath ?? '';
  return path.replaceAll('\\', '/').includes(`/${folder}/`);
}
