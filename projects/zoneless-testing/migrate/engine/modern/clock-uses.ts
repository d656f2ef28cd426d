import type TS from 'typescript';
import { isExpect, LIBRARY, TICKS, usesOfExports, wrapperName } from '../analysis/apis';
import { callOf } from '../analysis/syntax';
import { reach } from '../memo';
import { ts } from '../project/compiler';
import { meetClock } from '../spread/clock';
import type { Context } from './context';

/** A use of one of the functions that work on a fake clock. */
export interface ClockUse {
  node: TS.Node;
  name: string;
  call: TS.CallExpression | undefined;
  /** The calls of `fakeAsync` and `waitForAsync` under which it may run. */
  wrappers: TS.Node[];
  /** It stays as it is: it may run for a test that keeps the minimal form, or where its error is caught. */
  isLimited: boolean;
}

const NAMES = [...TICKS, 'tickAsync', 'discardPeriodicTasks', 'trackTimers'];

/** Every such use in the specs and their helpers. */
export function findClockUses({ rewrite: { project }, limits }: Context): ClockUse[] {
  return project.files
    .flatMap((source) => usesOfExports(project, source, LIBRARY, NAMES))
    .map(({ node, name }) => ({ node, name, call: callOf(node) }))
    .filter(({ name, call }) => name !== 'trackTimers' || call?.arguments.length)
    .map((use) => {
      const callers = [
        ...reach([use.node], (node) =>
          (meetClock(project, { kind: 'clock', node }).next ?? []).map((need) => need.node),
        ),
      ];
      return {
        ...use,
        wrappers: callers.filter((node) => ts.isCallExpression(node) && wrapperName(project, node)),
        isLimited: callers.some((node) => limits.has(node) || isCaught(node)),
      };
    });
}

/** After a timer has thrown, `tick` still moves the clock to its end, and `tickAsync` does not. */
function isCaught(node: TS.Node): boolean {
  return !!ts.findAncestor(
    node,
    (part) => isExpect(part) || (ts.isTryStatement(part) && !!part.catchClause),
  );
}

/** The verb that does the same with or without `fakeAsync`, if a use has one. */
export function modernNameOf({ name, call, isLimited }: ClockUse): string | undefined {
  if (!call || isLimited) return undefined;
  if (name === 'tick' && call.arguments.length < 2) return 'tickAsync';
  return name === 'flushMicrotasks' ? 'settle' : undefined;
}
