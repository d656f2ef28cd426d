import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatTexts } from '../format';
import { keepGreen, type KeptGreen } from '../keep-green/keep-green';
import { runSuite } from '../verify/run-suite';
import { relativePath } from '../workspace/paths';
import { usesOfZonePackage } from '../workspace/zone-package';
import type { Arguments } from './arguments';
import { formatJson } from './format';
import { interruptible, reportInterruption } from './interrupt';
import { formatKeptGreen } from './keep-green-report';
import { planFields } from './migrate';
import { EXIT, withProgress, type Terminal } from './terminal';
import { testScriptOf } from './test-script';

function exitCodeOf({ verification, outcome }: KeptGreen): number {
  if (verification.status === 'unknown') return EXIT.notVerified;
  if (verification.status === 'different') return EXIT.testsDiffer;
  return outcome!.takenBack.some(({ step }) => step === 'left-out') ? EXIT.workLeft : EXIT.done;
}

/** `zoneless-testing migrate --keep-green`. */
export async function migrateKeepingGreen(
  args: Arguments,
  cwd: string,
  terminal: Terminal,
): Promise<number> {
  const { paths, whenStable, keepZone, fixComponents } = args;
  const onStatus = (message: string): void => void terminal.stderr.write(`${message}\n`);
  const script = args.verify === undefined ? testScriptOf(cwd) : undefined;
  const command = args.verify ?? script!.command;
  if (script) onStatus(script.status);
  const result = await interruptible((signal) =>
    keepGreen({
      cwd,
      paths,
      whenStable,
      keepZone,
      fixComponents,
      signal,
      command,
      runSuite,
      format: args.format ? (files) => formatTexts(cwd, files, onStatus) : undefined,
      onStatus,
      withProgress: (job) => withProgress(terminal, job),
    }),
  );
  if (!result)
    return reportInterruption(
      'The files are as they were; the same command starts over.',
      args.json,
      terminal,
    );

  const { verification, migration, outcome, runs } = result;
  const exitCode = exitCodeOf(result);
  const report = join(verification.logs, 'report.txt');
  const packageUses = outcome && !outcome.zoneLoaded.tests ? usesOfZonePackage(cwd) : undefined;
  writeFileSync(report, formatKeptGreen(cwd, result, packageUses));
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
          keepGreen: { ...outcome, packageUses, runs, report },
          components: result.components,
        })
      : formatKeptGreen(cwd, result, packageUses, report),
  );
  return exitCode;
}
