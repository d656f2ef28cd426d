import { spawn } from 'node:child_process';
import { closeSync, mkdirSync, openSync, readFileSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { foldersUpFrom } from '../workspace/paths';
import { readResults, RESULTS_FOLDER, type Results } from './results';

const PATIENCE_MS = 30_000;

/** One run of the user's test command. */
export interface SuiteRun extends Results {
  /** The exit code, or the name of the signal that ended it. */
  exit: number | string;
  /** The file that holds its output. */
  log: string;
}

/** How to run the tests. */
export interface RunOptions {
  command: string;
  cwd: string;
  /** A new folder for the results and the log. */
  folder: string;
  /** Called now and then during a long run. */
  onStatus(message: string): void;
}

function environmentFor({ cwd, folder }: RunOptions): NodeJS.ProcessEnv {
  const env = { ...process.env };
  // The probe takes these for the mark of a runner's worker.
  delete env['JEST_WORKER_ID'];
  delete env['VITEST'];
  const path = Object.keys(env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH';
  const tools = foldersUpFrom(cwd).map((each) => join(each, 'node_modules', '.bin'));
  const preload = `--require ${JSON.stringify(join(__dirname, 'probe', 'preload.js'))}`;
  return {
    CI: 'true',
    ...env,
    [path]: [env[path], ...tools].join(delimiter),
    [RESULTS_FOLDER]: folder,
    NODE_OPTIONS: `${env['NODE_OPTIONS'] ?? ''} ${preload}`.trim(),
    // A cached run would replay its output without running a test.
    NX_SKIP_NX_CACHE: 'true',
    TURBO_FORCE: 'true',
  };
}

/** Runs a test command in a shell, and collects what its runners recorded. */
export async function runSuite(options: RunOptions): Promise<SuiteRun> {
  const { command, cwd, folder, onStatus } = options;
  mkdirSync(folder, { recursive: true });
  const log = join(folder, 'output.log');
  const output = openSync(log, 'w');
  const started = Date.now();
  const secondsSince = (time: number): number => Math.round((Date.now() - time) / 1000);
  const status = setInterval(() => {
    const silence = secondsSince(statSync(log).mtimeMs);
    const hint = silence < 60 ? '' : `, silent for ${silence} s (is it in watch mode?)`;
    onStatus(`still running after ${secondsSince(started)} s${hint}; its output is in ${log}`);
  }, PATIENCE_MS);
  try {
    const exit = await new Promise<number | string>((resolve, reject) => {
      spawn(command, {
        cwd,
        shell: true,
        env: environmentFor(options),
        stdio: ['ignore', output, output],
      })
        .on('error', reject)
        .on('exit', (code, signal) => resolve(code ?? signal!));
    });
    return { ...readResults(folder), exit, log };
  } finally {
    clearInterval(status);
    closeSync(output);
  }
}

/** The last lines that a run printed. */
export function outputTail({ log }: SuiteRun, lines = 20): string {
  return stripVTControlCharacters(readFileSync(log, 'utf8'))
    .trimEnd()
    .split('\n')
    .slice(-lines)
    .join('\n');
}
