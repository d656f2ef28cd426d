import type TS from 'typescript';
import { isWait, registrationOf, wrapperName } from '../analysis/apis';
import {
  isDiscarded,
  isFunction,
  isMethodCall,
  isReturned,
  outermost,
  ownerOf,
  unwrap,
  writeTarget,
  type MethodCall,
} from '../analysis/syntax';
import { firstRenderFinder } from '../notify/first-render';
import { ts } from '../project/compiler';
import type { Project } from '../analysis/project';
import { THEN } from '../spread/awaits';
import type { Seed, Spread } from '../spread/graph';
import type { Context } from './context';
import { inputWritesBefore, writeSetInputs, type InputWrite } from './input-writes';
import { assertsBeforePromise, isBesideWait, unannouncedRenders } from './kept-renders';
import { callIn, isRender } from '../analysis/statements';

/** A `detectChanges()` that becomes a wait. */
export interface Render {
  call: MethodCall;
  /** The writes that become one `setInputs` with it. */
  writes: InputWrite[];
  /** Whether the wait has to name the fixture. If not, another wait can stand in for it. */
  needsFixture: boolean;
}

const KEPT = {
  promise: [
    'The test looks at the state before a promise resolves, and settle() would resolve it.',
    'It works without zone.js. Leave it, or let the test decide when the promise resolves.',
  ],
  unverified: [
    'A promise callback may be queued here, and settle() would run it.',
    'It works without zone.js. With --verify and --keep-green, it is converted if the test keeps its result.',
  ],
  check: [
    'The test needs a check of a view that nothing has marked, and settle() would make none.',
    'It works without zone.js. Leave it.',
  ],
} as const;

/** Chooses the renders that become waits, and reports the others. It edits nothing. */
export function chooseRenders(context: Context, spread: Spread): Render[] {
  const { rewrite, limits, code, verified } = context;
  const { project } = rewrite;
  const isFirstRender = firstRenderFinder(project);
  const writesOf = (call: MethodCall): InputWrite[] => {
    const writes = inputWritesBefore(project, call);
    const last = writes.at(-1)?.statement;
    // A write to a fixture that has yet to render needs no notification, so it can stay as it is.
    const isPlain =
      last?.end === call.parent.pos && writes.every(({ statement }) => !callIn(statement));
    return isPlain && isFirstRender(call.parent) ? [] : writes;
  };
  const renders = project.files
    .flatMap((source) => project.symbols.callsIn(source))
    .filter((call): call is MethodCall => isRender(project, call))
    .filter(
      (call) => !call.arguments.length && !ts.isOptionalChain(call) && !limits.keepsRenders(call),
    )
    .filter((call) => isDiscarded(call) || isReturned(call) || ts.isAwaitExpression(call.parent))
    .map((call): Render => ({
      call,
      writes: writesOf(call),
      needsFixture:
        !context.setupAt(call).isZoneless ||
        !hasOtherUse(project, call.expression.expression, false),
    }));
  const seeds = new Map(renders.map((render) => [render, seedOf(render)]));
  const files = project.files.filter((source) => project.testsAngular(source));
  const unannounced = unannouncedRenders(context, renders.length ? files : []);

  const all = [...seeds.values()];
  const atCall = (test: (call: TS.Node) => boolean): Map<Seed, unknown> =>
    // A wrapper passes the promise on and adds no wait, and a second run would not meet it.
    spread.refusalsOf(
      all,
      ({ node }) => ts.isCallExpression(node) && !wrapperName(project, node) && test(node),
    );
  const blockers = spread.refusalsOf(
    all,
    (step) => !!step.isAwkward || (!!step.edit && isMethodCall(step.node, THEN)),
  );
  const limited = spread.refusalsOf(all, ({ node }) => limits.keepsRenders(node));
  const early = atCall((call) => assertsBeforePromise(project, call));
  const unknown = atCall(
    (call) =>
      !verified &&
      code.hasPromises(call.getSourceFile()) &&
      !isBesideWait(project, call) &&
      !endsTest(project, call),
  );

  return renders.filter((render) => {
    const { call: node, writes } = render;
    const seed = seeds.get(render)!;
    const blocker = blockers.get(seed);
    const isCheck = unannounced.has(node) && !writes.length;
    const why = isCheck ? 'check' : early.has(seed) ? 'promise' : unknown.has(seed) && 'unverified';
    const kind = 'detect-changes-kept';
    if (blocker) {
      rewrite.report('note', {
        kind,
        node,
        reason: 'This detectChanges() stays, since an await here could not be passed on at',
        cause: blocker.node,
        advice:
          'It works without zone.js. To use settle(), move it to where the test can await it.',
      });
    } else if (why && !limited.has(seed) && rewrite.at(node).isFirst(node.getSourceFile(), why)) {
      const [reason, advice] = KEPT[why];
      rewrite.report('note', {
        kind,
        node,
        reason: `This detectChanges() stays, as do any like it in this file. ${reason}`,
        advice,
      });
    }
    return !blocker && !why && !limited.has(seed);
  });
}

/** Rewrites renders as `await settle()`, or with the writes before them as `await setInputs(…)`. */
export function writeRenders({ rewrite }: Context, spread: Spread, renders: Render[]): void {
  const edit = ({ call, writes, needsFixture }: Render): void => {
    const file = rewrite.at(call);
    rewrite.counts[writes.length ? 'setInputsCalls' : 'settleCalls']++;
    if (writes.length) writeSetInputs(file, writes, call);
    else if (needsFixture) file.methodToFunction(call, 'settle');
    else file.replaceWithExport(call.expression, '', 'settle');
  };
  spread.applyEach(renders.map((render) => ({ ...seedOf(render), edit: () => edit(render) })));
}

function seedOf({ call, writes }: Render): Seed {
  return {
    node: call,
    next: [writes.length ? { kind: 'async', node: ownerOf(call) } : { kind: 'await', node: call }],
  };
}

/** Whether nothing of a test or a hook comes after a call. */
function endsTest(project: Project, call: TS.Node): boolean {
  const owner = ownerOf(call);
  if (!isFunction(owner) || !registrationOf(project, owner).role) return false;
  return (ts.isBlock(owner.body) ? callIn(owner.body.statements.at(-1)) : owner.body) === call;
}

/** Whether a fixture's variable is still read once its renders, and its waits, are gone, as `noUnusedLocals` asks. */
export function hasOtherUse(project: Project, name: TS.Node, withoutWaits = true): boolean {
  const { symbols } = project;
  const fixture = unwrap(name);
  const declaration = ts.isIdentifier(fixture) && symbols.localDeclarationOf(fixture);
  if (!declaration) return false;
  return symbols.localUsesOf(declaration).some((use) => {
    const { parent } = outermost(use);
    const isRendered =
      ts.isPropertyAccessExpression(parent) && parent.name.text === 'detectChanges';
    const isWaited = withoutWaits && ts.isCallExpression(parent) && isWait(project, parent);
    return !isRendered && !isWaited && writeTarget(parent) !== use;
  });
}
