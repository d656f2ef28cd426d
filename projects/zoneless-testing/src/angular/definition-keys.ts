// The migration uses this too, in Node, so it imports nothing of Angular.

/** The static members that hold the definition of a compiled component or directive. */
export const DEFINITION_KEYS: readonly string[] = ['ɵcmp', 'ɵdir'];
