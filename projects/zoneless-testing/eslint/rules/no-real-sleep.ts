import type { Rule, SourceCode } from 'eslint';
import type * as ES from 'estree';
import { isRunnerCallback } from '../awaiting';
import {
  enclosingFunction,
  importOf,
  isFunction,
  memberOf,
  nameOf,
  originsOf,
  unwrap,
  variableOf,
  type FunctionNode,
} from '../syntax';

/** The expression that is all a function does. */
function onlyExpression({ body }: FunctionNode): ES.Node | undefined {
  if (body.type !== 'BlockStatement') return body;
  const [statement, next] = body.body;
  if (next) return undefined;
  if (statement?.type === 'ReturnStatement') return statement.argument ?? undefined;
  return statement?.type === 'ExpressionStatement' ? statement.expression : undefined;
}

function isGlobalSetTimeout(source: SourceCode, node: ES.Node | undefined): boolean {
  if (node?.type !== 'CallExpression') return false;
  const member = memberOf(node.callee);
  return member
    ? member.name === 'setTimeout' && /^(window|globalThis|self)$/.test(nameOf(member.object) ?? '')
    : nameOf(node.callee) === 'setTimeout' && !variableOf(source, node.callee)?.defs.length;
}

function isSleep(source: SourceCode, expression: ES.Node | undefined, depth = 0): boolean {
  const node = expression && unwrap(expression);
  if (!node || depth > 5) return false;
  if (node.type === 'AwaitExpression') return isSleep(source, node.argument, depth);
  if (node.type === 'NewExpression') {
    const [executor] = node.arguments;
    if (nameOf(node.callee) !== 'Promise' || !executor || !isFunction(executor)) return false;
    return isGlobalSetTimeout(source, onlyExpression(executor));
  }
  if (node.type !== 'CallExpression') return false;
  const { module = '', name = '' } = importOf(source, node.callee) ?? {};
  if (/^(node:)?timers\/promises$/.test(module)) return name === 'setTimeout';
  if (module === 'rxjs') {
    const isConversion = /^(first|last)ValueFrom$/.test(name);
    return isConversion ? isSleep(source, node.arguments[0], depth) : name === 'timer';
  }
  return originsOf(source, node.callee).some(
    (helper) => isFunction(helper) && isSleep(source, onlyExpression(helper), depth + 1),
  );
}

/** Whether a function is the body of a test or hook, perhaps inside wrappers such as `fakeAsync`. */
function isTestBody(source: SourceCode, fn: ES.Node): boolean {
  const wrappers = source.getAncestors(fn).reverse();
  const end = wrappers.findIndex(({ type }) => type !== 'CallExpression');
  return [fn, ...wrappers.slice(0, end)].some(isRunnerCallback);
}

/** Reports a test that sleeps. A delay inside a stub is left alone: a mock clock can drive it. */
export const noRealSleep: Rule.RuleModule = {
  meta: {
    type: 'problem',
    docs: { description: 'Disallow waiting for real time in a test' },
    schema: [],
    messages: {
      sleep:
        'This waits in real time, and hangs under a fake clock. Use mockClock() with tickAsync(ms), or settle() to wait for a render.',
    },
  },
  create(context) {
    const source = context.sourceCode;
    return {
      AwaitExpression(node) {
        const fn = enclosingFunction(node);
        if (fn && isTestBody(source, fn) && isSleep(source, node)) {
          context.report({ node, messageId: 'sleep' });
        }
      },
      CallExpression(call) {
        const test = enclosingFunction(call);
        const [callback] = call.arguments;
        if (!test?.params[0] || !callback || !isRunnerCallback(test)) return;
        if (!isGlobalSetTimeout(source, call)) return;
        const [start, end] = callback.range!;
        const endsTest = variableOf(source, test.params[0])?.references.some(({ identifier }) => {
          const use = identifier as Rule.Node;
          const isCalled = use.parent?.type === 'CallExpression' && use.parent.callee === use;
          return use === callback || (isCalled && use.range![0] >= start && use.range![1] <= end);
        });
        if (endsTest) context.report({ node: call, messageId: 'sleep' });
      },
    };
  },
};
