/** What a matcher found. A subject of the wrong kind is thrown, so that `.not` cannot pass on it. */
export interface Verdict {
  pass: boolean;
  /** The message for the case that the spec expected the opposite of `pass`. */
  message: string;
}
