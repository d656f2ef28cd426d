import type TS from 'typescript';
import { runnerRole } from '../analysis/apis';
import { bodyOf, lastCallFinder } from '../analysis/calls';
import { callOf, contains, findAll, ownerOf, rootOf } from '../analysis/syntax';
import { probeCall } from '../marks';
import { ts } from '../project/compiler';
import type { Project } from '../analysis/project';
import { importHook, removeCode } from '../rewrites/imports';
import type { Spread } from '../spread/graph';
import type { Context } from './context';
import { callIn, libraryCallName } from '../analysis/statements';
import type { Unwrapping } from './wrappers';

/** Removes the wrappers, and writes the clocks and the closing waits that take their place. */
export function writeUnwrappings(
  context: Context,
  spread: Spread,
  unwrappings: Unwrapping[],
): void {
  const { rewrite } = context;
  const served = hoistClocks(context, unwrappings);
  for (const unwrapping of unwrappings) {
    const { wrapper, registration, fn } = unwrapping;
    const file = rewrite.at(wrapper);
    const argument = wrapper.arguments[0]!;
    file.replace(wrapper.getStart(), argument.getStart(), '');
    file.replace(argument.end, wrapper.end, '');
    file.released.add(rootOf(wrapper.expression));
    rewrite.counts.wrappersRemoved++;
    writeStartAndEnd(context, {
      ...unwrapping,
      needsClock: unwrapping.needsClock && !served.has(registration),
    });
    if (unwrapping.flushMark || unwrapping.settles) {
      spread.applyEach([{ node: fn, next: [{ kind: 'async', node: fn }] }]);
    }
  }
}

function writeStartAndEnd({ rewrite, marks }: Context, unwrapping: Unwrapping): void {
  const { fn, role, needsClock, flushMark, settles } = unwrapping;
  const { project } = rewrite;
  const file = rewrite.at(fn);
  const statements = ts.isBlock(fn.body) ? fn.body.statements : [fn.body];
  const last = statements.at(-1)!;
  // A mock clock drops its intervals by itself.
  const closing = callIn(last);
  if (closing && libraryCallName(project, closing) === 'discardPeriodicTasks')
    removeCode(file, last);
  const endsEarly = needsClock && role !== 'test';
  const clock = flushMark || endsEarly ? file.localName(fn.body, 'clock') : undefined;
  if (needsClock) {
    const install = `${clock ? `const ${clock} = ` : ''}${file.libraryName('mockClock')}()`;
    file.insertFirstStatement(fn.body, install);
  }
  const probe =
    flushMark && marks.isProbing
      ? `if (${clock}.pending().length) ${probeCall(flushMark, 'true')}; `
      : '';
  if (flushMark) file.appendStatement(last, `${probe}await ${clock}.flush()`);
  if (settles) file.appendStatement(last, `await ${file.libraryName('settle')}()`);
  if (endsEarly) file.appendStatement(last, `${clock}.restore()`);
}

/** Gives one clock to each outermost `describe` whose tests all need it. Returns those tests. */
function hoistClocks({ rewrite }: Context, unwrappings: Unwrapping[]): Set<TS.Node> {
  const { project } = rewrite;
  const wanting = new Set<TS.Node>(
    unwrappings
      .filter(({ role, needsClock, flushMark }) => role === 'test' && needsClock && !flushMark)
      .map(({ registration }) => registration),
  );
  const served = new Set<TS.Node>();
  for (const source of new Set([...wanting].map((test) => test.getSourceFile()))) {
    for (const suite of registrationsIn(project, source, 'suite')) {
      const tests = registrationsIn(project, suite, 'test');
      if (tests.length < 2 || tests.some((test) => !wanting.has(test) || served.has(test)))
        continue;
      const anchor = placeForHook(project, suite, tests[0]!);
      if (!anchor) continue;
      const file = rewrite.at(suite);
      const indent = file.newline + file.indentAt(anchor.getStart());
      const body = `${file.indentUnit()}${file.libraryName('mockClock')}()${file.semicolon}`;
      importHook(project, file, suite);
      file.insertParagraph(anchor, `beforeEach(() => {${indent}${body}${indent}})`);
      for (const test of tests) served.add(test);
    }
  }
  return served;
}

function registrationsIn(project: Project, scope: TS.Node, role: string): TS.CallExpression[] {
  return findAll(scope, ts.isCallExpression).filter(
    // In `it.each(rows)(…)`, only the outer call registers.
    (call) => !callOf(call) && runnerRole(project, call.expression) === role,
  );
}

/** The statement ahead of a suite's tests, if all their hooks come before it and so keep real time. */
function placeForHook(
  project: Project,
  suite: TS.CallExpression,
  first: TS.Node,
): TS.Node | undefined {
  const body = suite.arguments.map((argument) => bodyOf(project, argument)).find(Boolean)?.body;
  const anchor =
    body && ts.isBlock(body) ? body.statements.find((each) => contains(each, first)) : undefined;
  if (!anchor) return undefined;
  const declaresElsewhere = lastCallFinder(
    project,
    (call) => !contains(suite, call) && !!runnerRole(project, call.expression),
  );
  const hooks = registrationsIn(project, suite, 'before');
  const isAhead = hooks.every(
    (hook) => ownerOf(hook) === ownerOf(anchor) && hook.end <= anchor.pos,
  );
  return isAhead && !declaresElsewhere(body!) ? anchor : undefined;
}
