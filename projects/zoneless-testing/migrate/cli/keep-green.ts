import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { keepGreen, type KeptGreen } from '../keep-green/keep-green';
import { relativePath } from '../workspace/paths';
import type { Arguments } from './arguments';
import { formatJson } from './format';
import { formatKeptGreen } from './keep-green-report';
import { planFields } from './migrate';
import { EXIT, withProgress, type Terminal } from './terminal';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function exitCodeOf({ verification, outcome }: KeptGreen): number {
  if (verification.status === 'unknown') return EXIT.notVerified;
  if (verification.status === 'different') return EXIT.testsDiffer;
  return outcome!.takenBack.some(({ step }) => step === 'left-out') ? EXIT.workLeft : EXIT.done;
}

/** Runs a job that Ctrl-C ends in good order. Undefined if it did. */
async function interruptible<T>(job: (signal: AbortSignal) => Promise<T>): Promise<T | undefined> {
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

/** `zoneless-testing migrate --verify "<command>" --keep-green`. */
export async function migrateKeepingGreen(
  args: Arguments,
  cwd: string,
  terminal: Terminal,
): Promise<number> {
  const { paths, whenStable, keepZone, fixComponents } = args;
  const result = await interruptible((signal) =>
    keepGreen({
      cwd,
      paths,
      whenStable,
      keepZone,
      fixComponents,
      signal,
      command: args.verify!,
      onStatus: (message) => void terminal.stderr.write(`${message}\n`),
      withProgress: (job) => withProgress(terminal, job),
    }),
  );
  if (!result) {
    const error = 'Interrupted. The files are as they were; the same command starts over.';
    terminal.stderr.write(`${error}\n`);
    if (args.json) terminal.stdout.write(formatJson(cwd, { exitCode: EXIT.interrupted, error }));
    return EXIT.interrupted;
  }

  const { verification, migration, outcome, runs } = result;
  const exitCode = exitCodeOf(result);
  const report = join(verification.logs, 'report.txt');
  writeFileSync(report, formatKeptGreen(cwd, result));
  const names = (files: string[]): string[] => files.map((path) => relativePath(cwd, path));
  terminal.stdout.write(
    args.json
      ? formatJson(cwd, {
          exitCode,
          written: verification.applied,
          changed: names(result.changed),
          created: names(result.created),
          ...(migration && planFields(migration)),
          verification,
          keepGreen: { ...outcome, runs, report },
          components: result.components,
        })
      : formatKeptGreen(cwd, result, report),
  );
  return exitCode;
}
