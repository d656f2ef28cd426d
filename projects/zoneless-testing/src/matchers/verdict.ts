/** What a matcher found. A subject of the wrong kind is thrown, so that `.not` cannot pass on it. */
export interface Verdict {
  pass: boolean;
  /** Why the expectation failed, were it the opposite of `pass`. */
  message: string;
}
