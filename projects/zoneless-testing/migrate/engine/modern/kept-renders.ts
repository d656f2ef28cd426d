// Where `settle()` in place of `detectChanges()` would change what a test can catch.
import type TS from 'typescript';
import { asserts, registrationOf } from '../analysis/apis';
import { helperCalledBy } from '../analysis/calls';
import { findAll, isMethodCall, ownerOf } from '../analysis/syntax';
import { isA, typeOf } from '../analysis/type-facts';
import { notificationFinder } from '../notify/find-notifications';
import { firstRenderFinder, isOnPush } from '../notify/first-render';
import { isNotifiedAt } from '../notify/fixtures';
import { StateChanges } from '../notify/state-changes';
import { ts } from '../project/compiler';
import type { Project } from '../analysis/project';
import { PROMISE_STUB } from '../analysis/code-under-test';
import type { Context } from './context';
import {
  callIn,
  isAction,
  isRender,
  isWaitStatement,
  isZeroTick,
  libraryCallName,
  neighboursOf,
} from '../analysis/statements';

const VIEW_NAMES =
  /^(nativeElement|debugElement|query\w*|textContent|innerHTML|document|screen|toMatch\w*Snapshot|getHarness)$/;
const NOTIFIES = /\.markForCheck\(|ChangeDetectionStrategy\.OnPush/;
const VIEW_TYPES = /^(Node|NodeList|DebugNode|QueryList|ComponentHarness)$/;

/** Whether the promise callbacks run at this render anyway, with nothing to see in between. */
export function isBesideWait(project: Project, node: TS.Node): boolean {
  const { before, after } = neighboursOf(node);
  const isOther = (each: TS.Node): boolean => !isRender(project, callIn(each));
  const [previous, next] = [before.find(isOther), after.find(isOther)];
  return isWaitStatement(project, previous) || isWaitStatement(project, next);
}

/** Whether the test looks at a state that lasts only until a promise resolves. */
export function assertsBeforePromise(project: Project, render: TS.Node): boolean {
  if (isBesideWait(project, render)) return false;
  const { before, after } = neighboursOf(render);
  const end = after.findIndex(
    (each) =>
      isWaitStatement(project, each) || (ts.isExpressionStatement(each) && isAction(project, each)),
  );
  if (!(end < 0 ? after : after.slice(0, end)).some((each) => asserts(project, each))) return false;

  const start = before.findIndex((each) => isWaitStatement(project, each));
  const recent = start < 0 ? before : before.slice(0, start);
  if (recent.some((each) => PROMISE_STUB.test(each.getText()))) return true;
  const wait = isWaitStatement(project, after[end]) && callIn(after[end]);
  const name = wait ? libraryCallName(project, wait) : undefined;
  if (!wait || name === 'setInputs' || (name?.startsWith('tick') && !isZeroTick(wait)))
    return false;
  const rest = after.slice(end + 1);
  const next = rest.findIndex((each) => ts.isExpressionStatement(each) && isAction(project, each));
  return (next < 0 ? rest : rest.slice(0, next)).some((each) => asserts(project, each));
}

/** Leaves out the methods of a class that tells Angular of its changes, as it would of a wrong one. */
class UnannouncedChanges extends StateChanges {
  override isChange(node: TS.Node): boolean {
    const method = isMethodCall(node)
      ? this.project.symbols.functionOf(node.expression)
      : undefined;
    return super.isChange(node) && !(method && NOTIFIES.test(method.getSourceFile().text));
  }
}

/**
 * The renders after a change of the test's that has no notification, since the view came out the same.
 * A bug that changes the view makes `detectChanges()` throw there, while `settle()` would render nothing.
 */
export function unannouncedRenders(
  { rewrite: { project }, code }: Context,
  files: TS.SourceFile[],
): Set<TS.Node> {
  const renders = new Set<TS.Node>();
  const isFirstRender = firstRenderFinder(project);
  const find = notificationFinder(
    {
      project,
      changes: new UnannouncedChanges(project),
      notify({ anchor, fixture, render }) {
        if (isNotifiedAt(anchor, fixture) || isFirstRender(anchor)) return;
        // No render ever showed what an OnPush view was not told of.
        if (fixture.component && isOnPush(project, fixture.component)) return;
        const owner = ownerOf(render);
        const isSeen =
          registrationOf(project, owner).role !== 'test' ||
          code.hasCheckHooks(render.getSourceFile()) ||
          readsView(project, owner, render.end);
        if (isSeen) renders.add(render);
      },
    },
    () => false,
  );
  files.forEach(find);
  return renders;
}

function readsView(project: Project, code: TS.Node, from = 0, seen = new Set<TS.Node>()): boolean {
  if (seen.has(code)) return false;
  seen.add(code);
  const changes = new StateChanges(project);
  return findAll(code, (node) => node.pos >= from).some((node) => {
    if (ts.isCallExpression(node)) {
      const helper = helperCalledBy(project, node);
      return !!helper && readsView(project, helper, 0, seen);
    }
    return (
      ts.isIdentifier(node) &&
      (VIEW_NAMES.test(node.text) ||
        changes.isFromDom(node) ||
        isA(project, typeOf(project, node), VIEW_TYPES))
    );
  });
}
