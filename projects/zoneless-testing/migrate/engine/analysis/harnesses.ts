import type TS from 'typescript';
import type { Project } from './project';
import { isExport } from './apis';
import { isMethodCall } from './syntax';
import { isA, isThenable, typeOf } from './type-facts';

const HARNESS_TYPES = /^(ComponentHarness|HarnessLoader|HarnessEnvironment|TestElement)$/;

/** Whether a call is of a static method of the CDK's `TestbedHarnessEnvironment`. */
export function startsHarnesses(project: Project, call: TS.Node): boolean {
  return (
    isMethodCall(call) &&
    isExport(
      project,
      call.expression.expression,
      '@angular/cdk/testing/testbed',
      'TestbedHarnessEnvironment',
    )
  );
}

/** Whether a call goes through a CDK harness, which renders the fixture and waits until it is stable. */
export function isHarnessCall(project: Project, call: TS.CallExpression): boolean {
  if (!project.hasHarnesses || !isMethodCall(call)) return false;
  const isOnHarness =
    startsHarnesses(project, call) ||
    isA(project, typeOf(project, call.expression.expression), HARNESS_TYPES);
  return isOnHarness && isThenable(typeOf(project, call));
}
