import { join } from 'node:path';
import type { Steering } from '../../verify/results';
import type { RunOptions, SuiteRun } from '../../verify/run-suite';

/** A run that takes this many times the first, and these milliseconds more, is taken to hang. */
const PATIENCE = { factor: 10, extra: 300_000 };

/** The user's test command. */
export interface Command {
  command: string;
  cwd: string;
  /** Ends the whole job. */
  signal: AbortSignal;
  onStatus(message: string): void;
  /** Starts it once. */
  runSuite(options: RunOptions): Promise<SuiteRun>;
}

const roughly = (ms: number): string =>
  ms < 90_000 ? `${Math.ceil(ms / 5000) * 5} s` : `${Math.round(ms / 60_000)} min`;

/** Runs the test command again and again, in the same order of tests. */
export class Runs {
  readonly counts = { full: 0, partial: 0 };
  /** How long the last run of each kind took. */
  readonly lastMs: { full?: number; partial?: number } = {};

  /**
   * @param logs The folder for the output.
   * @param firstMs How long the first run took, if it was made earlier.
   */
  constructor(
    private readonly options: Command,
    private readonly logs: string,
    readonly seed = String(Math.floor(Math.random() * 90_000) + 10_000),
    public firstMs?: number,
  ) {}

  /** Runs all tests, or `only` some. */
  async run(purpose: string, { only, ...flags }: Steering = {}): Promise<SuiteRun> {
    const { signal, onStatus, runSuite } = this.options;
    // A Ctrl-C that came during planning is delivered only now.
    await new Promise((resolve) => setTimeout(resolve));
    signal.throwIfAborted();
    const kind = only ? 'partial' : 'full';
    this.counts[kind]++;
    const number = this.counts.full + this.counts.partial;
    const expectedMs = this.lastMs[kind] ?? this.firstMs;
    const estimate =
      expectedMs && ` (${only && !this.lastMs.partial ? 'under' : 'about'} ${roughly(expectedMs)})`;
    onStatus(`Run ${number}: ${purpose}${estimate || ''}`);
    const limit =
      this.firstMs && AbortSignal.timeout(this.firstMs * PATIENCE.factor + PATIENCE.extra);
    const started = Date.now();
    const run = await runSuite({
      ...this.options,
      folder: join(this.logs, `run-${number}`),
      expectedMs,
      steering: {
        seed: this.seed,
        keepGoing: true,
        ...flags,
        only: only?.map(({ file, name }) => ({ file, name })),
      },
      signal: limit ? AbortSignal.any([signal, limit]) : signal,
    });
    signal.throwIfAborted();
    this.lastMs[kind] = Math.max(1, Date.now() - started);
    this.firstMs ??= this.lastMs[kind];
    return run;
  }
}
