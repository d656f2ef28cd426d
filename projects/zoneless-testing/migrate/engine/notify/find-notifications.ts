import type TS from 'typescript';
import { registersCode, runnerRole } from '../analysis/apis';
import { bodyOf } from '../analysis/calls';
import { callTaking, findAll, isFunction, ownerOf, type FunctionNode } from '../analysis/syntax';
import { append } from '../memo';
import { ts } from '../project/compiler';
import { Flow, type FlowContext, type Summary } from './flow';

const UNKNOWN: Summary = {
  exposed: [],
  waits: false,
  createsFixture: false,
  rendersUnnamed: false,
  exit: 'as-entered',
};
/** Helpers are followed this many calls deep at once; each is also analysed by itself. */
const MAX_CALL_DEPTH = 25;

/**
 * Makes the function that calls `notify` for each change that a file's tests make themselves and then
 * render. Code that `isExempt` picks asks for nothing.
 */
export function notificationFinder(
  given: Omit<FlowContext, 'summaryOf'>,
  isExempt: (node: TS.Node) => boolean,
): (source: TS.SourceFile) => void {
  const { project } = given;
  const summaries = new Map<FunctionNode, Summary>();
  let depth = 0;
  const context: FlowContext = {
    ...given,
    summaryOf(fn) {
      if (!summaries.has(fn) && depth < MAX_CALL_DEPTH) {
        summaries.set(fn, UNKNOWN);
        depth++;
        const notify = isExempt(fn) ? () => {} : context.notify;
        summaries.set(fn, new Flow({ ...context, notify }).summarise(fn));
        depth--;
      }
      return summaries.get(fn) ?? UNKNOWN;
    },
  };
  return (source) => {
    for (const fn of findAll(source, isFunction)) {
      // The callback of any other call is walked as a part of the function around it.
      const around = ts.findAncestor(fn.parent, (n) => isFunction(n) || registersCode(project, n));
      if (!callTaking(fn) || !around || !isFunction(around)) context.summaryOf(fn);
    }
    carryChangesFromHooks(context, source, isExempt);
  };
}

/** A change that a `beforeEach` leaves behind is announced by the first hook or test that renders. */
function carryChangesFromHooks(
  context: FlowContext,
  source: TS.SourceFile,
  isExempt: (node: TS.Node) => boolean,
): void {
  const { project } = context;
  const hooks = new Map<TS.Node, Summary[]>();
  const tests: [TS.Node, Summary][] = [];
  for (const call of project.symbols.callsIn(source)) {
    const role = runnerRole(project, call.expression);
    if (role !== 'before' && role !== 'test') continue;
    const body = call.arguments.map((argument) => bodyOf(project, argument)).find(Boolean);
    if (!body || !project.isTestCode(body)) continue;
    if (role === 'before') append(hooks, ownerOf(call), context.summaryOf(body));
    else if (!isExempt(body)) tests.push([call, context.summaryOf(body)]);
  }
  for (const [call, test] of tests) {
    const before: Summary[] = [];
    for (let scope = call; scope !== source;) {
      scope = ownerOf(scope);
      before.unshift(...(hooks.get(scope) ?? []));
    }
    let isChanged = false;
    for (const { exposed, exit, createsFixture } of [...before, test]) {
      if (isChanged) exposed.forEach(context.notify);
      const isOwed: boolean =
        isChanged && !exposed.length && !createsFixture && exit === 'as-entered';
      isChanged = exit === 'changed' || isOwed;
    }
  }
}
