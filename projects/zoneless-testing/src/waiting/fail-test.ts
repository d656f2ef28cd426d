import { realSetTimeout } from '../clock/real-time';
import { isRunnerConnected, onTestEnd } from './test-lifecycle';

/** Fails the test with an error that no caller can take, unless the returned function is called. */
export function failTestLater(error: unknown): () => void {
  if (isRunnerConnected()) {
    return onTestEnd(() => (error instanceof Error ? error : new Error(String(error))));
  }
  let isDue = true;
  realSetTimeout(() => {
    if (isDue) throw error;
  });
  return () => (isDue = false);
}
