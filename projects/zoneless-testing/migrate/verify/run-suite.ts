import { spawn, spawnSync } from 'node:child_process';
import { closeSync, mkdirSync, openSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { prepareEnvironment } from './environment';
import { readResults, STEERING_FILE, type Results, type Steering } from './results';

const PATIENCE_MS = 30_000;
const isWindows = process.platform === 'win32';

/** One run of the user's test command. */
export interface SuiteRun extends Results {
  /** The exit code, or the name of the signal that ended it. */
  exit: number | string;
  /** What it printed, without colours. */
  output: string;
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
  /** How long it is likely to take. */
  expectedMs?: number;
  /** Called now and then during a long run. */
  onStatus(message: string): void;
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
  const { command, cwd, folder, signal, expectedMs = 0, onStatus } = options;
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    join(folder, STEERING_FILE),
    JSON.stringify({ ...options.steering, isCiOurs: !('CI' in process.env) }),
  );
  const log = join(folder, 'output.log');
  const output = openSync(log, 'w');
  const started = Date.now();
  const secondsSince = (time: number): number => Math.round((Date.now() - time) / 1000);
  const status = setInterval(() => {
    const silence = secondsSince(statSync(log).mtimeMs);
    const left = -secondsSince(started + expectedMs);
    const hint =
      silence >= 60 ? `, silent for ${silence} s` : left > 0 ? `, about ${left} s left` : '';
    onStatus(`still running after ${secondsSince(started)} s${hint}; its output is in ${log}`);
  }, PATIENCE_MS);
  try {
    const exit = await new Promise<number | string>((resolve, reject) => {
      const child = spawn(command, {
        cwd,
        shell: true,
        env: prepareEnvironment(cwd, folder),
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
    const { hiddenExit = 0, ...results } = readResults(folder);
    const printed = stripVTControlCharacters(readFileSync(log, 'utf8'));
    return { ...results, exit: exit || hiddenExit, output: printed };
  } finally {
    clearInterval(status);
    closeSync(output);
  }
}

/** The last lines that a run printed. */
export function outputTail({ output }: SuiteRun, lines = 20): string {
  return output.trimEnd().split('\n').slice(-lines).join('\n');
}
