import type TS from 'typescript';
import { ts } from '../project/compiler';
import type { Project } from './project';
import { isExport, isWait } from './apis';
import { helperCalledBy, lastCallFinder } from './calls';
import { findAll, isMethodCall } from './syntax';
import { isA, isAny, typeOf } from './type-facts';

const CORE = '@angular/core';

function givesInjectionContext(project: Project, call: TS.CallExpression): boolean {
  return (
    isMethodCall(call, /^runIn(Injection)?Context$/) ||
    isExport(project, call.expression, CORE, 'runInInjectionContext')
  );
}

/** Whether a call runs its callback at once and returns the result. */
export function runsAtOnce(project: Project, call: TS.CallExpression): boolean {
  if (givesInjectionContext(project, call)) return true;
  if (isExport(project, call.expression, CORE, 'untracked')) return true;
  if (!isMethodCall(call, /^run(OutsideAngular|Guarded|Task)?$/)) return false;
  const zone = call.expression.expression;
  const type = typeOf(project, zone);
  return isAny(type) ? /zone!?$/i.test(zone.getText()) : isA(project, type, /^(Ng)?Zone$/);
}

/** The first code in a callback of `runInInjectionContext` that injects after the callback has waited. */
export function injectionAfterWait(
  project: Project,
  call: TS.CallExpression,
  callback: TS.Node,
): TS.Node | undefined {
  const fn = givesInjectionContext(project, call) && project.symbols.functionOf(callback);
  if (!fn) return undefined;
  const findWait = lastCallFinder(project, (each) => isWait(project, each));
  const waits = (each: TS.CallExpression): boolean => {
    const helper = helperCalledBy(project, each);
    return isWait(project, each) || !!(helper && findWait(helper));
  };
  const wait = findAll(fn, ts.isCallExpression).find(waits);
  const needsContext = (node: TS.Node): boolean =>
    ts.isCallExpression(node) &&
    isExport(project, node.expression, CORE, 'inject', 'effect', 'resource', 'afterNextRender');
  const injects = (node: TS.Node): boolean => {
    if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return false;
    const callee = ts.isNewExpression(node)
      ? project.symbols.declarationsOf(node.expression)[0]
      : project.symbols.functionOf(node.expression);
    return needsContext(node) || (!!callee && findAll(callee, needsContext, true).length > 0);
  };
  return wait && findAll(fn, injects, true).find(({ pos }) => pos >= wait.end);
}
