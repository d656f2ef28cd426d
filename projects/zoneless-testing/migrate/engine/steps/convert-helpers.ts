import type TS from 'typescript';
import {
  ANGULAR_TESTING,
  functionReturnedByTest,
  isExport,
  isTable,
  registrationOf,
  REPLACED_HELPERS,
  TICKS,
  usesOfExports,
  usesRunnerClock,
  WRAPPERS,
  type ExportUse,
} from '../analysis/apis';
import {
  callOf,
  callTaking,
  contains,
  findAll,
  isAsync,
  isDiscarded,
  isInlineFunction,
  isReturned,
  ownerOf,
} from '../analysis/syntax';
import { isSpectatorCall } from '../analysis/type-facts';
import { ts } from '../project/compiler';
import { pathOf, ZONE_HELPER_NAME, type Project } from '../analysis/project';
import type { Remark, Rewrite } from '../rewrites/rewrite';
import { meetClock } from '../spread/clock';
import type { Seed, Spread } from '../spread/graph';
import { blocked, label } from '../spread/needs';
import { reach } from '../memo';
import { spectatorTickSeed } from './spectator';
import { plainAsyncSeed } from './plain-async';

/** What became of the uses of zone.js's helpers in one file. */
export interface HelperUses {
  /** To be pointed at this library. */
  converted: ExportUse[];
  /** Left on zone.js. */
  kept: ExportUse[];
}

/** Converts `fakeAsync` and its family, and reports what has to stay. */
export function convertHelpers(rewrite: Rewrite, spread: Spread): Map<TS.SourceFile, HelperUses> {
  const { project } = rewrite;
  const result = new Map<TS.SourceFile, HelperUses>();
  const seeds: Seed[] = [];
  const uses: ExportUse[] = [];
  for (const source of project.files) {
    const own: HelperUses = { converted: [], kept: [] };
    result.set(source, own);
    for (const use of usesOfExports(project, source, ANGULAR_TESTING, REPLACED_HELPERS)) {
      uses.push(use);
      seeds.push(seedFor(project, use, () => own.converted.push(use)));
    }
    for (const call of project.symbols.callsIn(source)) {
      if (!isSpectatorCall(project, call, 'tick')) continue;
      uses.push({ node: call, name: 'spectator.tick' });
      seeds.push(spectatorTickSeed(call));
    }
  }
  spread.applyTogether([...seeds, ...foreignClockSeeds(project)]);

  const reported = new Set<Remark[]>();
  for (const use of uses) {
    const blockers = spread.blockersOf(use.node);
    if (!blockers) continue;
    result.get(use.node.getSourceFile())!.kept.push(use);
    if (blockers[0]!.kind === 'held') continue;
    if (!reported.has(blockers)) for (const blocker of blockers) rewrite.report('manual', blocker);
    reported.add(blockers);
    const call = WRAPPERS.includes(use.name) ? callOf(use.node) : undefined;
    if (call && !blockers.some(({ node }) => contains(call, node))) {
      rewrite.report('manual', {
        kind: 'shares-code',
        node: call,
        reason: `This ${use.name} stays on zone.js, since it runs, or shares a helper with, the code at`,
        cause: blockers[0]!.node,
        advice: 'Deal with the finding at that place, then run the migration again.',
      });
    }
  }
  return result;
}

function seedFor(project: Project, { node, name }: ExportUse, edit: () => void): Seed {
  if (TICKS.includes(name)) return { node, edit, next: [{ kind: 'value', node }] };
  if (!WRAPPERS.includes(name)) return { node, edit, next: [{ kind: 'clock', node }] };
  const call = callOf(node);
  if (!call) {
    return { node, ...blocked('untraceable-function', node, `What ${label(node)} wraps here`) };
  }
  const plain = name === 'waitForAsync' && plainAsyncSeed(project, call);
  if (plain) return { ...plain, node };
  const skipped = name === 'fakeAsync' && skippedHelperOf(project, node);
  const [body] = call.arguments;
  const done = doneOf(project, call);
  const usesDone = !!done && project.symbols.localUsesOf(done).length > 0;
  const returned = name === 'fakeAsync' && functionReturnedByTest(project, call);
  const runner = usesDone || returned ? project.runnerOf(call.getSourceFile()) : undefined;
  const isRefused = usesDone && runner === 'jest';
  const mayFailOnJest = returned && (runner ?? 'jest') === 'jest';
  return {
    node,
    next: [{ kind: 'value', node: call, promised: !!body && isAsync(body) }],
    ...(isRefused && blocked('done-callback', call)),
    ...(mayFailOnJest && blocked('returns-function', returned)),
    ...(skipped && blocked('skipped-helper', call, project.display(skipped))),
    edit: (rewrite) => {
      edit();
      rewrite.counts[name === 'fakeAsync' ? 'fakeAsync' : 'waitForAsync']++;
      if (done && !usesDone) dropParameter(rewrite, done);
      const unrun = neverInvoked(project, call, name);
      if (unrun) rewrite.report('note', { kind: 'never-invoked', ...unrun });
    },
  };
}

