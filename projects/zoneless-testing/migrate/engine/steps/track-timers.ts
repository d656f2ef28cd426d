import type TS from 'typescript';
import {
  functionReturnedByTest,
  LIBRARY,
  runnerRole,
  wrapperName,
  type ExportUse,
} from '../analysis/apis';
import { bodyOf, helperCalledBy, lastCallFinder } from '../analysis/calls';
import { isHarnessCall, startsHarnesses } from '../analysis/harnesses';
import { MARKERS } from '../analysis/held';
import { importedName, moduleOf } from '../analysis/symbols';
import {
  callOf,
  contains,
  findAll,
  isDiscarded,
  isMethodCall,
  type FunctionNode,
} from '../analysis/syntax';
import { isA, isFixture, typeOf } from '../analysis/type-facts';
import { ALREADY_ZONELESS } from '../analysis/zoneless-code';
import { ts } from '../project/compiler';
import { pathOf, type Project } from '../analysis/project';
import { importHook } from '../rewrites/imports';
import type { Rewrite } from '../rewrites/rewrite';
import type { Spread } from '../spread/graph';

/**
 * With zone.js, `whenStable()` and each harness call wait for timers too. Each outermost `describe`
 * or test that has such a wait asks for that, ahead of its hooks, whose timers counted as well.
 */
export function trackTimers(rewrite: Rewrite, files: TS.SourceFile[]): void {
  const { project } = rewrite;
  const findWait = lastCallFinder(
    project,
    (call) => waitsForStability(project, call) && !isInFakeAsync(project, call),
  );
  for (const source of files.filter((file) => mayWait(project, file) && !isMigrated(file))) {
    let outer: TS.Node | undefined;
    for (const call of project.symbols.callsIn(source)) {
      const role = runnerRole(project, call.expression);
      if ((role !== 'suite' && role !== 'test') || (outer && contains(outer, call))) continue;
      outer = call;
      const fn = call.arguments.map((argument) => bodyOf(project, argument)).find(Boolean);
      if (!fn || fn.getSourceFile() !== source || project.isHeld(fn) || !findWait(fn)) continue;
      const first = startOf(rewrite, fn, role);
      const file = rewrite.at(source);
      if (!first || !file.isFirst(first, 'trackTimers')) continue;
      const track = `${file.libraryName('trackTimers')}()`;
      if (role === 'suite') importHook(project, file, call);
      const code = role === 'suite' ? `beforeEach(() => ${track})` : track;
      if (role === 'suite' && file.followsEmptyLine(first)) file.insertParagraph(first, code);
      else file.insertStatement(first, code);
      rewrite.counts.timersTracked++;
    }
  }
}

/** Inside the `fakeAsync` of zone.js, each harness call ran the timers. A converted one asks for that. */
export function flushInHarnessCalls(
  rewrite: Rewrite,
  spread: Spread,
  converted: ExportUse[],
): void {
  const { project } = rewrite;
  const findHarness = lastCallFinder(project, (call) => isHarnessCall(project, call));
  for (const { node, name } of project.hasHarnesses ? converted : []) {
    const wrapper = name === 'fakeAsync' ? callOf(node) : undefined;
    const argument = wrapper && (functionReturnedByTest(project, wrapper) ?? wrapper.arguments[0]);
    const fn = argument && bodyOf(project, argument);
    if (!fn || !project.isTestCode(fn) || !findHarness(fn)) continue;
    const file = rewrite.at(fn);
    if (!file.isFirst(fn, 'flush')) continue;
    file.insertFirstStatement(fn.body, `${file.libraryName('trackTimers')}({ flush: true })`);
    rewrite.counts.timersTracked++;
    // zone.js finished a call that nothing awaited. Here its flush would overlap the test's next wait.
    spread.applyEach(
      findAll(fn, ts.isCallExpression)
        .filter((call) => isDiscarded(call) && isHarnessCall(project, call))
        .map((call) => ({ node: call, next: [{ kind: 'await', node: call }] })),
    );
  }
}

/** Whether code in a `describe` may declare a hook or a test. Mock data, as from `jest.fn()`, does not. */
function mayRegister(project: Project, statement: TS.Node): boolean {
  return findAll(statement, ts.isCallExpression, true).some(
    (call) =>
      ts.isExpressionStatement(statement) ||
      !isMethodCall(call) ||
      !!runnerRole(project, call.expression) ||
      !!helperCalledBy(project, call),
  );
}

/** The first code that has to come after the call. What is before it may yet be removed. */
function startOf(
  rewrite: Rewrite,
  { body }: FunctionNode,
  role: 'suite' | 'test',
): TS.Node | undefined {
  if (!ts.isBlock(body)) return body;
  return body.statements.find(
    (statement) =>
      !ts.isFunctionDeclaration(statement) &&
      !ts.isClassDeclaration(statement) &&
      !rewrite.at(statement).isRemoved(statement) &&
      (role === 'suite'
        ? mayRegister(rewrite.project, statement)
        : findAll(statement, ts.isCallExpression, true).length > 0),
  );
}

function isInFakeAsync(project: Project, node: TS.Node): boolean {
  return !!ts.findAncestor(
    node,
    (part) => ts.isCallExpression(part) && wrapperName(project, part) === 'fakeAsync',
  );
}

function waitsForStability(project: Project, call: TS.CallExpression): boolean {
  if (!isMethodCall(call, /^when(Stable|RenderingDone)$/)) return startsHarnesses(project, call);
  const object = call.expression.expression;
  return isFixture(project, object) || isA(project, typeOf(project, object), /^ApplicationRef$/);
}

function mayWait(project: Project, source: TS.SourceFile): boolean {
  return [...project.dependenciesOf(pathOf(source))].some((path) =>
    /when(Stable|RenderingDone)|TestbedHarness/.test(project.sources.read(path)?.text ?? ''),
  );
}

/** A file that uses this library was migrated before, or written for it, and is meant as it stands. */
function isMigrated(source: TS.SourceFile): boolean {
  return (
    ALREADY_ZONELESS.test(source.text) ||
    source.statements
      .filter((statement) => moduleOf(statement) === LIBRARY)
      .flatMap((statement) => findAll(statement, ts.isImportSpecifier))
      .some((specifier) => !MARKERS.includes(importedName(specifier)))
  );
}
