import type TS from 'typescript';
import {
  ANGULAR_TESTING,
  functionReturnedByTest,
  isExport,
  isTable,
  isWait,
  LIBRARY,
  runnerRole,
  scopeOf,
  usesOfExports,
  usesRunnerClock,
  WRAPPERS,
  type RunnerRole,
} from '../analysis/apis';
import { bodyOf, helperCalledBy } from '../analysis/calls';
import {
  callOf,
  callTaking,
  contains,
  findAll,
  hasComment,
  isAsync,
  isDiscarded,
  isInlineFunction,
  isMethodCall,
  ownerOf,
  unwrap,
  type FunctionNode,
} from '../analysis/syntax';
import { append, memo } from '../memo';
import { ts } from '../project/compiler';
import type { Project } from '../analysis/project';
import { parametersOf } from '../spread/values';
import { modernNameOf, type ClockUse } from './clock-uses';
import type { Context } from './context';
import {
  assertsLater,
  endsSettled,
  leavesPromises,
  mayLeaveTimers,
  waitsForTimers,
} from './leftover-work';
import { isZeroTick, libraryCallName } from '../analysis/statements';

/** A `fakeAsync` or `waitForAsync` that goes, and what its function needs in its place. */
export interface Unwrapping {
  wrapper: TS.CallExpression;
  /** The call of `it` or of a hook. */
  registration: TS.CallExpression;
  role: RunnerRole;
  fn: FunctionNode;
  needsClock: boolean;
  /** The id of the mark that runs the timers which are left at the end. */
  flushMark?: string;
  /** It ends by running the promise callbacks, as the wrapper did. */
  settles: boolean;
}

type Wrapped = Pick<Unwrapping, 'wrapper' | 'registration' | 'role' | 'fn'>;

