interface JasmineGlobals {
  jasmine?: { getEnv(): Record<string, (...args: unknown[]) => unknown> };
  expectAsync(subject: unknown): never;
}

const globals = globalThis as unknown as JasmineGlobals;

const isJasmine = !!globals.jasmine?.getEnv;

/**
 * Jasmine records a failure instead of throwing it. This takes the record off the expectation, so
 * that the registered matcher runs as in any spec, and a failure becomes an error as elsewhere.
 */
function throwing(expectation) {
  const record = (passed: boolean, { message }) => {
    if (!passed) throw new Error(message);
  };
  expectation.expector.addExpectationResult = record;
  return expectation;
}

/** `expect(subject)`, whose failures throw on every runner. */
export function check(subject: unknown) {
  return isJasmine ? throwing(expect(subject)) : expect(subject);
}

/** The promise form of `toThrowRequiredInputError`, in the idiom of the runner. */
export async function checkRejection(promise: unknown, negated: boolean, name?: string) {
  const expectation = isJasmine ? throwing(globals.expectAsync(promise)) : check(promise).rejects;
  const matcher = isJasmine ? 'toBeRejectedWithRequiredInputError' : 'toThrowRequiredInputError';
  await (negated ? expectation.not : expectation)[matcher](name);
}
