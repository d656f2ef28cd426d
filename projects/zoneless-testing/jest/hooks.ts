import { afterEach, beforeEach, jest } from '@jest/globals';
import {
  _beginTest,
  _connectRunner,
  _endTest,
  _noteTimeout,
  _registerFakeTimersApi,
  _runAsLiveTest,
} from 'zoneless-testing';

/** A describe block, a test or a hook. */
interface CircusNode {
  fn?: (...args: unknown[]) => unknown;
  readonly children?: CircusNode[];
  readonly hooks?: CircusNode[];
}

interface CircusState {
  readonly currentlyRunningTest?: { readonly errors: unknown[] } | null;
  readonly rootDescribeBlock: CircusNode;
}

const STATE_KEY = Object.getOwnPropertySymbols(globalThis).find(
  (symbol) => symbol.description === 'JEST_STATE_SYMBOL',
);

/** Jest tells a hook nothing about its test, except through the state that jest-circus keeps here. */
function circusState(): CircusState | undefined {
  return STATE_KEY && (globalThis as unknown as Record<symbol, CircusState>)[STATE_KEY];
}

function hasTimedOut(state: CircusState): boolean {
  const errors = state.currentlyRunningTest?.errors.flat() ?? [];
  return errors.some((error) => typeof error === 'string' && error.startsWith('Exceeded timeout'));
}

function runLiveFromNow(node: CircusNode): void {
  // A proxy keeps the number of parameters, by which Jest knows of a `done` callback.
  node.fn &&= new Proxy(node.fn, {
    apply: (fn, self, args) => _runAsLiveTest(() => Reflect.apply(fn, self, args)),
  });
  [...(node.children ?? []), ...(node.hooks ?? [])].forEach(runLiveFromNow);
}

_connectRunner({});
_registerFakeTimersApi({ jest });
beforeEach(_beginTest);
afterEach(() => {
  try {
    _endTest();
  } finally {
    const state = circusState();
    if (state && hasTimedOut(state)) {
      _noteTimeout();
      runLiveFromNow(state.rootDescribeBlock);
    }
  }
});
