import type TS from 'typescript';
import {
  findAll,
  isAsync,
  isFunction,
  isInlineFunction,
  ownerOf,
  type FunctionNode,
} from '../analysis/syntax';
import { isThenable } from '../analysis/type-facts';
import { ts } from '../project/compiler';
import type { Project } from '../analysis/project';
import { LAYER } from '../rewrites/file-edits';
import { inlineLoopOf } from '../rewrites/for-of';
import type { Rewrite } from '../rewrites/rewrite';
import { blocked, label, type Need, type Outcome } from './needs';

/** Makes a function `async`, or a loop's body if it is a plain `forEach` callback. */
export function meetAsync(project: Project, { node }: Need): Outcome {
  if (!isFunction(node)) {
    const what = ts.isSourceFile(node) ? 'Code at the top of the file' : "A property's initializer";
    return blocked('cannot-be-async', node, what);
  }
  const obstacle = obstacleIn(project, node);
  if (obstacle) return blocked('cannot-be-async', node, obstacle);
  const loop = inlineLoopOf(project, node);
  if (loop) return { edit: loop.edit, next: [{ kind: 'async', node: ownerOf(loop.call) }] };
  if (isAsync(node)) return { next: usesOfFunction(node, { promised: true }) };
  const promised = returnsPromise(project, node);
  return {
    edit: (rewrite) => makeAsync(rewrite, node, promised),
    next: usesOfFunction(node, { promised }),
  };
}

/** The needs that lead from a function to whatever uses it. */
export function usesOfFunction(fn: FunctionNode, how: Pick<Need, 'depth' | 'promised'>): Need[] {
  const asValue: Need[] = isInlineFunction(fn) ? [{ kind: 'value', node: fn, ...how }] : [];
  return fn.name || !asValue.length ? [...asValue, { kind: 'holder', node: fn, ...how }] : asValue;
}

function obstacleIn({ symbols }: Project, fn: FunctionNode): string | undefined {
  if (ts.isConstructorDeclaration(fn)) return 'A constructor';
  if (ts.isAccessor(fn)) return `The accessor ${label(fn)}`;
  if (fn.asteriskToken) return 'A generator';
  if (isAsync(fn)) return undefined;
  if (fn.type && ts.isTypePredicateNode(fn.type)) return 'A type guard';
  if (fn.name && symbols.declarationsOf(fn.name).filter(ts.isFunctionLike).length > 1) {
    return `The overloaded ${label(fn)}`;
  }
  return undefined;
}

function returnsPromise({ checker }: Project, fn: FunctionNode): boolean {
  if (!fn.type && ts.isBlock(fn.body) && !findAll(fn, ts.isReturnStatement, true).length) {
    return false;
  }
  const signature = checker.getSignatureFromDeclaration(fn);
  return !!signature && isThenable(signature.getReturnType());
}

function makeAsync(rewrite: Rewrite, fn: FunctionNode, promised: boolean): void {
  const file = rewrite.at(fn);
  if (isInlineFunction(fn)) {
    file.wrap(fn, 'async ', '', LAYER.keyword);
  } else {
    const keyword = fn.getChildren().find(({ kind }) => kind === ts.SyntaxKind.FunctionKeyword);
    file.wrap(keyword ?? fn.name!, 'async ', '', LAYER.keyword);
  }
  if (fn.type && !isPromiseType(fn.type)) {
    const [before, after] = promised ? ['Promise<Awaited<', '>>'] : ['Promise<', '>'];
    file.wrap(fn.type, before, after, LAYER.await);
  }
  rewrite.counts.functionsMadeAsync++;
}

function isPromiseType(type: TS.TypeNode): boolean {
  return ts.isTypeReferenceNode(type) && type.typeName.getText() === 'Promise';
}
