import type TS from 'typescript';
import { ts } from '../project/compiler';
import type { Project } from './project';
import { isImportOrExport } from './symbols';
import {
  callTaking,
  expressionOf,
  findAll,
  isInlineFunction,
  isMethodCall,
  isReturned,
  ownerOf,
  receiverOf,
  rootOf,
  unwrap,
} from './syntax';

/** This library's module name. */
export const LIBRARY = 'zoneless-testing';
/** Where Angular keeps its zone.js helpers. */
export const ANGULAR_TESTING = '@angular/core/testing';

/** The zone.js helpers that become asynchronous. */
export const TICKS = ['tick', 'flush', 'flushMicrotasks'];
/** The zone.js helpers that wrap a test. */
export const WRAPPERS = ['fakeAsync', 'waitForAsync'];
/** The zone.js helpers that this library replaces. */
export const REPLACED_HELPERS = [...WRAPPERS, ...TICKS, 'discardPeriodicTasks'];
/** This library's functions that have to be awaited. */
export const LIBRARY_WAITS = [...TICKS, 'settle', 'tickAsync', 'whenStable', 'setInputs'];

/** A place where code names something that a package exports. */
export interface ExportUse {
  node: TS.Node;
  name: string;
}

/** The uses in a file of some of a package's exports, by whatever name or namespace. */
export function usesOfExports(
  { symbols }: Project,
  source: TS.SourceFile,
  module: string,
  names: string[],
): ExportUse[] {
  const aliases = new Set(names.flatMap((name) => symbols.aliasesOf(name)));
  return [...aliases]
    .flatMap((text) => symbols.namesIn(source, text))
    .filter((name) => !isImportOrExport(name))
    .map(expressionOf)
    .flatMap((node) => {
      const found = symbols.exportOf(node);
      return found?.module === module && names.includes(found.name)
        ? [{ node, name: found.name }]
        : [];
    })
    .sort((a, b) => a.node.pos - b.node.pos);
}

/** Whether an expression names one of a package's exports. */
export function isExport(
  { symbols }: Project,
  node: TS.Node,
  module: string,
  ...names: string[]
): boolean {
  const found = symbols.exportOf(node);
  return found?.module === module && names.includes(found.name);
}

/** Whether a call is a tick of zone.js, or one of this library's waits. */
export function isWait(project: Project, { expression }: TS.CallExpression): boolean {
  return (
    isExport(project, expression, ANGULAR_TESTING, ...TICKS) ||
    isExport(project, expression, LIBRARY, ...LIBRARY_WAITS)
  );
}

/** Which of `fakeAsync` and `waitForAsync` a call is, be it Angular's or this library's. */
export function wrapperName({ symbols }: Project, call: TS.CallExpression): string | undefined {
  const found = symbols.exportOf(call.expression);
  return found && [ANGULAR_TESTING, LIBRARY].includes(found.module) && WRAPPERS.includes(found.name)
    ? found.name
    : undefined;
}

/** Whether a call wraps a function in another that returns what the first returns. */
export function isTransparentWrapper(project: Project, call: TS.CallExpression): boolean {
  return (
    !!wrapperName(project, call) ||
    isExport(project, call.expression, ANGULAR_TESTING, 'inject', 'withModule') ||
    (isMethodCall(call, 'inject') && isExport(project, rootOf(call), ANGULAR_TESTING, 'withModule'))
  );
}

/** What a function that is handed to the runner is for. */
export type RunnerRole = 'test' | 'before' | 'after' | 'suite';

const RUNNER_ROLES: [RegExp, RunnerRole][] = [
  [/^[fx]?(it|test)$/, 'test'],
  [/^before(Each|All)$/, 'before'],
  [/^after(Each|All)$/, 'after'],
  [/^([fx]?describe|suite)$/, 'suite'],
];

