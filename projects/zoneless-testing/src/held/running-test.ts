interface Globals {
  jasmine?: { getEnv?(): { addReporter(reporter: object): void } };
  expect?: { getState?(): { currentTestName?: string; testPath?: string } };
}

const globals = globalThis as Globals;
let jasmineTitle: string | undefined;
let isListening = false;

/** Jasmine names the running test only to reporters, which have to be added before the run. */
export function watchRunningTest(): void {
  if (isListening) return;
  isListening = true;
  globals.jasmine?.getEnv?.().addReporter({
    specStarted: ({ description }: { description: string }) => (jasmineTitle = description),
    specDone: () => (jasmineTitle = undefined),
  });
}

/** Whether the test whose hooks or body are running has this title. */
export function isRunning(title: string): boolean {
  if (jasmineTitle !== undefined) return jasmineTitle === title;
  // Jest's public name joins the titles with spaces, so 'opens' could not be told from 'never opens'.
  const key = Object.getOwnPropertySymbols(globalThis).find(
    ({ description }) => description === 'JEST_STATE_SYMBOL',
  );
  if (key) return Reflect.get(globalThis, key).currentlyRunningTest?.name === title;
  const name = globals.expect?.getState?.().currentTestName;
  return name === title || !!name?.endsWith(` > ${title}`);
}

/** Whether the running spec lies in a folder, given by the last steps of its path. */
export function isRunningIn(folder: string): boolean {
  const path = globals.expect?.getState?.().testPath ?? '';
  return path.replaceAll('\\', '/').includes(`/${folder}/`);
}