const READS_TIME = /\bDate\b|performance\.now|\b(moment|dayjs)\(/;

/** Chooses the wrappers that tests and hooks can do without. It edits nothing. */
export function chooseUnwrappings(context: Context, uses: ClockUse[]): Unwrapping[] {
  const { project } = context.rewrite;
  const usesUnder = new Map<TS.Node, ClockUse[]>();
  for (const use of uses) for (const wrapper of use.wrappers) append(usesUnder, wrapper, use);
  const clocksIn = memo((source: TS.SourceFile) =>
    project.symbols
      .callsIn(source)
      .filter((call) => usesRunnerClock(call) || libraryCallName(project, call) === 'mockClock'),
  );
  return project.files
    .flatMap((source) => usesOfExports(project, source, LIBRARY, WRAPPERS))
    .flatMap(({ node, name }) => {
      const wrapped = readWrapper(project, callOf(node));
      if (!wrapped || context.limits.has(node) || !context.setupAt(node).hasEntryPoint) return [];
      const hasClock = clocksIn(node.getSourceFile()).some((call) =>
        contains(scopeOf(project, call), node),
      );
      const own = usesUnder.get(wrapped.wrapper) ?? [];
      if (name === 'waitForAsync') return withoutWaitForAsync(context, wrapped) ?? [];
      return (!hasClock && withoutFakeAsync(context, wrapped, own)) || [];
    });
}

function readWrapper(
  project: Project,
  wrapper: TS.CallExpression | undefined,
): Wrapped | undefined {
  const registration = wrapper && callTaking(wrapper);
  const role = registration && runnerRole(project, registration.expression);
  const [argument, options] = wrapper?.arguments ?? [];
  if (!wrapper || !registration || !role || !argument || options) return undefined;
  // It stays as it was written, for its author to mend.
  if (functionReturnedByTest(project, wrapper)) return undefined;
  const source = wrapper.getSourceFile();
  if (hasComment(source, wrapper.getStart(), argument.getStart())) return undefined;
  if (hasComment(source, argument.end, wrapper.end)) return undefined;
  const injects =
    ts.isCallExpression(argument) &&
    isExport(project, argument.expression, ANGULAR_TESTING, 'inject');
  const fn = injects ? argument.arguments[1] : argument;
  if (!fn || !isInlineFunction(fn)) return undefined;
  // The wrapper hid the parameter from the runner, which would take it for `done`.
  if (!injects && !isTable(registration) && parametersOf(fn).length) return undefined;
  return { wrapper, registration, role, fn };
}

/** Whether statements can go at the end of a function, and be sure to run. */
function canAppendTo(fn: FunctionNode): boolean {
  return (
    ts.isBlock(fn.body) &&
    fn.body.statements.length > 0 &&
    !findAll(fn, ts.isReturnStatement, true).length
  );
}

function withoutWaitForAsync(context: Context, wrapped: Wrapped): Unwrapping | undefined {
  const { project } = context.rewrite;
  const { fn } = wrapped;
  const hasChain = findAll(fn, ts.isCallExpression).some(
    (call) => isMethodCall(call, /^(then|whenStable|navigate\w*)$/) && isDiscarded(call),
  );
  const leavesTimers = !waitsForTimers(project, fn) && mayLeaveTimers(context, fn);
  if (hasChain || leavesTimers || (assertsLater(project, fn) && !endsSettled(project, fn)))
    return undefined;
  const settles = wrapped.role === 'before' && leavesPromises(context, fn);
  return settles && !canAppendTo(fn) ? undefined : { ...wrapped, needsClock: false, settles };
}

function withoutFakeAsync(
  context: Context,
  wrapped: Wrapped,
  uses: ClockUse[],
): Unwrapping | undefined {
  const { rewrite, marks, verified } = context;
  const { project } = rewrite;
  const { fn, role, registration } = wrapped;
  const isLate = assertsLater(project, fn) && !endsSettled(project, fn);
  const mayLeave = isLate || mayLeaveTimers(context, fn);
  // With real time, `tickAsync()` would not fire a timer that another one sets.
  const mayFireTimer =
    !verified || context.code.timersOf(fn.getSourceFile()).some(({ delay }) => !delay);
  const movesTime = (use: ClockUse): boolean => {
    const name = use.name === 'tickAsync' ? use.name : modernNameOf(use);
    return name === 'tickAsync' ? mayFireTimer || !use.call || !isZeroTick(use.call) : !name;
  };
  const usesClock = uses.some(movesTime) || READS_TIME.test(fn.getText());
  const mayNeedClock = usesClock || mayLeave;
  const settles = isLate || (role === 'before' && leavesPromises(context, fn));

  if (!verified && (mayLeave || (usesClock && awaitsOther(project, wrapped)))) return undefined;
  // The test's own clock is still installed in an `afterEach`.
  if (mayNeedClock && role === 'after') return undefined;
  if ((mayLeave || settles || (usesClock && role !== 'test')) && !canAppendTo(fn)) return undefined;
  const flushMark = mayLeave ? marks.take(project, registration, 'timers') : undefined;
  return {
    ...wrapped,
    needsClock: usesClock || !!flushMark,
    flushMark,
    settles: settles && !flushMark,
  };
}

/** Whether the test, or a hook after it, awaits something that may need a timer, and so would hang. */
function awaitsOther(project: Project, { fn, registration }: Wrapped): boolean {
  const isOther = ({ expression }: TS.AwaitExpression): boolean => {
    const call = unwrap(expression);
    return !ts.isCallExpression(call) || !(isWait(project, call) || helperCalledBy(project, call));
  };
  const laterHooks = project.symbols
    .callsIn(fn.getSourceFile())
    .filter((call) => runnerRole(project, call.expression) === 'after')
    .filter((call) => contains(ownerOf(call), registration))
    .flatMap(({ arguments: [hook] }) => (hook && bodyOf(project, hook)) ?? []);
  return (
    laterHooks.some((hook) => !isAsync(hook) && parametersOf(hook).length) ||
    [fn, ...laterHooks].some((each) => findAll(each, ts.isAwaitExpression).some(isOther))
  );
}
