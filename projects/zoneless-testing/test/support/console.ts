/** What `console.warn` is given while `work` runs. Runners spell spies differently. */
export async function warningsOf(work: () => unknown) {
  const { warn } = console;
  const warnings: string[] = [];
  console.warn = (message) => warnings.push(message);
  try {
    await work();
  } finally {
    console.warn = warn;
  }
  return warnings;
}

/** Keeps what Angular and jsdom log for an error out of the output of each test in this block. */
export function silenceConsoleErrors() {
  const { error } = console;
  beforeEach(() => void (console.error = () => {}));
  afterEach(() => void (console.error = error));
}
