import { privateApiError } from './private-api-error';

/**
 * Sends the errors of Angular's event listeners to `report`, until the returned function is called.
 * TestBed would rethrow them into whatever dispatched the event, where an `output()` only logs them.
 * https://github.com/angular/angular/blob/v22.3.4/packages/core/testing/src/application_error_handler.ts
 */
export function watchListenerErrors(fixture: object, report: (error: unknown) => void): () => void {
  const { appErrorHandler } = fixture as {
    appErrorHandler?: { whenStableRejectFunctions?: Set<(error: unknown) => void> };
  };
  const receivers = appErrorHandler?.whenStableRejectFunctions;
  if (!receivers) throw privateApiError('ComponentFixture.appErrorHandler');
  let isWatching = true;
  const receive = (error: unknown): void => {
    report(error);
    // TestBed empties the set after each error.
    void Promise.resolve().then(() => isWatching && receivers.add(receive));
  };
  receivers.add(receive);
  return () => {
    isWatching = false;
    receivers.delete(receive);
  };
}
