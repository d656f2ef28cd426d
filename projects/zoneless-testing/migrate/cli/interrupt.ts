import { formatJson } from './format';
import { EXIT, type Terminal } from './terminal';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs a job that Ctrl-C ends in good order, with the test command that it started. Undefined if it did. */
export async function interruptible<T>(
  job: (signal: AbortSignal) => Promise<T>,
): Promise<T | undefined> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  for (const name of SIGNALS) process.on(name, abort);
  try {
    return await job(controller.signal);
  } catch (error) {
    if (error === controller.signal.reason) return undefined;
    throw error;
  } finally {
    for (const name of SIGNALS) process.off(name, abort);
  }
}

/** Says what an interruption left, and gives its exit code. */
export function reportInterruption(state: string, json: boolean, terminal: Terminal): number {
  const [exitCode, error] = [EXIT.interrupted, `Interrupted. ${state}`];
  terminal.stderr.write(`${error}\n`);
  if (json) terminal.stdout.write(formatJson('', { exitCode, error }));
  return exitCode;
}
