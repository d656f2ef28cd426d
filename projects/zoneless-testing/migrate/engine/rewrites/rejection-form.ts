import type TS from 'typescript';
import { isInlineFunction, isMethodCall, unwrap, type MethodCall } from '../analysis/syntax';
import { ts } from '../project/compiler';
import type { Project } from '../analysis/project';
import { LAYER } from './file-edits';
import type { FileRewrite, Rewrite } from './rewrite';

interface ThrowAssertion {
  expect: TS.CallExpression;
  not?: TS.PropertyAccessExpression;
  matcher: MethodCall;
}

const JASMINE_MATCHERS = /^toThrow(Error|Matching)?$/;

/**
 * The rewrite of `expect(fn).toThrow()` for an `fn` that becomes async, which would never throw.
 * `awaited` is the expression that has to be awaited afterwards, unless the edit sees to that.
 */
export function rejectionFormOf(
  project: Project,
  expect: TS.CallExpression,
): { edit: (rewrite: Rewrite) => void; awaited?: TS.Node } | undefined {
  const assertion = parse(expect);
  if (!assertion) return undefined;
  const { not, matcher } = assertion;
  const runner = project.runnerOf(expect.getSourceFile());
  const fn = expect.arguments[0]!;
  const once = (edit: (file: FileRewrite) => void) => (rewrite: Rewrite) => {
    if (rewrite.at(expect).isFirst(expect, 'rejection')) edit(rewrite.at(expect));
  };
  const invoke = (file: FileRewrite, before = '', after = ''): void => {
    const isBare = !isInlineFunction(unwrap(fn)) && ts.isLeftHandSideExpression(fn);
    const [open, close] = isBare ? ['', '()'] : ['(', ')()'];
    file.wrap(fn, before + open, close + after, LAYER.holder);
  };

  if (runner === 'jasmine' && JASMINE_MATCHERS.test(matcher.expression.name.text)) {
    const edit = once((file) => {
      invoke(file);
      toJasmine(file, assertion);
    });
    return { edit, awaited: matcher };
  }
  // `.resolves.not.toThrow(x)` would also refuse an error other than `x`.
  if (runner && runner !== 'jasmine' && !(not && matcher.arguments.length)) {
    const edit = once((file) => {
      invoke(file);
      file.insert(expect.end, not ? '.resolves' : '.rejects');
    });
    return { edit, awaited: matcher };
  }
  // Any runner's own matcher can judge a function that replays the outcome.
  const replay = ').then(() => () => {}, (error: unknown) => () => { throw error; })';
  const edit = once((file) => invoke(file, 'await Promise.resolve(', replay));
  return { edit };
}

function parse(expect: TS.CallExpression): ThrowAssertion | undefined {
  let not: TS.PropertyAccessExpression | undefined;
  let node: TS.Node = expect;
  while (ts.isPropertyAccessExpression(node.parent)) {
    const access: TS.PropertyAccessExpression = node.parent;
    if (isMethodCall(access.parent, /^toThrow/)) return { expect, not, matcher: access.parent };
    if (access.name.text === 'not') node = not = access;
    else if (isMethodCall(access.parent, 'withContext')) node = access.parent;
    else break;
  }
  return undefined;
}

function toJasmine(file: FileRewrite, { expect, not, matcher }: ThrowAssertion): void {
  const { name } = matcher.expression;
  const [expected] = matcher.arguments;
  file.replaceNode(expect.expression, 'expectAsync');
  if (name.text === 'toThrowError') {
    file.replaceNode(name, 'toBeRejectedWithError');
  } else if (expected) {
    file.replaceNode(name, 'toBeRejectedWith');
    if (name.text === 'toThrowMatching') {
      const matches = '{ asymmetricMatch: (thrown: any) => !!(';
      file.wrap(expected, matches, ' as (thrown: any) => unknown)(thrown) }', LAYER.holder);
      file.wrap(expected, '(', ')', LAYER.call);
    }
  } else if (not && file.source.text.slice(not.name.getStart(), name.end) === 'not.toThrow') {
    file.replace(not.name.getStart(), name.end, 'toBeResolved');
  } else {
    file.replaceNode(name, 'toBeRejected');
  }
}
