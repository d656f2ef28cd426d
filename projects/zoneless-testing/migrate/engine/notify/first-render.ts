import type TS from 'typescript';
import { isExport, LIBRARY, registrationOf, runnerRole } from '../analysis/apis';
import { lastCallFinder } from '../analysis/calls';
import { isHarnessCall } from '../analysis/harnesses';
import { contains, isFunction, isMethodCall, ownerOf } from '../analysis/syntax';
import { decoratorOf, propertyValue } from '../analysis/type-facts';
import { ts } from '../project/compiler';
import type { Project } from '../analysis/project';
import { fixtureRenderedBy, rendersEverything, rendersWhenCreated } from './fixtures';
import type { Notification } from './flow';

/**
 * Makes the function that tells whether a notification has to mark an OnPush component's own view.
 * With zone.js that view showed a plain write only at its first render, which a wait may now have
 * used up. Marking it later would show what the test never saw.
 */
export function ownViewFinder(project: Project): (notification: Notification) => boolean {
  const isFirstRender = firstRenderFinder(project);
  return ({ fixture: { component }, anchor }) =>
    !!component && isOnPush(project, component) && isFirstRender(anchor);
}

/** Makes the function that tells whether the code has not yet rendered its fixture at a statement. */
export function firstRenderFinder(project: Project): (anchor: TS.Node) => boolean {
  const creates = (call: TS.Node): boolean => isMethodCall(call, 'createComponent');
  const findLast = lastCallFinder(
    project,
    (call) =>
      creates(call) ||
      !!fixtureRenderedBy(project, call) ||
      isExport(project, call.expression, LIBRARY, 'settle') ||
      rendersEverything(project, call) ||
      isHarnessCall(project, call),
  );
  return (anchor) => {
    let last = findLast(ownerOf(anchor), anchor.pos);
    const fn = ts.findAncestor(anchor, isFunction);
    const { call, role } = fn ? registrationOf(project, fn) : {};
    if (call && role) for (const hook of hooksBefore(project, call, role)) last ??= findLast(hook);
    return !!last && creates(last) && !rendersWhenCreated(project, last);
  };
}

/** The `before` hooks that run ahead of a test or another hook, the last one first. */
function hooksBefore(project: Project, call: TS.CallExpression, role: string): TS.Node[] {
  return project.symbols
    .callsIn(call.getSourceFile())
    .filter((hook) => runnerRole(project, hook.expression) === 'before')
    .filter((hook) => contains(ownerOf(hook), call))
    .filter((hook) => role !== 'before' || ownerOf(hook) !== ownerOf(call) || hook.pos < call.pos)
    .sort((a, b) => ownerOf(b).pos - ownerOf(a).pos || b.pos - a.pos);
}

/** Whether a component is checked only when it is marked, which is the default from Angular 22. */
export function isOnPush(project: Project, component: TS.ClassLikeDeclaration): boolean {
  const metadata = decoratorOf(component, /^Component$/)?.arguments[0];
  const strategy = propertyValue(metadata, 'changeDetection');
  return strategy
    ? strategy.getText().endsWith('OnPush')
    : (project.angularVersionOf(component.getSourceFile()) ?? 0) >= 22;
}
