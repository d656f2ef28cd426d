import { holdRenders } from '../angular/held-renders';
import { TIMER_FUNCTIONS } from '../clock/fake-timers';
import { GlobalPatches } from '../clock/global-patches';
import { captureOrigin, describeOrigin } from '../clock/origin';
import { describeTimer, listOf } from '../clock/time-source';
import { scopeOfWork } from '../scope/async-context';

/** Follows the real timers and XHRs that are started from now on, unless by what an earlier test left. */
export class RealWork {
  private readonly patches = new GlobalPatches(() => !!scopeOfWork()?.isClosed);
  /** By handle, with a way to describe each. A frame's id can equal a timeout's, hence the groups. */
  private readonly groups = new Map<string, Map<unknown, () => string>>();
  private onProgress: (() => void) | undefined;
  /** Grows whenever a timer has fired or been cleared, or a request has ended. */
  steps = 0;

  constructor(private readonly onError: (error: unknown) => void) {}

  start(): void {
    for (const functions of TIMER_FUNCTIONS)
      if (functions[0] !== 'idle') this.followTimers(functions);
    this.followRequests();
    holdRenders(this.patches);
  }

  stop(): void {
    this.patches.restore();
  }

  get isDone(): boolean {
    return [...this.groups.values()].every((group) => group.size === 0);
  }

  /** Resolves when `steps` grows. */
  progress(): Promise<void> {
    return new Promise((resolve) => (this.onProgress = resolve));
  }

  describe(): string {
    const open = [...this.groups.values()].flatMap((group) => [...group.values()]);
    return listOf(open, (describe) => describe());
  }

  private noteStep(): void {
    this.steps++;
    this.onProgress?.();
  }

  private group(name: string): Map<unknown, () => string> {
    if (!this.groups.has(name)) this.groups.set(name, new Map());
    return this.groups.get(name)!;
  }

  private followTimers([kind, set, clear]: (typeof TIMER_FUNCTIONS)[number]): void {
    const open = this.group(kind === 'interval' ? 'timeout' : kind);
    const keyOf = (handle: unknown): unknown => (kind === 'immediate' ? handle : Number(handle));
    this.patches.intercept(globalThis, set, ([callback, ...rest], original) => {
      if (typeof callback !== 'function') return original([callback, ...rest]);
      const run = (...args: unknown[]): void => {
        if (kind !== 'interval') open.delete(keyOf(handle));
        try {
          callback(...args);
        } catch (error) {
          if (!this.patches.active) throw error;
          this.onError(error);
        } finally {
          this.noteStep();
        }
      };
      const handle = original([run, ...rest]);
      const origin = captureOrigin();
      open.set(keyOf(handle), () => describeTimer({ kind, delay: Number(rest[0]) || 0, origin }));
      return handle;
    });
    this.patches.intercept(globalThis, clear, (args, original) => {
      if (open.delete(keyOf(args[0]))) this.noteStep();
      return original(args);
    });
  }

  private followRequests(): void {
    const open = this.group('request');
    this.patches.intercept(globalThis.XMLHttpRequest?.prototype, 'send', (args, send, self) => {
      const request = self as XMLHttpRequest;
      const result = send(args);
      if (request.readyState === request.DONE) return result;
      const origin = captureOrigin();
      open.set(request, () => `an XMLHttpRequest, sent at ${describeOrigin(origin)}`);
      request.addEventListener('loadend', () => {
        open.delete(request);
        this.noteStep();
      });
      return result;
    });
  }
}
