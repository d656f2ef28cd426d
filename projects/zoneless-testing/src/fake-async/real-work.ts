import { GlobalPatches } from '../clock/global-patches';
import { captureOrigin, describeOrigin } from '../clock/origin';
import { listOf } from '../clock/time-source';
import { scopeOfWork } from '../scope/async-context';
import { followRealTimers, listenToRealTimers } from '../scope/real-timers';
import type { TestScope } from '../scope/test-scope';

/** The real timers and XHRs that a test starts from now on. */
export class RealWork {
  private readonly patches = new GlobalPatches(() => !!scopeOfWork()?.isClosed);
  private readonly open = new Set<() => string>();
  private stopListening: (() => void) | undefined;
  private onProgress: (() => void) | undefined;
  /** Grows whenever a timer has fired or been cleared, or a request has ended. */
  steps = 0;

  constructor(private readonly onError: (error: unknown) => void) {}

  start(scope: TestScope): void {
    followRealTimers();
    this.stopListening = listenToRealTimers(scope, ({ describe }) => ({
      around: (run) => this.runTimer(run),
      done: this.add(describe),
    }));
    this.followRequests();
  }

  stop(): void {
    this.stopListening?.();
    this.patches.restore();
  }

  get isDone(): boolean {
    return this.open.size === 0;
  }

  /** Resolves when `steps` grows. */
  progress(): Promise<void> {
    return new Promise((resolve) => (this.onProgress = resolve));
  }

  describe(): string {
    return listOf(this.open, (describe) => describe());
  }

  /** @returns a function to call when that work is done. */
  private add(describe: () => string): () => void {
    this.open.add(describe);
    return () => {
      this.open.delete(describe);
      this.noteStep();
    };
  }

  private noteStep(): void {
    this.steps++;
    this.onProgress?.();
  }

  private runTimer(run: () => void): void {
    try {
      run();
    } catch (error) {
      if (!this.patches.active) throw error;
      this.onError(error);
    } finally {
      this.noteStep();
    }
  }

  private followRequests(): void {
    this.patches.intercept(globalThis.XMLHttpRequest?.prototype, 'send', (args, send, self) => {
      const request = self as XMLHttpRequest;
      const result = send(args);
      if (request.readyState === request.DONE) return result;
      const origin = captureOrigin();
      const done = this.add(() => `an XMLHttpRequest, sent at ${describeOrigin(origin)}`);
      request.addEventListener('loadend', done);
      return result;
    });
  }
}
