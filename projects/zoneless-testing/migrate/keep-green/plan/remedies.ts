// Each remedy does, in one test, something that zone.js did unasked. None touches an assertion, and
// none marks a view for a change that the component made.
import type TS from 'typescript';
import { isExpect } from '../../engine/analysis/apis';
import {
  findAll,
  isMethodCall,
  ownerOf,
  siblingsOf,
  type MethodCall,
} from '../../engine/analysis/syntax';
import { ts } from '../../engine/project/compiler';
import type { Evidence, SpecLine } from '../decisions';
import { isMarkable } from '../specs/markers';
import { importedAs, stringLiteral, type SpecEdits } from '../specs/spec-edits';
import { findLine, lineAt, noteLine, statementsOf, type Site } from '../specs/spec-file';
import { fixtureBefore, fixtureWrittenBy, isFixtureName } from './fixtures';

/** A test that is being mended. */
export interface FailingTest extends Evidence {
  site: Site;
  fn: TS.ArrowFunction | TS.FunctionExpression;
  /** The statements that the test runs itself, nested blocks included. */
  statements: TS.Node[];
  /** Calls a function with the test's title, above the test. */
  above(name: string): void;
  edits: SpecEdits;
}

interface Remedy {
  /** What the report says was done. */
  summary: string;
  /** Whether it adds an `await`. */
  waits?: boolean;
  /** Makes its edits, and tells whether there were any. */
  apply(test: FailingTest): boolean;
}

const EVENT = /^(click|focus|blur|submit|triggerEventHandler|(dispatch|trigger|fire)\w*)$/;
const FLUSH_LIMIT = 1000;
/** The runners end a test after five seconds. */
const LONGER_WAIT_MS = 4000;

const callsIn = (node: TS.Node): TS.CallExpression[] => findAll(node, ts.isCallExpression, true);
const nameOf = ({ expression }: TS.CallExpression): string =>
  expression.getLastToken()?.getText() ?? expression.getText();
const awaits = (node: TS.Node): boolean => findAll(node, ts.isAwaitExpression, true).length > 0;
const nextAfter = (node: TS.Node): TS.Node | undefined =>
  siblingsOf(node)![siblingsOf(node)!.indexOf(node) + 1];

/** A statement that does something to the code under test, and does not wait for the outcome. */
function isAction(node: TS.Node): boolean {
  return ts.isExpressionStatement(node) && !awaits(node) && !callsIn(node).some(isExpect);
}

/** A test's calls of a function of the library, if that function reached its limit. */
function callsAtLimit(
  { limitsReached, fn, edits }: FailingTest,
  name: FailingTest['limitsReached'][number],
): TS.CallExpression[] {
  if (!limitsReached.includes(name)) return [];
  const local = importedAs(edits.source, name);
  return callsIn(fn).filter((call) => call.expression.getText() === local);
}

function atStart({ site, edits }: FailingTest, code: () => string): boolean {
  const [first] = statementsOf(site);
  if (first) edits.insertStatement(first, code());
  return !!first;
}

function settleAfter({ edits }: FailingTest, statements: TS.Node[]): boolean {
  const followed = statements.filter(nextAfter);
  for (const statement of followed)
    edits.appendStatement(statement, `await ${edits.use('settle')}()`);
  return followed.length > 0;
}

/** The innermost of a test's statements around a line. */
function statementAt(site: Site, statements: TS.Node[], noted: SpecLine): TS.Node | undefined {
  const line = findLine(site, noted) ?? 0;
  return statements.findLast(
    (each) => lineAt(site, each.getStart()) <= line && line <= lineAt(site, each.end),
  );
}

/** The `.then` chains with an assertion that a test starts and does not await. */
export function unawaitedChainsIn(site: Site): SpecLine[] {
  return findAll(site.node, ts.isExpressionStatement)
    .filter(
      ({ expression }) =>
        isMethodCall(expression, 'then') && findAll(expression, ts.isCallExpression).some(isExpect),
    )
    .flatMap((statement) => noteLine(site, lineAt(site, statement.getStart())) ?? []);
}

