import type { Rule } from 'eslint';
import type * as ES from 'estree';
import { allowAwait } from '../awaiting';
import { enclosingFunction, memberOf, originsOf, parentOf, withWrappers } from '../syntax';
import { classMembers, isWait } from '../waits';

/** The end of the `.then()` chain that starts at a call. */
function endOfChain(call: ES.Node): ES.Node {
  const value = withWrappers(call);
  const parent = parentOf(value);
  const continues =
    /^(then|catch|finally)$/.test(memberOf(parent)?.name ?? '') &&
    parentOf(parent).type === 'CallExpression';
  return continues ? endOfChain(parentOf(parent)) : value;
}

/** Whether nothing receives the value of an expression. */
function isDropped(node: ES.Node): boolean {
  const parent = parentOf(node);
  switch (parent.type) {
    case 'ExpressionStatement':
      return true;
    case 'LogicalExpression':
      return parent.right === node && isDropped(parent);
    case 'ConditionalExpression':
      return parent.test !== node && isDropped(parent);
    case 'ArrowFunctionExpression':
      return isForEachCallback(parent);
    case 'AwaitExpression': {
      const fn = enclosingFunction(parent);
      return !!fn && isForEachCallback(fn);
    }
    default:
      return false;
  }
}

function isForEachCallback(fn: ES.Node): boolean {
  const call = parentOf(fn);
  return call.type === 'CallExpression' && memberOf(call.callee)?.name === 'forEach';
}

/** Reports a wait or an action whose promise is dropped, also behind helpers in the same file. */
export const noUnawaitedWait: Rule.RuleModule = {
  meta: {
    type: 'problem',
    docs: { description: 'Require waits and page object actions to be awaited' },
    fixable: 'code',
    schema: [],
    messages: {
      unawaited: '{{name}}() is not awaited, so the test goes on before it has finished.',
      forEach: 'forEach does not wait for {{name}}(). Use a for...of loop and await it there.',
    },
  },
  create(context) {
    const source = context.sourceCode;
    const calls: ES.SimpleCallExpression[] = [];

    function calleesOf({ callee }: ES.SimpleCallExpression): ES.Node[] {
      const member = memberOf(callee);
      return member ? classMembers(source, member.object, member.name) : originsOf(source, callee);
    }

    function findWaits(): Set<ES.SimpleCallExpression> {
      const callers = new Map<ES.Node, ES.SimpleCallExpression[]>();
      for (const call of calls) {
        for (const fn of calleesOf(call)) callers.set(fn, [...(callers.get(fn) ?? []), call]);
      }
      const waits = new Set(calls.filter((call) => isWait(source, call)));
      // The set grows as it is read, which carries a wait through any depth of helpers.
      for (const wait of waits) {
        const fn = enclosingFunction(wait);
        const receiver = parentOf(endOfChain(wait));
        if (fn && (fn.async || receiver === fn || receiver.type === 'ReturnStatement')) {
          callers.get(fn)?.forEach((caller) => waits.add(caller));
        }
      }
      return waits;
    }

    return {
      CallExpression: (call) => void calls.push(call),
      'Program:exit'() {
        for (const wait of findWaits()) {
          const promise = endOfChain(wait);
          if (!isDropped(promise)) continue;
          const fn = enclosingFunction(wait);
          context.report({
            node: wait,
            messageId: fn && isForEachCallback(fn) ? 'forEach' : 'unawaited',
            data: { name: memberOf(wait.callee)?.name ?? source.getText(wait.callee) },
            fix(fixer) {
              const edits = allowAwait(source, fixer, promise);
              return edits ? [...edits, fixer.insertTextBefore(promise, 'await ')] : null;
            },
          });
        }
      },
    };
  },
};