/** What to say of a wrapper whose assertions have never run, if it is one. */
function neverInvoked(
  project: Project,
  wrapper: TS.CallExpression,
  name: string,
): Omit<Remark, 'kind'> | undefined {
  if (isDiscarded(wrapper) || isReturnedByTest(project, wrapper)) {
    return {
      node: wrapper,
      reason: `The function that this ${name} returns is never called, so its assertions have never run.`,
      advice: `Pass it to the test itself, as in it('…', ${name}(…)), and see whether it passes.`,
    };
  }
  const returned = functionReturnedByTest(project, wrapper);
  return (
    returned && {
      node: returned,
      reason:
        'The test returns this function and nothing calls it, so its assertions have never run.',
      advice: "Make its statements the test's own, and see whether it passes.",
    }
  );
}

/** As in `it('…', () => fakeAsync(…))`. */
function isReturnedByTest(project: Project, wrapper: TS.CallExpression): boolean {
  return isReturned(wrapper) && registrationOf(project, ownerOf(wrapper)).role === 'test';
}

/** The one parameter of a wrapped test. Jest's types refuse it on an async function. */
function doneOf(project: Project, wrapper: TS.CallExpression): TS.ParameterDeclaration | undefined {
  const [fn] = wrapper.arguments;
  const { call, role } = registrationOf(project, wrapper);
  if (!fn || !isInlineFunction(fn) || !call || !role || isTable(call)) return undefined;
  // Inside `inject`, the parameter is a service.
  if (callTaking(wrapper) !== call) return undefined;
  const [done, ...others] = fn.parameters;
  const isNamed = done && ts.isIdentifier(done.name) && done.name.text !== 'this';
  return isNamed && !others.length ? done : undefined;
}

function dropParameter(rewrite: Rewrite, done: TS.ParameterDeclaration): void {
  const fn = done.parent;
  const isBare = fn.getSourceFile().text[fn.parameters.pos - 1] !== '(' || fn.pos === done.pos;
  const file = rewrite.at(fn);
  file.replace(done.getStart(), fn.parameters.end, isBare ? '()' : '');
  for (const name of done.type ? findAll(done.type, ts.isIdentifier) : []) file.released.add(name);
}

function skippedHelperOf(project: Project, node: TS.Node): string | undefined {
  const { refusals, read } = project.sources;
  if (!refusals.size) return undefined;
  const dependencies = project.dependenciesOf(pathOf(node));
  return [...refusals.keys()].find((path) => {
    const text = dependencies.has(path) ? (read(path)?.text ?? 'tick /testing') : '';
    return ZONE_HELPER_NAME.test(text) && text.includes('/testing');
  });
}

/** Code that relies on being inside zone.js's `fakeAsync` in ways that this library's does not have. */
function foreignClockSeeds(project: Project): Seed[] {
  return project.files.flatMap((source) => {
    const calls = project.symbols.callsIn(source).filter(usesRunnerClock);
    const seen = new Set<TS.Node>();
    return calls.flatMap((call) =>
      fakeAsyncsAround(project, call)
        .filter((wrapper) => !seen.has(wrapper) && seen.add(wrapper))
        .map((node): Seed => ({
          node,
          ...blocked('runner-clock', call, `\`${call.expression.getText()}\``),
        })),
    );
  });
}

/** The calls of Angular's `fakeAsync` whose functions run `node`, themselves or through helpers. */
function fakeAsyncsAround(project: Project, node: TS.Node): TS.Node[] {
  const callers = reach([node], (current) =>
    registrationOf(project, current).role && !registrationOf(project, current).wrapper
      ? []
      : (meetClock(project, { kind: 'clock', node: current }).next ?? []).map((need) => need.node),
  );
  return [...callers].filter(
    (caller) =>
      ts.isCallExpression(caller) &&
      isExport(project, caller.expression, ANGULAR_TESTING, 'fakeAsync'),
  );
}
