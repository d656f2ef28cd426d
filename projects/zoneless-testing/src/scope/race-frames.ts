/**
 * Angular races a timeout against a frame for each render, and a wait then cancels both. The frame costs
 * the most: Chromium prepares one, and jsdom starts an interval. A real timeout renders as well by itself,
 * so the frame is requested only when other code asks for one, whose callback must come after the render.
 */
export class RaceFrames {
  private readonly requests = new Set<() => void>();
  /** Stands for the race whose timeout was the last timer to be set. */
  private starting: { request?: () => void } | undefined;

  /** Angular has set the real timeout of a race. @returns a function to call when that is done. */
  noteTimeout(): () => void {
    const race: typeof this.starting = (this.starting = {});
    return () => {
      if (race.request) this.requests.delete(race.request);
      if (this.starting === race) this.starting = undefined;
    };
  }

  /** Keeps Angular's request for the frame, and tells whether it could. */
  postpone(request: () => void): boolean {
    if (!this.starting) return false;
    this.requests.add((this.starting.request = request));
    this.starting = undefined;
    return true;
  }

  /** Makes the requests that were kept. */
  requestAll(): void {
    this.starting = undefined;
    const due = [...this.requests];
    this.requests.clear();
    for (const request of due) request();
  }
}
