import { errorAt, userLocation, type EntryPoint } from '../clock/origin';
import { trackWait } from '../waiting/tracked-wait';

/**
 * Runs a wait, and points its errors at the spec's line, which their own stack loses after an
 * `await`.
 */
export function trackFromSpec<T>(
  name: string,
  entry: EntryPoint,
  work: () => Promise<T>,
): Promise<T> {
  return trackWait(name, entry, ({ origin }) =>
    work().catch((error: unknown) => {
      if (error instanceof Error && !userLocation(error)) {
        error.stack = errorAt(origin, error.message).stack;
      }
      throw error;
    }),
  );
}
