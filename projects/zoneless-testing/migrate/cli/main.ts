import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MigrationError } from '../engine';
import { foldersUpFrom } from '../workspace/paths';
import { HELP, parseArguments } from './arguments';
import { check } from './check';
import { checkComponents } from './check-components';
import { migrateKeepingGreen } from './keep-green';
import { migrate } from './migrate';
import { EXIT, type Terminal } from './terminal';

function version(): string {
  const manifests = foldersUpFrom(__dirname).map((folder) => join(folder, 'package.json'));
  return manifests
    .filter((path) => existsSync(path))
    .map((path) => JSON.parse(readFileSync(path, 'utf8')).version)
    .find(Boolean);
}

/** Runs a command line and gives its exit code. */
export async function main(args: string[], cwd: string, terminal: Terminal): Promise<number> {
  try {
    const parsed = parseArguments(args);
    if (parsed.command === 'migrate' && parsed.keepGreen)
      return await migrateKeepingGreen(parsed, cwd, terminal);
    if (parsed.command === 'migrate') return await migrate(parsed, cwd, terminal);
    if (parsed.command === 'check')
      return (parsed.components ? checkComponents : check)(parsed, cwd, terminal);
    terminal.stdout.write(parsed.command === 'help' ? HELP : `${version()}\n`);
    return EXIT.done;
  } catch (thrown) {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    // A failed system call, such as a write to a full disk, names its file and needs no stack.
    const isExpected = error instanceof MigrationError || 'syscall' in error;
    const exitCode = isExpected ? EXIT.badInput : EXIT.crashed;
    terminal.stderr.write(`${isExpected ? error.message : `Unexpected error: ${error.stack}`}\n`);
    if (args.includes('--json'))
      terminal.stdout.write(`${JSON.stringify({ exitCode, error: error.message })}\n`);
    return exitCode;
  }
}