/** Whether a callee is `it`, `beforeEach`, `describe.each(…)` or the like, and which. */
export function runnerRole(project: Project, callee: TS.Node, depth = 0): RunnerRole | undefined {
  const root = rootOf(callee);
  if (depth > 4) return undefined;
  if (ts.isTaggedTemplateExpression(root)) return runnerRole(project, root.tag, depth + 1);
  if (ts.isConditionalExpression(root)) return runnerRole(project, root.whenTrue, depth + 1);
  if (!ts.isIdentifier(root)) return undefined;
  const declaration = project.symbols.declarationsOf(root)[0];
  if (declaration && !declaration.getSourceFile().isDeclarationFile) {
    const value = ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
    return value && runnerRole(project, value, depth + 1);
  }
  const name = project.symbols.exportOf(root)?.name ?? root.text;
  return RUNNER_ROLES.find(([pattern]) => pattern.test(name))?.[1];
}

/** The test that a node is in; for one in a hook or a helper, the suite or the file around that. */
export function scopeOf(project: Project, node: TS.Node): TS.Node {
  const isScope = (part: TS.Node): boolean =>
    ts.isCallExpression(part) && /test|suite/.test(runnerRole(project, part.expression) ?? '');
  return ts.findAncestor(node, isScope) ?? node.getSourceFile();
}

/** Whether a call registers one test for each row, and so passes it arguments. */
export function isTable({ expression }: TS.CallExpression): boolean {
  return !ts.isIdentifier(expression) && /\.(each|for)\b/.test(expression.getText());
}

/** Whether a node is a call that keeps its functions for later: `it`, a hook, `fakeAsync`, `inject`. */
export function registersCode(project: Project, node: TS.Node): boolean {
  return (
    ts.isCallExpression(node) &&
    (!!runnerRole(project, node.expression) || isTransparentWrapper(project, node))
  );
}

/** How a function gets to the runner. */
export interface Registration {
  call?: TS.CallExpression;
  role?: RunnerRole;
  /** The `fakeAsync` or `waitForAsync` call around the function. */
  wrapper?: TS.CallExpression;
}

/** Follows a function outward, through `inject` and `fakeAsync`, to the call that takes it. */
export function registrationOf(project: Project, node: TS.Node): Registration {
  const call = callTaking(node);
  if (!call) return {};
  if (!isTransparentWrapper(project, call)) {
    return { call, role: runnerRole(project, call.expression) };
  }
  return { ...registrationOf(project, call), ...(wrapperName(project, call) && { wrapper: call }) };
}

/** The inner function of `it('…', fakeAsync(() => async () => …))`, which no runner calls. */
export function functionReturnedByTest(
  project: Project,
  wrapper: TS.CallExpression,
): TS.Node | undefined {
  const [fn] = wrapper.arguments;
  if (!fn || !isInlineFunction(fn) || registrationOf(project, wrapper).role !== 'test')
    return undefined;
  return findAll(fn, isInlineFunction).find((inner) => isReturned(inner) && ownerOf(inner) === fn);
}

/** Whether a call starts an assertion. */
export function isExpect(node: TS.Node): boolean {
  if (!ts.isCallExpression(node)) return false;
  const callee = isMethodCall(node, 'soft') ? node.expression.expression : node.expression;
  return ts.isIdentifier(callee) && /^expect(Async)?$/.test(callee.text);
}

/** Whether some code asserts, by itself or in the helpers that it calls. */
export function asserts(project: Project, node: TS.Node, seen = new Set<TS.Node>()): boolean {
  if (seen.has(node)) return false;
  seen.add(node);
  return [node, ...findAll(node, ts.isCallExpression)].some((part) => {
    if (isExpect(part)) return true;
    const helper = project.symbols.functionOf(ts.isCallExpression(part) ? part.expression : part);
    return !!helper && project.isTestCode(helper) && asserts(project, helper, seen);
  });
}

/** Whether a call installs, sets or moves the runner's own fake clock. */
export function usesRunnerClock(call: TS.CallExpression): boolean {
  if (!isMethodCall(call)) return false;
  const receiver = unwrap(call.expression.expression);
  if (isMethodCall(receiver, 'clock')) {
    return receiverOf(receiver.expression)?.getText() === 'jasmine';
  }
  return (
    ts.isIdentifier(receiver) &&
    /^(jest|vi|vitest)$/.test(receiver.text) &&
    /Timer|Ticks|SystemTime/.test(call.expression.name.text)
  );
}
