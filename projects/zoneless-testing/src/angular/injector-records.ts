import type { Injector } from '@angular/core';
import { privateApiError } from './private-api-error';

/** A class that serves as a token. */
export interface ClassToken {
  readonly name: string;
  readonly prototype?: Record<string, unknown>;
}

/**
 * What `injector` holds for the first class that `isWanted`, without importing that class or creating
 * its instance. Until there is one, it holds a placeholder.
 */
export function heldBy(injector: Injector, isWanted: (token: ClassToken) => boolean): unknown {
  const { records } = injector as { records?: Map<unknown, { value: unknown } | null> };
  if (!records) throw privateApiError('the records of an injector');
  for (const [token, record] of records) {
    if (typeof token === 'function' && isWanted(token)) return record?.value;
  }
  return undefined;
}
