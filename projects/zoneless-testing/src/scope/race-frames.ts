interface Race {
  readonly timeout: unknown;
  /** Angular's request for the frame, if that was kept. */
  request: (() => void) | undefined;
}

/**
 * Angular races a timeout against a frame for each render, and a wait then cancels both. The frame costs
 * the most: Chromium prepares one, and jsdom starts an interval. A real timeout renders as well by itself,
 * so the frame is requested only when other code asks for one, whose callback must come after the render.
 */
export class RaceFrames {
  /** One for each application at most, so a list is cheaper than a map. */
  private open: Race[] = [];
  /** The race whose timeout was the last timer to be set. */
  private starting: Race | undefined;

  /** Angular has set the real timeout of a race. */
  noteTimeout(handle: unknown): void {
    this.open.push((this.starting = { timeout: handle, request: undefined }));
  }

  /** A timeout has fired or been cleared. */
  endTimeout(handle: unknown): void {
    if (this.starting?.timeout === handle) this.starting = undefined;
    this.open = this.open.filter(({ timeout }) => timeout !== handle);
  }

  /** Keeps Angular's request for the frame, and tells whether it could. */
  postpone(request: () => void): boolean {
    if (!this.starting) return false;
    this.starting.request = request;
    this.starting = undefined;
    return true;
  }

  /** Makes the requests that were kept. */
  requestAll(): void {
    this.starting = undefined;
    for (const { request } of this.open.splice(0)) request?.();
  }
}
