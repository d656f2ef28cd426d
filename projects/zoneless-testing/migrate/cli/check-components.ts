import { findComponentFaults } from '../components';
import { MigrationError } from '../engine';
import type { Arguments } from './arguments';
import { byComponent, formatComponentReport } from './component-report';
import { formatJson } from './format';
import { EXIT, withProgress, type Terminal } from './terminal';

/** `zoneless-testing check --components`. */
export function checkComponents(
  { paths, json }: Pick<Arguments, 'paths' | 'json'>,
  cwd: string,
  terminal: Terminal,
): number {
  const report = withProgress(terminal, (onProgress) =>
    findComponentFaults({ cwd, paths, onProgress }),
  );
  const { findings, files, skipped } = report;
  // A gate that looked at nothing must not pass.
  if (!files.length && !skipped.length) {
    throw new MigrationError(`No product code was found in ${paths.join(', ') || cwd}.`);
  }
  const exitCode = findings.length || skipped.length ? EXIT.workLeft : EXIT.done;
  const components = [...byComponent(findings)].map(([component, own]) => ({
    component,
    findings: own,
  }));
  terminal.stdout.write(
    json
      ? formatJson(cwd, { exitCode, filesScanned: files.length, components, skipped })
      : formatComponentReport(cwd, report),
  );
  return exitCode;
}
