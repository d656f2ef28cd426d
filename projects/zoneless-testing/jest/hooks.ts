import { afterAll, afterEach, beforeAll, beforeEach, jest } from '@jest/globals';
import { _runner } from 'zoneless-testing';

type Scope = ReturnType<typeof _runner.openScope>;
type Callback = (...args: unknown[]) => unknown;

/** A describe block, a test or a hook. */
interface CircusNode {
  readonly type: string;
  readonly name?: string;
  readonly parent?: CircusNode;
  readonly errors?: unknown[];
  readonly children?: CircusNode[];
  readonly hooks?: CircusNode[];
  fn?: Callback;
}

interface CircusState {
  readonly currentlyRunningTest?: CircusNode | null;
  readonly rootDescribeBlock: CircusNode;
}

const STATE_KEY = Object.getOwnPropertySymbols(globalThis).find(
  (symbol) => symbol.description === 'JEST_STATE_SYMBOL',
);

/**
 * Jest tells a hook nothing about its test, except through the state that jest-circus keeps here.
 * https://github.com/jestjs/jest/blob/v30.4.2/packages/jest-circus/src/state.ts
 */
function circusState(): CircusState | undefined {
  return STATE_KEY && (globalThis as unknown as Record<symbol, CircusState>)[STATE_KEY];
}

/** By the `this` that Jest gives to one run of a test and to its hooks. */
const runs = new WeakMap<object, { scope: Scope; test: CircusNode | null | undefined }>();

function fullName(node: CircusNode | null | undefined): string {
  return node?.parent ? `${fullName(node.parent)} ${node.name}`.trim() : '';
}

function hasTimedOut(test: CircusNode | null | undefined): boolean {
  const errors = test?.errors?.flat() ?? [];
  return errors.some((error) => typeof error === 'string' && error.startsWith('Exceeded timeout'));
}

function open(this: unknown): void {
  const test = circusState()?.currentlyRunningTest;
  runs.set(this as object, { scope: _runner.openScope(fullName(test)), test });
}

async function close(this: unknown): Promise<void> {
  const run = runs.get(this as object);
  try {
    if (run) await _runner.closeScope(run.scope);
  } finally {
    if (hasTimedOut(run?.test)) run!.scope.noteTimeout();
  }
}

/**
 * Jest 29 starts a concurrent test apart from its hooks.
 * https://github.com/jestjs/jest/blob/v29.7.0/packages/jest-circus/src/run.ts
 */
async function runAlone(test: CircusNode, body: () => unknown): Promise<void> {
  const scope = _runner.openScope(fullName(test));
  try {
    await _runner.runInScope(scope, body);
  } finally {
    await _runner.closeScope(scope);
  }
}

function runInScopes(node: CircusNode): void {
  // A proxy keeps the number of parameters, by which Jest knows of a `done` callback.
  node.fn &&= new Proxy(node.fn, {
    apply(fn, self: object, args) {
      const body = (): unknown => Reflect.apply(fn, self, args);
      const run = runs.get(self);
      if (node.type === 'test') {
        if (!run) return runAlone(node, body);
        // Among concurrent tests, the hook could not know which it was opening.
        run.test = node;
        run.scope.name = fullName(node);
      }
      return run ? _runner.runInScope(run.scope, body) : body();
    },
  });
  [...(node.children ?? []), ...(node.hooks ?? [])].forEach(runInScopes);
}

_runner.connect();
_runner.registerFakeTimersApi({ jest });
beforeAll(() => {
  _runner.beginRun();
  const root = circusState()?.rootDescribeBlock;
  if (root) runInScopes(root);
});
// zone.js patches the global `beforeAll`, and not the imported one.
// https://github.com/angular/angular/blob/b1c57ab3af120e493cd2b9cc1112fb70f220c30a/packages/zone.js/lib/jest/jest.ts
(globalThis as { beforeAll?: typeof beforeAll }).beforeAll?.(() => _runner.adoptProxyZone());
beforeEach(open);
afterEach(close);
afterAll(() => _runner.endRun());

// Jest runs a file's hooks in the order of their declaration, and these must enclose the others.
// https://github.com/jestjs/jest/blob/v30.4.2/packages/jest-circus/src/utils.ts
const hooks = circusState()?.rootDescribeBlock.hooks;
if (hooks) {
  hooks.unshift(...hooks.splice(-3, 1));
  hooks.push = (...added) => (hooks.splice(-2, 0, ...added), hooks.length);
}
