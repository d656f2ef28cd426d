import type { Injector } from '@angular/core';
import { privateApiError } from './private-api-error';

/** A class that serves as a token. */
export interface ClassToken {
  readonly name: string;
  readonly prototype?: Record<string, unknown>;
}

function recordsOf(injector: Injector): Map<unknown, { value: unknown } | null> {
  const { records } = injector as { records?: Map<unknown, { value: unknown } | null> };
  if (!records) throw privateApiError('the records of an injector');
  return records;
}

/** The first class that `injector` provides and that `isWanted`, without importing it. */
export function tokenIn(
  injector: Injector,
  isWanted: (token: ClassToken) => boolean,
): ClassToken | undefined {
  for (const token of recordsOf(injector).keys()) {
    if (typeof token === 'function' && isWanted(token)) return token;
  }
  return undefined;
}

/** What `injector` holds for that class, without creating its instance. Until there is one, a placeholder. */
export function instanceIn(injector: Injector, isWanted: (token: ClassToken) => boolean): unknown {
  return recordsOf(injector).get(tokenIn(injector, isWanted))?.value;
}