/** The remedies by name. */
export const REMEDIES = {
  'nested-render': {
    summary: 'detectChanges() during a render now goes through the ChangeDetectorRef',
    apply(test): boolean {
      const { error, fn, edits } = test;
      if (!/NG0101/.test(error)) return false;
      const calls = findAll(fn, (node) => isMethodCall(node, 'detectChanges'))
        .map((call) => (call as MethodCall).expression.expression)
        .filter(
          (fixture) => ownerOf(fixture) !== fn && isFixtureName(test.site, fixture.getText()),
        );
      for (const fixture of calls) edits.insert(fixture.end, '.changeDetectorRef');
      return calls.length > 0;
    },
  },
  'flush-limit': {
    summary: 'flush() may run more timers, since some escaped the fakeAsync of zone.js',
    apply(test): boolean {
      const calls = callsAtLimit(test, 'flush').filter((call) => !call.arguments.length);
      for (const call of calls) test.edits.insert(call.end - 1, String(FLUSH_LIMIT));
      return calls.length > 0;
    },
  },
  'longer-wait': {
    summary: 'whenStable() may take longer, since that of zone.js had no limit',
    apply(test): boolean {
      const calls = callsAtLimit(test, 'whenStable').filter((call) => call.arguments.length < 2);
      for (const {
        arguments: [fixture],
        end,
      } of calls)
        test.edits.insert(
          fixture?.end ?? end - 1,
          `${fixture ? '' : 'undefined'}, { timeout: ${LONGER_WAIT_MS} }`,
        );
      return calls.length > 0;
    },
  },
  'allow-error': {
    summary: 'allowError() for an error that zone.js only logged or swallowed',
    apply(test): boolean {
      const { edits, allowed } = test;
      const allow = (message: string): string =>
        `${edits.use('allowError')}(${stringLiteral(message, edits.quote)})`;
      return allowed.filter((message) => atStart(test, () => allow(message))).length > 0;
    },
  },
  'notify-stale': {
    summary: 'markForCheck() where the test had changed state and left a view stale',
    apply({ site, staleAt, statements, edits }): boolean {
      const soleFixture = fixtureBefore(site, edits);
      const marked = new Map(
        staleAt.map((line) => [statementAt(site, statements, line), line.isWrite]),
      );
      const done = [...marked].filter(([statement, isWrite]) => {
        if (!statement) return false;
        const named = isWrite
          ? fixtureWrittenBy(site, statement)
          : /^(\w+)\.detectChanges\(/.exec(statement.getText())?.[1];
        const fixture = isFixtureName(site, named) ? named : soleFixture(statement);
        const mark = `${fixture}.changeDetectorRef.markForCheck()`;
        if (fixture) edits[isWrite ? 'appendStatement' : 'insertStatement'](statement, mark);
        return fixture;
      });
      return done.length > 0;
    },
  },
  'defer-first-render': {
    summary: 'deferFirstRender() for a fixture that rendered before the test asked it to',
    apply({ site, rendersUnasked, edits, above }): boolean {
      if (!rendersUnasked || !isMarkable(site)) return false;
      above(edits.use('deferFirstRender'));
      return true;
    },
  },
  'track-timers': {
    summary: 'trackTimers(), so that a wait covers timers',
    apply(test): boolean {
      const { site, fn, edits } = test;
      const isOfUse =
        /await |whenStable/.test(fn.getText()) &&
        !/fakeAsync|trackTimers/i.test(site.node.getText());
      return isOfUse && atStart(test, () => `${edits.use('trackTimers')}()`);
    },
  },
  'settle-first': {
    summary: 'settle() first, to finish what the hooks started',
    waits: true,
    apply: (test): boolean =>
      test.edits.source.text.includes('beforeEach(') &&
      atStart(test, () => `await ${test.edits.use('settle')}()`),
  },
  'settle-after-event': {
    summary: 'settle() after an event',
    waits: true,
    apply: (test): boolean =>
      settleAfter(
        test,
        test.statements.filter(
          (each) => isAction(each) && callsIn(each).some((call) => EVENT.test(nameOf(call))),
        ),
      ),
  },
  'settle-before-checks': {
    summary: 'settle() between an action and its checks',
    waits: true,
    apply: (test): boolean =>
      settleAfter(
        test,
        test.statements.filter((each) => {
          const next = nextAfter(each);
          return isAction(each) && !!next && !isAction(next) && !awaits(next);
        }),
      ),
  },
  notify: {
    summary: "markForCheck() after the test's own write",
    apply(test): boolean {
      const { statements, edits } = test;
      // Right before a render, which uses the mark up before the component can change anything.
      const renders = (node?: TS.Node): boolean =>
        !!node &&
        (awaits(node) ||
          /^\w+\.(detectChanges|changeDetectorRef\.markForCheck)\(/.test(node.getText()));
      const writes = statements.filter(
        (each) =>
          isFixtureName(test.site, fixtureWrittenBy(test.site, each)) && renders(nextAfter(each)),
      );
      for (const write of writes) {
        const injector = `${fixtureWrittenBy(test.site, write)}.componentRef.injector`;
        edits.appendStatement(
          write,
          `${injector}.get(${edits.use('ChangeDetectorRef', '@angular/core')}).markForCheck()`,
        );
      }
      return writes.length > 0;
    },
  },
  'wait-at-end': {
    summary: 'whenStable() at the end, so that an assertion in a callback runs',
    waits: true,
    apply({ site, hasLostAssertions, edits }): boolean {
      const last = statementsOf(site).at(-1);
      if (!hasLostAssertions || !last || ts.isReturnStatement(last)) return false;
      edits.appendStatement(last, `await ${edits.use('whenStable')}()`);
      return true;
    },
  },
  'leave-unawaited': {
    summary:
      'A `.then` stays unawaited: an assertion in it never ran in time on zone.js, and fails once it does',
    apply({ site, unawaited = [], statements, edits }): boolean {
      const awaited = unawaited
        .flatMap((line) => statementAt(site, statements, line) ?? [])
        .flatMap((each) =>
          ts.isExpressionStatement(each) && ts.isAwaitExpression(each.expression)
            ? each.expression
            : [],
        );
      for (const each of awaited) edits.replace(each.getStart(), each.expression.getStart(), '');
      return awaited.length > 0;
    },
  },
} satisfies Record<string, Remedy>;

/** The name of a remedy. */
export type RemedyName = keyof typeof REMEDIES;

/** Whether a remedy adds an `await`. */
export function waits(name: RemedyName): boolean {
  return 'waits' in REMEDIES[name];
}
