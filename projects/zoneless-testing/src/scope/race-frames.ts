/**
 * Angular races a timeout against a frame for each render, and a wait then cancels both. The frame costs
 * the most: Chromium prepares one, and jsdom starts an interval. A real timeout renders as well by itself,
 * so the frame is requested only when other code asks for one, whose callback must come after the render.
 */
export class RaceFrames {
  /** The open races, by the handle of their timeout, each with its request if that was kept. */
  private readonly open = new Map<unknown, (() => void) | undefined>();
  /** The handle of the race whose timeout was the last timer to be set. */
  private starting: unknown;

  /** Angular has set the real timeout of a race. */
  noteTimeout(handle: unknown): void {
    this.open.set((this.starting = handle), undefined);
  }

  /** A timeout has fired or been cleared. */
  endTimeout(handle: unknown): void {
    if (this.starting === handle) this.starting = undefined;
    this.open.delete(handle);
  }

  /** Keeps Angular's request for the frame, and tells whether it could. */
  postpone(request: () => void): boolean {
    if (this.starting === undefined) return false;
    this.open.set(this.starting, request);
    this.starting = undefined;
    return true;
  }

  /** Makes the requests that were kept. */
  requestAll(): void {
    this.starting = undefined;
    const due = [...this.open.values()];
    this.open.clear();
    for (const request of due) request?.();
  }
}
