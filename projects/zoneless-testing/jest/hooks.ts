import { afterEach, beforeEach, jest } from '@jest/globals';
import {
  _beginTest,
  _connectRunner,
  _endTest,
  _noteTimeout,
  _registerFakeTimersApi,
} from 'zoneless-testing';

interface CircusState {
  readonly currentlyRunningTest?: { readonly errors: unknown[] } | null;
}

/** Jest tells a hook nothing about its test, except through the state that jest-circus keeps here. */
function hasTimedOut(): boolean {
  const key = Object.getOwnPropertySymbols(globalThis).find(
    (symbol) => symbol.description === 'JEST_STATE_SYMBOL',
  );
  const state = key && (globalThis as unknown as Record<symbol, CircusState>)[key];
  const errors = state?.currentlyRunningTest?.errors.flat() ?? [];
  return errors.some((error) => typeof error === 'string' && error.startsWith('Exceeded timeout'));
}

_connectRunner({});
_registerFakeTimersApi({ jest });
beforeEach(_beginTest);
afterEach(() => {
  try {
    _endTest();
  } finally {
    if (hasTimedOut()) _noteTimeout();
  }
});
