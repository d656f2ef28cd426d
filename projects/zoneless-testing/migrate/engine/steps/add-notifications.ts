import type TS from 'typescript';
import { CodeUnderTest } from '../analysis/code-under-test';
import { isRender, repeatsRender, statementOf } from '../analysis/statements';
import { ALREADY_ZONELESS, zonelessCodeFinder } from '../analysis/zoneless-code';
import { probeCall, type Marks } from '../marks';
import { notificationFinder } from '../notify/find-notifications';
import { ownViewFinder } from '../notify/first-render';
import {
  fixtureRenderedBy,
  isNotifiedAt,
  notificationFor,
  ownViewNotificationFor,
  plainName,
} from '../notify/fixtures';
import type { Notification } from '../notify/flow';
import { StateChanges } from '../notify/state-changes';
import type { Rewrite } from '../rewrites/rewrite';
import type { Spread } from '../spread/graph';

/**
 * Makes the function that tells Angular of the changes that a file's tests make themselves, which
 * zone.js did not need to be told.
 */
export function notificationAdder(
  rewrite: Rewrite,
  spread: Spread,
  marks: Marks,
  signalWrites: ReadonlySet<TS.Node>,
): (source: TS.SourceFile) => void {
  const { project } = rewrite;
  const needsOwnView = ownViewFinder(project);
  const isZoneless = zonelessCodeFinder(project);
  const notify = (notification: Notification): void => {
    const { anchor, fixture } = notification;
    // A test that stays on zone.js stays as it is.
    if (spread.isOnZone(anchor) || project.rendersLegacy(anchor)) return;
    const file = rewrite.at(anchor);
    const name = plainName(fixture.text);
    if (file.isRemoved(anchor) || isNotifiedAt(anchor, fixture)) return;
    const id = file.isFirst(anchor, `notify ${name}`) && marks.take(project, anchor, name);
    if (!id) return;
    const code = needsOwnView(notification)
      ? ownViewNotificationFor(fixture, file.angularName('ChangeDetectorRef'))
      : notificationFor(fixture);
    const probe = marks.isProbing ? `${probeCall(id, fixture.text.replace(/\?$/, ''))}; ` : '';
    file.insertStatement(anchor, probe + code);
    rewrite.counts.notificationsAdded++;
  };
  const isExempt = (node: TS.Node): boolean => isZoneless(node) || project.rendersLegacy(node);
  const changes = new StateChanges(project, signalWrites);
  const notifyChanges = notificationFinder({ project, changes, notify }, isExempt);
  const code = new CodeUnderTest(project);
  return (source) => {
    notifyChanges(source);
    if (!code.hasCheckHooks(source) || ALREADY_ZONELESS.test(source.text)) return;
    for (const call of project.symbols.callsIn(source)) {
      if (!isExempt(call) && !spread.isOnZone(call)) notifyRepeatedRender(rewrite, call);
    }
  };
}

/**
 * A second render with no change ran `ngDoCheck` and its kin again, which now takes a notification.
 * No view is stale there, so this is no mark that a run could prune.
 */
function notifyRepeatedRender(rewrite: Rewrite, call: TS.CallExpression): void {
  const { project } = rewrite;
  const anchor = isRender(project, call) && repeatsRender(project, call) && statementOf(call);
  const fixture = anchor && fixtureRenderedBy(project, call);
  if (!fixture || !rewrite.at(call).isFirst(anchor, `notify ${plainName(fixture.text)}`)) return;
  rewrite.at(call).insertStatement(anchor, notificationFor(fixture));
  rewrite.counts.notificationsAdded++;
}
