import { GlobalPatches } from '../clock/global-patches';
import { jasminePrototype } from '../clock/jasmine-classes';
import { callSites, type EntryPoint } from '../clock/origin';
import { jestState } from './running-test';

/*
 * No runner tells which test is declared next, and a spec may import its `it`. But each keeps the children
 * of a `describe` in an array, and what is pushed onto that array is the test that it later runs.
 * https://github.com/jasmine/jasmine/blob/v6.3.0/src/core/Suite.js
 * https://github.com/jestjs/jest/blob/v30.4.2/packages/jest-circus/src/eventHandler.ts
 */

/** A test, as it is declared. */
export interface Declaration {
  /** The runner's own object. */
  readonly test: object;
  readonly title: string;
  /** The same for all rows of one `it.each` or `it.for`, and undefined for any other test. */
  readonly table: string | undefined;
}

/** A test or a `describe` of Jasmine, Jest or Vitest. */
interface Child {
  readonly name?: string;
  readonly description?: string;
  readonly type?: string;
  readonly children?: unknown;
}

interface Globals {
  beforeAll(hook: () => void): void;
  it?: { todo?(title: string): void };
}

const globals = globalThis as unknown as Globals;
const PROBE = 'zoneless-testing: which describe is this?';
const DEPTH = 30;
const RUNNERS_LOOP = /[\\/]jest-each[\\/]|^Array\.forEach /;

function childrenInJasmine(): Child[] | undefined {
  const prototype = jasminePrototype<object>('Suite');
  if (!prototype) return undefined;
  let children: Child[] | undefined;
  const patches = new GlobalPatches();
  patches.intercept(prototype, 'beforeAll', (_, __, suite) => {
    ({ children } = suite as { children?: Child[] });
  });
  try {
    globals.beforeAll(() => {});
  } finally {
    patches.restore();
  }
  return children;
}

/**
 * Vitest keeps the array in a closure. It is found by declaring a throwaway test, and catching the
 * `push`.
 * https://github.com/vitest-dev/vitest/blob/v4.1.11/packages/runner/src/suite.ts
 */
function childrenInVitest(): Child[] | undefined {
  let children: Child[] | undefined;
  const patches = new GlobalPatches();
  patches.intercept(Array.prototype, 'push', (args, push, array) => {
    const child = args[0] as Child | undefined;
    if (child?.type !== 'test' || child.name !== PROBE) return push(args);
    return (children = array as Child[]).length;
  });
  try {
    globals.it?.todo?.(PROBE);
  } finally {
    patches.restore();
  }
  return children;
}

/** The rows of a table are declared in a loop of the runner's own, so all have one call stack. */
function tableOf(entry: EntryPoint): string | undefined {
  const sites = callSites(entry, DEPTH);
  const spec = sites.findIndex((site) => site.getFileName()?.includes('node_modules') === false);
  const isRow = sites.slice(0, spec).some((site) => RUNNERS_LOOP.test(String(site)));
  return isRow ? sites.slice(spec).join('\n') : undefined;
}

const listenersByBlock = new WeakMap<Child[], Set<(declaration: Declaration) => boolean>>();

/** Tells `listener` of each test that is declared in the current `describe` itself, until it returns false. */
export function followDeclarations(listener: (declaration: Declaration) => boolean): void {
  const children: Child[] | undefined =
    jestState()?.currentDescribeBlock.children ?? childrenInJasmine() ?? childrenInVitest();
  if (!children) {
    throw new Error(
      'A marker with a title cannot find the test below it on this test runner. Put the test in a ' +
        'describe of its own, and call the marker there without a title.',
    );
  }
  const listeners = listenersByBlock.get(children) ?? new Set();
  listenersByBlock.set(children, listeners.add(listener));
  Object.defineProperty(children, 'push', {
    configurable: true,
    writable: true,
    value: function declare(child: Child) {
      if (listeners.size && (child.type ? child.type === 'test' : !child.children)) {
        const title = child.description ?? child.name ?? '';
        const declaration = { test: child, title, table: tableOf(declare) };
        for (const each of listeners) if (!each(declaration)) listeners.delete(each);
      }
      return Array.prototype.push.call(children, child);
    },
  });
}
