import type TS from 'typescript';
import { registersCode, runnerRole } from '../analysis/apis';
import { bodyOf } from '../analysis/calls';
import {
  callTaking,
  findAll,
  isFunction,
  ownerOf,
  siblingsOf,
  type FunctionNode,
} from '../analysis/syntax';
import { zonelessCodeFinder } from '../analysis/zoneless-code';
import { append } from '../memo';
import { ownViewFinder } from '../notify/first-render';
import { isNotification, notificationFor, ownViewNotificationFor } from '../notify/fixtures';
import { Flow, type FlowContext, type Notification, type Summary } from '../notify/flow';
import { StateChanges } from '../notify/state-changes';
import { ts } from '../project/compiler';
import type { Rewrite } from '../rewrites/rewrite';
import type { Spread } from '../spread/graph';

const UNKNOWN: Summary = {
  exposed: [],
  waits: false,
  createsFixture: false,
  rendersUnnamed: false,
  exit: 'as-entered',
};
/** Helpers are followed this many calls deep at once; each is also analysed by itself. */
const MAX_CALL_DEPTH = 25;

/** Tells Angular of the changes that tests make themselves, which zone.js did not need to be told. */
export function addNotifications(
  rewrite: Rewrite,
  spread: Spread,
  files: TS.SourceFile[],
  replaced: FlowContext['replaced'],
  onFile: () => void,
): void {
  const { project } = rewrite;
  const summaries = new Map<FunctionNode, Summary>();
  const isZoneless = zonelessCodeFinder(project);
  const needsOwnView = ownViewFinder(project);
  let depth = 0;
  const context: FlowContext = {
    project,
    replaced,
    changes: new StateChanges(project),
    notify(notification) {
      // A test that stays on zone.js stays as it is.
      if (spread.isOnZone(notification.anchor)) return;
      write(rewrite, notification, needsOwnView(notification));
    },
    summaryOf(fn) {
      if (!summaries.has(fn) && depth < MAX_CALL_DEPTH) {
        summaries.set(fn, UNKNOWN);
        depth++;
        const notify = isZoneless(fn) ? () => {} : context.notify;
        summaries.set(fn, new Flow({ ...context, notify }).summarise(fn));
        depth--;
      }
      return summaries.get(fn) ?? UNKNOWN;
    },
  };
  for (const source of files) {
    for (const fn of findAll(source, isFunction)) {
      // The callback of any other call is walked as a part of the function around it.
      const around = ts.findAncestor(fn.parent, (n) => isFunction(n) || registersCode(project, n));
      if (!callTaking(fn) || !around || !isFunction(around)) context.summaryOf(fn);
    }
    carryChangesFromHooks(context, source, isZoneless);
    onFile();
  }
}

/** A change that a `beforeEach` leaves behind is announced by the first hook or test that renders. */
function carryChangesFromHooks(
  context: FlowContext,
  source: TS.SourceFile,
  isZoneless: (node: TS.Node) => boolean,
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
    else if (!isZoneless(body)) tests.push([call, context.summaryOf(body)]);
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

function write(rewrite: Rewrite, { fixture, anchor }: Notification, marksOwnView: boolean): void {
  const file = rewrite.at(anchor);
  const name = withoutMarks(fixture.text);
  if (file.isRemoved(anchor) || followsNotification(anchor, name)) return;
  if (!file.isFirst(anchor, `notify ${name}`)) return;
  const code = marksOwnView
    ? ownViewNotificationFor(fixture, file.angularName('ChangeDetectorRef'))
    : notificationFor(fixture);
  file.insertStatement(anchor, code);
  rewrite.counts.notificationsAdded++;
}

function withoutMarks(code: string): string {
  return code.replace(/[!?]/g, '');
}

function followsNotification(anchor: TS.Node, fixture: string): boolean {
  const siblings = siblingsOf(anchor) ?? [];
  for (const statement of siblings.slice(0, siblings.indexOf(anchor)).reverse()) {
    const text = statement.getText();
    const notifies = ts.isExpressionStatement(statement) && isNotification(statement.expression);
    if (notifies && withoutMarks(text).startsWith(`${fixture}.`)) return true;
    if (!text.includes('.markForCheck()') && !/^expect\((?!.*(=>|await ))/s.test(text)) break;
  }
  return false;
}
