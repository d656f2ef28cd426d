import type TS from 'typescript';
import { ts } from '../project/compiler';
import type { Project } from './project';
import { findAll, unwrap, type FunctionNode } from './syntax';

/** The function of the specs or their helpers that a call runs, if it can be told. */
export function helperCalledBy(
  project: Project,
  call: TS.CallExpression,
): FunctionNode | undefined {
  const helper = project.symbols.functionOf(call.expression);
  return helper && project.isTestCode(helper) ? helper : undefined;
}

/** The function that an argument of `it` or a hook runs, inside any wrappers. */
export function bodyOf(project: Project, argument: TS.Node): FunctionNode | undefined {
  const bare = unwrap(argument);
  if (!ts.isCallExpression(bare)) return project.symbols.functionOf(bare);
  return bare.arguments.map((inner) => bodyOf(project, inner)).find(Boolean);
}

/**
 * Makes the function that finds the last call that passes `test` in some code or in the helpers
 * that it calls. With `before`, it looks only at what ends before that position.
 */
export function lastCallFinder(
  project: Project,
  test: (call: TS.CallExpression) => boolean,
): (code: TS.Node, before?: number) => TS.CallExpression | undefined {
  const inHelpers = new Map<TS.Node, TS.CallExpression | undefined>();
  const inHelper = (helper: TS.Node): TS.CallExpression | undefined => {
    // The first entry ends a recursion.
    if (!inHelpers.has(helper)) inHelpers.set(helper, undefined).set(helper, find(helper));
    return inHelpers.get(helper);
  };
  const find = (code: TS.Node, before = Infinity): TS.CallExpression | undefined => {
    const calls = findAll(code, ts.isCallExpression).filter(({ end }) => end <= before);
    for (const call of calls.sort((a, b) => b.end - a.end)) {
      if (test(call)) return call;
      const helper = helperCalledBy(project, call);
      const found = helper && inHelper(helper);
      if (found) return found;
    }
    return undefined;
  };
  return find;
}
