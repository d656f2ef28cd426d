import type TS from 'typescript';
import { helperCalledBy } from '../analysis/calls';
import { isMethodCall, siblingsOf } from '../analysis/syntax';
import { ts } from '../project/compiler';
import type { Context } from './context';
import { hasOtherUse, type Render } from './renders';
import {
  callIn,
  isWaitStatement,
  isZeroTick,
  libraryCallName,
  statementOf,
} from '../analysis/statements';

/**
 * What a wait does, of which `settle` does the least. Each of this library's settles first and last.
 * `settled` is a step of its own that ends that way, and `native` is Angular's `whenStable()`.
 * `stable-in-case` is a `whenStable` that can go after a tick, since a run will show if it was needed.
 */
export type WaitKind =
  'settle' | 'tick-0' | 'tick' | 'flush' | 'stable' | 'stable-in-case' | 'native' | 'settled';

/** One of several waits in a row. */
export interface Wait {
  kind: WaitKind;
  isRemovable: boolean;
}

function covers(one: WaitKind, other: WaitKind, isAfter: boolean): boolean {
  if (other === 'settle') return one === 'settled' ? !isAfter : one !== 'native' || isAfter;
  if (other === 'tick-0') return one === 'tick-0' || one === 'tick';
  if (other === 'stable-in-case')
    return one === 'stable' || one === other || (one === 'tick' && !isAfter);
  return other === 'stable' && one === 'stable';
}

/** The waits of a run whose work a neighbour does too. */
export function needlessWaits<T extends Wait>(run: readonly T[]): T[] {
  const kept = [...run];
  for (let index = 0; index < kept.length; index++) {
    const [before, { kind, isRemovable }, after] = [kept[index - 1], kept[index]!, kept[index + 1]];
    const isCovered =
      (before && covers(before.kind, kind, false)) || (after && covers(after.kind, kind, true));
    if (!isRemovable || !isCovered) continue;
    kept.splice(index, 1);
    // Its neighbours are now beside each other.
    index = Math.max(-1, index - 2);
  }
  return run.filter((wait) => !kept.includes(wait));
}

/**
 * The calls that need not be written, in the runs of waits around `renders` and `converted`.
 * @param converted This library's waits that may be rewritten.
 */
export function findNeedlessWaits(
  context: Context,
  renders: Render[],
  converted: Set<TS.Node>,
): Set<TS.Node> {
  const { project } = context.rewrite;
  const byCall = new Map<TS.Node, Render>(renders.map((render) => [render.call, render]));
  const waitOf = (statement: TS.Node): (Wait & { call: TS.Node }) | undefined => {
    const call = callIn(statement);
    if (!call) return undefined;
    const render = byCall.get(call);
    if (render) {
      const isPlain = !render.writes.length;
      return {
        call,
        kind: isPlain ? 'settle' : 'settled',
        isRemovable: isPlain && !render.needsFixture,
      };
    }
    const kind = ts.isAwaitExpression(call.parent) ? kindOf(context, call) : undefined;
    const isRepeated = libraryCallName(project, call) === 'whenStable';
    return (
      kind && {
        call,
        kind,
        isRemovable: converted.has(call) || (isRepeated && call.arguments.length < 2),
      }
    );
  };

  const needless = new Set<TS.Node>();
  const calls = [...byCall.keys(), ...converted];
  for (const siblings of new Set(
    calls.flatMap((call) => statementOf(call) ?? []).map(siblingsOf),
  )) {
    const runs: (Wait & { call: TS.Node })[][] = [[]];
    for (const wait of siblings!.map(waitOf)) {
      if (wait) runs.at(-1)!.push(wait);
      else runs.push([]);
    }
    for (const run of runs.filter((each) =>
      each.some(({ call }) => byCall.has(call) || converted.has(call)),
    )) {
      for (const { call } of needlessWaits(run)) needless.add(call);
    }
  }
  return needless;
}

function kindOf(
  { rewrite: { project }, code, verified }: Context,
  call: TS.CallExpression,
): WaitKind | undefined {
  const name = libraryCallName(project, call);
  if (name === 'settle' || name === 'flushMicrotasks') return 'settle';
  // `flush()` runs what `tick()` would, except for the intervals that RxJS uses as timers.
  const hasIntervals = (): boolean =>
    code.timersOf(call.getSourceFile()).some(({ isTimeout, delay }) => !isTimeout && !delay);
  if (name === 'flush' && verified && !hasIntervals()) return 'tick';
  if (name === 'flush' || (name === 'tick' && call.arguments.length > 1)) return 'flush';
  if (name === 'tick' || name === 'tickAsync') return isZeroTick(call) ? 'tick-0' : 'tick';
  if (name === 'whenStable') {
    const [fixture] = call.arguments;
    return verified && fixture && hasOtherUse(project, fixture) ? 'stable-in-case' : 'stable';
  }
  if (isMethodCall(call, 'whenStable')) return 'native';
  const body = helperCalledBy(project, call)?.body;
  const last = body && ts.isBlock(body) ? body.statements.at(-1) : undefined;
  const endsInWait = isWaitStatement(project, last) && libraryCallName(project, callIn(last)!);
  return name === 'setInputs' || endsInWait ? 'settled' : undefined;
}
