import type { Rule, SourceCode } from 'eslint';
import type * as ES from 'estree';
import {
  enclosingFunction,
  importOf,
  libraryExport,
  memberOf,
  nameOf,
  parentOf,
  type FunctionNode,
} from './syntax';

const RUNNER_CALLS = /^([fx]?it|x?test|(before|after)(Each|All))$/;

/** `it` for `it`, `it.only` and `it.each(table)`. */
function rootName(callee: ES.Node): string | undefined {
  if (callee.type === 'CallExpression') return rootName(callee.callee);
  if (callee.type === 'TaggedTemplateExpression') return rootName(callee.tag);
  const member = memberOf(callee);
  return member ? rootName(member.object) : nameOf(callee);
}

function callTaking(node: ES.Node): ES.SimpleCallExpression | undefined {
  const parent = parentOf(node);
  return parent.type === 'CallExpression' && parent.callee !== node ? parent : undefined;
}

/** Whether a function is given straight to `it`, `test` or a hook. */
export function isRunnerCallback(fn: ES.Node): boolean {
  const call = callTaking(fn);
  return !!call && RUNNER_CALLS.test(rootName(call.callee) ?? '');
}

/** Whether whoever calls this function would wait for a promise that it returned. */
function callerAwaits(source: SourceCode, fn: ES.Node, takesArguments: boolean): boolean {
  const call = callTaking(fn);
  if (!call) return false;
  if (/^(fakeAsync|waitForAsync)$/.test(libraryExport(source, call.callee) ?? '')) return true;
  const imported = importOf(source, call.callee);
  if (imported?.module === '@angular/core/testing' && imported.name === 'inject') {
    return callerAwaits(source, call, false);
  }
  // Outside a table, the argument is `done`, which runners refuse beside a promise.
  const isTable = call.callee.type !== 'Identifier' && call.callee.type !== 'MemberExpression';
  return isRunnerCallback(fn) && (isTable || !takesArguments);
}

function canBecomeAsync(source: SourceCode, fn: FunctionNode): boolean {
  const hasReturnType = !!(fn as { returnType?: unknown }).returnType;
  const takesArguments = fn.params.some((parameter) => nameOf(parameter) !== 'this');
  return !fn.generator && !hasReturnType && callerAwaits(source, fn, takesArguments);
}

/**
 * The edits that let an `await` stand at `node`: none in an async function, else an `async`.
 * Undefined where that would only hand the forgotten promise to another caller, such as `forEach`.
 */
export function allowAwait(
  source: SourceCode,
  fixer: Rule.RuleFixer,
  node: ES.Node,
): Rule.Fix[] | undefined {
  const fn = enclosingFunction(node);
  if (!fn) return undefined;
  if (fn.async) return memberOf(callTaking(fn)?.callee ?? fn)?.name === 'forEach' ? undefined : [];
  return canBecomeAsync(source, fn) ? [fixer.insertTextBefore(fn, 'async ')] : undefined;
}
