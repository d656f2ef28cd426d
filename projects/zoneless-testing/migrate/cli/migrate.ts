import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import { planComponentFixes } from '../components';
import { applyPlan } from '../engine';
import { formatEdits } from '../format';
import { prepareDroppingZone } from '../keep-green/drop-zone';
import { refuseIfUnfinished } from '../keep-green/run/journal';
import { needsManualWork, prepareMigration, type Migration } from '../migration';
import { verify, type Verification } from '../verify/verify';
import { relativePath } from '../workspace/paths';
import { usesOfZonePackage } from '../workspace/zone-package';
import type { Arguments } from './arguments';
import { formatJson } from './format';
import { interruptible, reportInterruption } from './interrupt';
import { formatComponentFixes, formatDifferences, formatReport } from './report';
import { EXIT, withProgress, type Terminal } from './terminal';

/** A unified diff, which `git apply` takes. */
function diffOf({ cwd, changes, created }: Migration): string {
  const patch = (path: string, before: string | undefined, after: string): string => {
    const name = relativePath(cwd, path);
    const from = before === undefined ? '/dev/null' : `a/${name}`;
    const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
    return createTwoFilesPatch(
      from,
      `b/${name}`,
      before ?? '',
      after,
      undefined,
      undefined,
      options,
    );
  };
  return [
    ...changes.map(({ path, before, after }) => patch(path, before.text, after.text)),
    ...created.map(({ path, text }) => patch(path, undefined, text)),
  ].join('');
}

function exitCodeOf(migration: Migration, verification: Verification | undefined): number {
  if (verification?.status === 'unknown') return EXIT.notVerified;
  if (verification?.status === 'different') return EXIT.testsDiffer;
  return needsManualWork(migration) ? EXIT.workLeft : EXIT.done;
}

/** The fields of the JSON report that describe a plan. */
export function planFields(migration: Migration): object {
  const { counts, findings, skipped, suites, setupPaths } = migration;
  const remainingTies = migration.remainingTies.filter(({ path }) => !setupPaths.includes(path));
  return { counts, findings, skipped, remainingTies, suites };
}

/** `zoneless-testing migrate`. */
export async function migrate(args: Arguments, cwd: string, terminal: Terminal): Promise<number> {
  refuseIfUnfinished(cwd);
  const { paths, whenStable, keepZone, dropZone, dryRun } = args;
  const onStatus = (message: string): void => void terminal.stderr.write(`${message}\n`);
  const planned = withProgress(terminal, (onProgress) =>
    (dropZone ? prepareDroppingZone : prepareMigration)({
      cwd,
      paths,
      whenStable,
      keepZone,
      dropZone,
      onProgress,
    }),
  );
  const migration = args.format ? await formatEdits(cwd, planned, onStatus) : planned;

  let isWritten = false;
  const apply = (): void => {
    applyPlan(migration);
    isWritten = true;
  };
  const { verify: command } = args;
  const verification = command
    ? await interruptible((signal) => verify({ command, cwd, signal, apply, onStatus }))
    : undefined;
  if (command && !verification) {
    const state = isWritten
      ? 'The migration is written, but not verified.'
      : 'Nothing was changed.';
    return reportInterruption(state, args.json, terminal);
  }
  if (!verification && !dryRun) apply();
  if (verification?.logs && verification.differences.length) {
    writeFileSync(
      join(verification.logs, 'report.txt'),
      formatDifferences(cwd, verification.differences, true),
    );
  }

  const exitCode = exitCodeOf(migration, verification);
  const fixes = args.fixComponents
    ? withProgress(terminal, (onProgress) => planComponentFixes({ cwd, paths, onProgress }))
    : undefined;
  const changes = [...(fixes?.changes ?? []), ...migration.changes];
  const diff = dryRun ? diffOf({ ...migration, changes }) : undefined;
  const isGone =
    migration.suites.some(({ zone }) => zone === 'removed') &&
    !migration.suites.some(({ zone }) => zone === 'kept');
  const packageUses = isWritten && isGone ? usesOfZonePackage(cwd) : undefined;
  if (args.json) {
    const names = (files: { path: string }[]): string[] =>
      files.map(({ path }) => relativePath(cwd, path));
    const files = { changed: names(changes), created: names(migration.created) };
    const components = fixes && { fixed: fixes.fixed, unfixed: fixes.unfixed };
    const result = {
      exitCode,
      written: isWritten,
      ...files,
      ...planFields(migration),
      verification,
      components,
      diff,
    };
    terminal.stdout.write(formatJson(cwd, result));
  } else {
    terminal.stdout.write(
      (diff ? `${diff}\n` : '') +
        (fixes ? `${formatComponentFixes(cwd, fixes, true)}\n\n` : '') +
        formatReport(migration, { dryRun, verification, packageUses }),
    );
  }
  return exitCode;
}
