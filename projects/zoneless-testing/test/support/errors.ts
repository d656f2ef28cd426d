/** The error that a promise rejects with. Runners spell this assertion differently. */
export async function rejection(promise: PromiseLike<unknown>): Promise<Error> {
  try {
    await promise;
  } catch (error) {
    return error as Error;
  }
  throw new Error('Expected a rejection, but the promise resolved.');
}

/** The error that a function throws. */
export function thrown(fn: () => unknown): Error {
  try {
    fn();
  } catch (error) {
    return error as Error;
  }
  throw new Error('Expected an error, but the function returned.');
}

/** The file and line of its caller, as an error of the library prints them. */
export function here(): string {
  const frame = new Error().stack!.split('\n')[2];
  return /([^/\\?]+?(?:\?\w*)?:\d+):\d+\)?$/.exec(frame)![1] + ':';
}
