import { dirname, resolve } from 'node:path';
import { findZoneTies, MigrationError, type Place } from '../engine';
import { isSpecPath } from '../engine/project/discover';
import { markedTestsIn } from '../keep-green/specs/markers';
import { lineOf, readSpec } from '../keep-green/specs/spec-file';
import { isWithin, relativePath } from '../workspace/paths';
import { findSetupTies } from '../workspace/remove-zone';
import { readWorkspace } from '../workspace/workspace';
import type { Arguments } from './arguments';
import {
  formatJson,
  formatPlace,
  formatSkipped,
  groupBy,
  paragraphs,
  plural,
  section,
} from './format';
import { EXIT, withProgress, type Terminal } from './terminal';

interface Tie extends Place {
  name: string;
  role: string;
}

/** The ties in the configuration of the suites that `paths` hold whole. */
function setupTies(cwd: string, paths: string[]): Tie[] {
  const workspace = readWorkspace(cwd);
  return workspace.suites
    .filter(({ root }) => !paths.length || paths.some((path) => isWithin(resolve(cwd, path), root)))
    .flatMap((suite) => findSetupTies(workspace, suite))
    .map(({ path, line, column, name }) => ({ path, line, column, name, role: 'setup' }));
}

function formatFile(cwd: string, ties: Tie[]): string {
  const names = groupBy(ties, ({ name }) => name).map(([name, { length }]) =>
    length > 1 ? `${name} (${length})` : name,
  );
  return `${formatPlace(cwd, ties[0]!)}  ${names.join(', ')}`;
}

/** `zoneless-testing check`. */
export function check({ paths, json }: Arguments, cwd: string, terminal: Terminal): number {
  const report = withProgress(terminal, (onProgress) => findZoneTies({ cwd, paths, onProgress }));
  const { skipped, files } = report;
  // A gate that looked at nothing must not pass.
  if (!files.length && !skipped.length) {
    throw new MigrationError(`No spec was found in ${paths.join(', ') || cwd}.`);
  }
  const inSetup = setupTies(cwd, paths);
  const inSpecs = report.ties.filter(({ path }) => !inSetup.some((tie) => tie.path === path));
  // Suites may share a setup file.
  const unique = new Map(
    [...inSetup, ...inSpecs].map((tie) => [`${formatPlace(cwd, tie)} ${tie.name}`, tie]),
  );
  const ties: Tie[] = [...unique.values()].sort((a, b) => a.line - b.line);
  const folders = groupBy(ties, ({ path }) => relativePath(cwd, dirname(path)));
  const marked = files
    .flatMap((path) => (isSpecPath(path) && readSpec(path)) || [])
    .flatMap(markedTestsIn);
  const [held, legacy] = (['zone', 'legacy'] as const).map((form) => {
    const own = marked.filter((each) => each.form === form);
    const places = own
      .flatMap(({ sites }) => sites)
      .map((site) => ({ path: site.spec.file.path, line: lineOf(site) }));
    return { places, tests: own.reduce((sum, { tests }) => sum + tests, 0) };
  });
  const exitCode = ties.length || skipped.length ? EXIT.workLeft : EXIT.done;

  if (json) {
    const byFolder = folders.map(([folder, each]) => ({ folder, ties: each }));
    terminal.stdout.write(
      formatJson(cwd, {
        exitCode,
        filesScanned: files.length,
        folders: byFolder,
        held: held!.places,
        heldTests: held!.tests,
        legacy: legacy!.places,
        legacyTests: legacy!.tests,
        skipped,
      }),
    );
    return exitCode;
  }
  const checked = `${plural(files.length, 'file')} checked`;
  const debts = [
    held!.tests && `${plural(held!.tests, 'test')} held on zone.js.`,
    legacy!.tests && `${plural(legacy!.tests, 'test')} with legacyRendering.`,
  ].filter(Boolean);
  const state = ties.length
    ? `${plural(ties.length, 'tie')} to zone.js in ${plural(folders.length, 'folder')} (${checked}).`
    : skipped.length
      ? `No tie to zone.js was found (${checked}), but ${plural(skipped.length, 'file')} could not be read.`
      : `Nothing needs zone.js (${checked}).`;
  const next = debts.length
    ? 'Next: npx zoneless-testing migrate --keep-green frees those that can go.'
    : ties.length && 'Next: npx zoneless-testing migrate';
  const verdict = [state, ...debts, next].filter(Boolean).join('\n');
  const listing = folders.map(([folder, each]) =>
    section(
      `${folder}: ${plural(each.length, 'tie')}`,
      groupBy(each, ({ path }) => path).map(([, inFile]) => formatFile(cwd, inFile)),
    ),
  );
  terminal.stdout.write(paragraphs([...listing, formatSkipped(cwd, skipped), verdict]));
  return exitCode;
}
