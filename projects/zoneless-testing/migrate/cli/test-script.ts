import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MigrationError } from '../engine';
import { parseJson } from '../workspace/json';
import { foldersUpFrom } from '../workspace/paths';
import { withoutLintSteps, type Scripts } from './lint-steps';

const LOCK_FILES = { 'package-lock.json': 'npm', 'pnpm-lock.yaml': 'pnpm', 'yarn.lock': 'yarn' };

/** The command that runs the workspace's `test` script, and a sentence that says so. */
export function testScriptOf(cwd: string): { command: string; status: string } {
  const path = join(cwd, 'package.json');
  const manifest =
    existsSync(path) && parseJson<{ scripts?: Scripts }>(path, readFileSync(path, 'utf8'));
  if (!manifest || !manifest.scripts?.['test']) {
    throw new MigrationError(
      'This runs your tests, and no package.json here has a `test` script. Add --verify "<test command>".',
    );
  }
  const [manager = 'npm'] = foldersUpFrom(cwd).flatMap((folder) =>
    Object.entries(LOCK_FILES).flatMap(([name, own]) =>
      existsSync(join(folder, name)) ? own : [],
    ),
  );
  const withoutLint = withoutLintSteps(manifest.scripts);
  const command = withoutLint ?? `${manager} test`;
  const script = `the workspace's test script${withoutLint ? ' without its lint steps' : ''}`;
  return { command, status: `Using ${script}, \`${command}\`. --verify names another command.` };
}
