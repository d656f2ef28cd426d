import { realNow } from '../clock/real-time';
import type { TimeSource } from '../clock/time-source';

/** Fake milliseconds that a wait may skip at once. */
const FREE_MS = 1000;
/** Real milliseconds after which it may have skipped ten times as much. */
const TENFOLD_MS = 100;

/**
 * How far a wait may move a fake clock in search of its result. Nothing tells whether that depends on a
 * timer or on real work, so the longer the jump, the more real time comes first.
 */
export class Pace {
  private readonly realStart = realNow();
  private readonly fakeStart: number;
  private readonly tenfoldMs: number;

  /** @param timeout The wait's real time, within which any jump must become possible. */
  constructor(source: TimeSource, timeout: number) {
    this.fakeStart = source.elapsed();
    this.tenfoldMs = Math.max(1, Math.min(TENFOLD_MS, timeout / 10));
  }

  /** Whether the clock may by now be moved to `elapsed`. */
  allows(elapsed: number): boolean {
    const powers = (realNow() - this.realStart) / this.tenfoldMs;
    return elapsed - this.fakeStart <= FREE_MS * 10 ** powers;
  }
}
