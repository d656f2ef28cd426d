import type TS from 'typescript';
import { isWait, registrationOf } from '../analysis/apis';
import { lastCallFinder } from '../analysis/calls';
import { isHarnessCall } from '../analysis/harnesses';
import {
  callTaking,
  findAll,
  isDiscarded,
  isFunction,
  isMethodCall,
  isReturned,
  methodCalledOn,
  outermost,
  ownerOf,
  siblingsOf,
  unwrap,
} from '../analysis/syntax';
import { ts } from '../project/compiler';
import type { Project } from '../analysis/project';
import { LAYER } from '../rewrites/file-edits';
import type { Rewrite } from '../rewrites/rewrite';
import { THEN } from './awaits';
import { blocked, type Need, type Outcome } from './needs';

/**
 * Makes a test wait for a `.then` chain. One that statements follow is awaited after them, as it
 * ran after them before, and may need them in order to resolve. A harness needs none of them, and
 * finished within the next wait, so its chain is awaited ahead of that.
 */
export function meetChain(project: Project, { node }: Need): Outcome {
  const later = methodCalledOn(node, THEN);
  if (later) return { next: [{ kind: 'chain', node: later }] };
  const { parent } = outermost(node);
  if (ts.isAwaitExpression(parent)) return { next: [{ kind: 'await', node }] };
  const owner = ownerOf(node);
  if (isReturned(node) && !isLoopBody(owner)) {
    return { next: [{ kind: 'await', node, promised: true }] };
  }
  if (!isDiscarded(node) && !isReturned(node)) return blocked('unawaited-promise', node);

  const statement = ts.findAncestor(node, ts.isStatement)!;
  const wait = startsAtHarness(project, node) ? nextWaitAfter(project, statement) : undefined;
  if (wait && isDiscarded(node)) {
    if (wait.pos === statement.end) {
      return { next: [{ kind: 'await', node }] };
    }
    return {
      edit: (rewrite) => awaitBefore(rewrite, node, wait),
      next: [{ kind: 'async', node: owner }],
    };
  }
  const isLast = isDiscarded(node) && endsFunction(statement);
  if (isLast && (endsWithTest(project, owner) || isMethodCall(startOfChain(node), 'whenStable'))) {
    return { next: [{ kind: 'await', node }] };
  }
  let test = owner;
  while (isLoopBody(test)) test = ownerOf(test);
  const body = isFunction(test) && ts.isBlock(test.body) ? test.body : undefined;
  if (!body || !endsWithTest(project, test) || findAll(test, ts.isReturnStatement, true).length) {
    return blocked('unawaited-promise', node);
  }
  return {
    edit: (rewrite) => awaitAtEnd(rewrite, node, body),
    next: [{ kind: 'async', node: test }],
  };
}

/** The promise that a `.then` chain starts from. */
export function startOfChain(node: TS.Node): TS.Node {
  return isMethodCall(node, THEN) ? startOfChain(unwrap(node.expression.expression)) : node;
}

/** Whether a `.then` chain starts from a call of a CDK harness. */
export function startsAtHarness(project: Project, chain: TS.Node): boolean {
  const start = startOfChain(chain);
  return ts.isCallExpression(start) && isHarnessCall(project, start);
}

function nextWaitAfter(project: Project, statement: TS.Node): TS.Node | undefined {
  const findWait = lastCallFinder(project, (call) => isWait(project, call));
  return siblingsOf(statement)?.find((each) => each.pos >= statement.end && findWait(each));
}

function awaitBefore(rewrite: Rewrite, chain: TS.Node, wait: TS.Node): void {
  const file = rewrite.at(chain);
  const name = file.localName(wait.parent, 'pending');
  file.wrap(chain, `const ${name} = `, '', LAYER.holder);
  file.insertStatement(wait, `await ${name}`);
  rewrite.counts.awaitsAdded++;
}

function isLoopBody(fn: TS.Node): boolean {
  const call = callTaking(fn);
  return !!call && isMethodCall(call, 'forEach');
}

/** Whether nothing of the test runs after a function ends, which a promise could be waiting for. */
function endsWithTest(project: Project, fn: TS.Node): boolean {
  const { call, role, wrapper } = registrationOf(project, fn);
  return !!wrapper || (!!role && role !== 'suite') || (!!call && isMethodCall(call, THEN));
}

function endsFunction(statement: TS.Node): boolean {
  const { parent } = statement;
  if (ts.isIfStatement(parent)) return endsFunction(parent);
  return (
    ts.isBlock(parent) &&
    parent.statements.at(-1) === statement &&
    (isFunction(parent.parent) || endsFunction(parent))
  );
}

function awaitAtEnd(rewrite: Rewrite, chain: TS.Node, body: TS.Block): void {
  const file = rewrite.at(chain);
  const last = body.statements.at(-1)!;
  const name = file.localName(body, 'pending');
  if (chain.parent.parent === body && ts.isExpressionStatement(chain.parent)) {
    file.wrap(chain, `const ${name} = `, '', LAYER.holder);
    file.appendStatement(last, `await ${name}`);
  } else {
    file.insertStatement(body.statements[0]!, `const ${name}: PromiseLike<unknown>[] = []`);
    file.wrap(chain, `${name}.push(`, ')', LAYER.holder);
    file.appendStatement(last, `await Promise.all(${name})`);
  }
  rewrite.counts.awaitsAdded++;
}
