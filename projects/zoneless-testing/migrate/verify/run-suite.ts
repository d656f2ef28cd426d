import { spawn, spawnSync } from 'node:child_process';
import { closeSync, mkdirSync, openSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { foldersUpFrom } from '../workspace/paths';
import { readResults, RESULTS_FOLDER, STEERING_FILE, type Results, type Steering } from './results';

const PATIENCE_MS = 30_000;
const isWindows = process.platform === 'win32';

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
  steering?: Steering;
  /** Ends the command, with all that it started. */
  signal?: AbortSignal;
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

/** Ends a shell and its descendants. A runner that hangs in a loop would ignore a polite signal. */
function stopAll(pid: number): void {
  if (isWindows) return void spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']);
  try {
    process.kill(-pid, 'SIGKILL');
  } catch {
    // It has ended by itself.
  }
}

/** Runs a test command in a shell, and collects what its runners recorded. */
export async function runSuite(options: RunOptions): Promise<SuiteRun> {
  const { command, cwd, folder, signal, onStatus } = options;
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, STEERING_FILE), JSON.stringify(options.steering ?? {}));
  const log = join(folder, 'output.log');
  const output = openSync(log, 'w');
  const started = Date.now();
  const secondsSince = (time: number): number => Math.round((Date.now() - time) / 1000);
  const status = setInterval(() => {
    const silence = secondsSince(statSync(log).mtimeMs);
    const hint = silence < 60 ? '' : `, silent for ${silence} s`;
    onStatus(`still running after ${secondsSince(started)} s${hint}; its output is in ${log}`);
  }, PATIENCE_MS);
  try {
    const exit = await new Promise<number | string>((resolve, reject) => {
      const child = spawn(command, {
        cwd,
        shell: true,
        env: environmentFor(options),
        stdio: ['ignore', output, output],
        detached: !!signal && !isWindows,
      });
      const stop = (): void => stopAll(child.pid!);
      signal?.addEventListener('abort', stop);
      child.on('error', reject).on('exit', (code, name) => {
        signal?.removeEventListener('abort', stop);
        resolve(code ?? name!);
      });
    });
    const { tests, errors, hiddenExit } = readResults(folder);
    return { tests, errors, exit: exit || (hiddenExit ?? 0), log };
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
