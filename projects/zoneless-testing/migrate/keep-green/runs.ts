import { join } from 'node:path';
import type { TestResult } from '../verify/results';
import { runSuite, type SuiteRun } from '../verify/run-suite';

/** A run that takes this many times the first, and these milliseconds more, is taken to hang. */
const PATIENCE = { factor: 10, extra: 300_000 };

/** The user's test command. */
export interface Command {
  command: string;
  cwd: string;
  /** Ends the whole job. */
  signal: AbortSignal;
  onStatus(message: string): void;
}

/** Runs the test command again and again, in the same order of tests. */
export class Runs {
  readonly counts = { full: 0, partial: 0 };
  /** How long the first run took. */
  firstMs?: number;
  private readonly seed = String(Math.floor(Math.random() * 90_000) + 10_000);

  /** @param logs The folder for the output. */
  constructor(
    private readonly options: Command,
    readonly logs: string,
  ) {}

  /** Runs all tests, or `only` some. */
  async run(purpose: string, only?: TestResult[]): Promise<SuiteRun> {
    const { signal, onStatus } = this.options;
    // A Ctrl-C that came during planning is delivered only now.
    await new Promise((resolve) => setTimeout(resolve));
    signal.throwIfAborted();
    this.counts[only ? 'partial' : 'full']++;
    const number = this.counts.full + this.counts.partial;
    onStatus(`Run ${number}: ${purpose}`);
    const limit =
      this.firstMs && AbortSignal.timeout(this.firstMs * PATIENCE.factor + PATIENCE.extra);
    const started = Date.now();
    const run = await runSuite({
      ...this.options,
      folder: join(this.logs, `run-${number}`),
      steering: {
        seed: this.seed,
        keepGoing: true,
        only: only?.map(({ file, name }) => ({ file, name })),
      },
      signal: limit ? AbortSignal.any([signal, limit]) : signal,
    });
    signal.throwIfAborted();
    this.firstMs ??= Date.now() - started;
    return run;
  }
}
