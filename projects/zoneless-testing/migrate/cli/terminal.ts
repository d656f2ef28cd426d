import type { Progress } from '../engine';

/** Where the command writes. Results go to `stdout`; progress and errors to `stderr`. */
export interface Terminal {
  stdout: { write(text: string): unknown };
  stderr: { write(text: string): unknown; isTTY?: boolean };
}

/** The command's exit codes. */
export const EXIT = {
  done: 0,
  workLeft: 1,
  badInput: 2,
  testsDiffer: 3,
  notVerified: 4,
  crashed: 5,
  interrupted: 130,
} as const;

const PHASES = { load: 'Reading', analyse: 'Analysing', rewrite: 'Rewriting' };

/** Runs a job and shows its progress once it proves long: on one line in a terminal, else a line now and then. */
export function withProgress<T>(
  { stderr }: Terminal,
  job: (onProgress: (progress: Progress) => void) => T,
  now = Date.now,
): T {
  const clearLine = '\r\x1b[K';
  let next = now() + 1000;
  let isShown = false;
  try {
    return job(({ phase, done, total }) => {
      if (now() < next) return;
      next = now() + (stderr.isTTY ? 100 : 5000);
      isShown = true;
      const text = `${PHASES[phase]} files: ${done}${total ? ` of ${total}` : ''}`;
      stderr.write(stderr.isTTY ? clearLine + text : `${text}\n`);
    });
  } finally {
    if (isShown && stderr.isTTY) stderr.write(clearLine);
  }
}
