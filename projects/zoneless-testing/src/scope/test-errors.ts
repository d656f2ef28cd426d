/** The text of anything that can be thrown. */
export function messageOf(error: unknown): string {
  const { message } = Object(error) as { message?: unknown };
  if (typeof message === 'string') return message;
  try {
    return typeof error === 'object' ? JSON.stringify(error) : String(error);
  } catch {
    return Object.prototype.toString.call(error);
  }
}

/** A runner colours the message of a failed `expect` in a terminal, and not in CI. */
const COLOUR = new RegExp(`${String.fromCharCode(27)}\\[\\d+m`, 'g');

interface Kept {
  readonly error: unknown;
  /** zone.js or Angular would only have logged it. */
  readonly isLogged: boolean;
}

/** The errors of one test that nothing has handled. */
export class TestErrors {
  private readonly inbox: unknown[] = [];
  private kept: Kept[] = [];
  private readonly allowed: (string | RegExp)[] = [];
  /** A wait has rejected with these. Angular reports one error through several channels. */
  private readonly delivered = new Set<unknown>();
  private readers = 0;
  /** What `throwPosted` threw last. */
  lastPosted: unknown;
  /** How many callers want an unhandled rejection to reject the wait, as it did under zone.js. */
  supervisors = 0;

  allow(match: string | RegExp): void {
    this.allowed.push(match);
  }

  isAllowed(error: unknown): boolean {
    if (!this.allowed.length) return false;
    const message = messageOf(error);
    return [message, message.replace(COLOUR, '')].some((text) =>
      this.allowed.some((match) =>
        typeof match === 'string' ? text.includes(match) : text.search(match) >= 0,
      ),
    );
  }

  get hasReader(): boolean {
    return this.readers > 0;
  }

  /** Promises to call `throwPosted` before calling the returned function. */
  openInbox(): () => void {
    let isOpen = true;
    this.readers++;
    return () => {
      if (isOpen && --this.readers === 0 && this.inbox.length) this.keepPosted();
      isOpen = false;
    };
  }

  /** Leaves an error for the open wait, and tells whether there is one. */
  post(error: unknown): boolean {
    if (this.hasReader) this.inbox.push(error);
    return this.hasReader;
  }

  /** Throws the first error that was posted. */
  throwPosted(): void {
    if (!this.inbox.length) return;
    const first = (this.lastPosted = this.inbox.shift());
    // zone.js drops those that came with it, and a migrated test may count on that.
    if (this.supervisors) this.inbox.length = 0;
    this.keepPosted();
    throw first;
  }

  /** The spec is getting this error from a wait, so it is the spec's to handle. */
  noteDelivered(error: unknown): void {
    this.delivered.add(error);
  }

  /** Keeps an error for the end of the test, unless the returned function is called first. */
  keep(error: unknown, isLogged = false): () => void {
    const entry = { error, isLogged };
    this.kept.push(entry);
    return () => (this.kept = this.kept.filter((each) => each !== entry));
  }

  /** Hands over the errors that were kept, each once. */
  takeKept(withLogged: boolean): unknown[] {
    const counted = this.kept.splice(0).filter(({ isLogged }) => withLogged || !isLogged);
    return [...new Set(counted.map(({ error }) => error))].filter(
      (error) => !this.delivered.has(error) && !this.isAllowed(error),
    );
  }

  private keepPosted(): void {
    for (const error of this.inbox.splice(0)) this.keep(error);
  }
}
