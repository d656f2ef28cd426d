// Each remedy does, in one test, something that zone.js did unasked. None touches an assertion, and
// none marks a view for a change that the component made.
import type TS from 'typescript';
import { isExpect } from '../engine/analysis/apis';
import {
  findAll,
  isAsync,
  isMethodCall,
  ownerOf,
  rootOf,
  siblingsOf,
  writeTarget,
  type MethodCall,
} from '../engine/analysis/syntax';
import { ts } from '../engine/project/compiler';
import { LAYER } from '../engine/rewrites/file-edits';
import { importedAs, stringLiteral, type SpecEdits } from './spec-edits';
import { functionOf, lineage, statementsOf, type Site } from './spec-file';

/** What is known of how a test went wrong. */
export interface Evidence {
  error: string;
  hasLostAssertions: boolean;
  /** The message of an error that fails it now, and that the first run only printed. */
  loggedBefore?: string;
  /** The message of an error that came after the test had ended. */
  leftBehind?: string;
}

/** A test that is being mended. */
interface Patient extends Evidence {
  site: Site;
  fn: TS.ArrowFunction | TS.FunctionExpression;
  /** The statements that the test runs itself, nested blocks included. */
  statements: TS.Node[];
  edits: SpecEdits;
}

interface Remedy {
  /** What the report says was done. */
  summary: string;
  /** Whether it adds an `await`. */
  waits?: boolean;
  /** Makes its edits, and tells whether there were any. */
  apply(patient: Patient): boolean;
}

const EVENT = /^(click|focus|blur|submit|triggerEventHandler|(dispatch|trigger|fire)\w*)$/;
const FLUSH_LIMIT = 1000;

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

function atStart({ site, edits }: Patient, code: () => string): boolean {
  const [first] = statementsOf(site);
  if (first) edits.insertStatement(first, code());
  return !!first;
}

function settleAfter({ edits }: Patient, statements: TS.Node[]): boolean {
  const followed = statements.filter(nextAfter);
  for (const statement of followed)
    edits.appendStatement(statement, `await ${edits.use('settle')}()`);
  return followed.length > 0;
}

/** The fixture whose component a statement writes to, by `fixture.componentInstance` or a variable for that. */
function fixtureWrittenBy({ site }: Patient, statement: TS.Node): string | undefined {
  const target = ts.isExpressionStatement(statement) && writeTarget(statement.expression);
  if (!target || !ts.isPropertyAccessExpression(target)) return undefined;
  const direct = /^(\w+)\.componentInstance\./.exec(target.getText())?.[1];
  const variable = rootOf(target).getText();
  if (direct || !/^\w+$/.test(variable)) return direct;
  const assignment = new RegExp(
    `\\b${variable}\\s*=\\s*(\\w+)(\\.debugElement)?\\.componentInstance\\b(?![.[])`,
  );
  return lineage(site)
    .map(({ node }) => assignment.exec(node.getText())?.[1])
    .find(Boolean);
}

/** There are no types here, so a fixture is known by how the file makes or declares it. */
function isFixtureName({ site }: Patient, name: string | undefined): name is string {
  if (!name || !/^\w+$/.test(name)) return false;
  const origin = new RegExp(
    `\\b${name}\\s*(:\\s*ComponentFixture\\b|=\\s*[\\w.]*create\\w*Component\\b)`,
  );
  return origin.test(site.spec.file.text);
}

/** The remedies by name. */
export const REMEDIES = {
  'nested-render': {
    summary: 'detectChanges() during a render now goes through the ChangeDetectorRef',
    apply(patient): boolean {
      const { error, fn, edits } = patient;
      const calls = findAll(
        fn,
        (node) => /NG0101/.test(error) && isMethodCall(node, 'detectChanges'),
      )
        .map((call) => (call as MethodCall).expression.expression)
        .filter((fixture) => ownerOf(fixture) !== fn && isFixtureName(patient, fixture.getText()));
      for (const fixture of calls) edits.insert(fixture.end, '.changeDetectorRef');
      return calls.length > 0;
    },
  },
  'flush-limit': {
    summary: 'flush() may run more timers, since some escaped the fakeAsync of zone.js',
    apply({ error, fn, edits }): boolean {
      const flush = /flush.*limit/i.test(error) && importedAs(edits.source, 'flush');
      const calls = callsIn(fn).filter(
        (call) => call.expression.getText() === flush && !call.arguments.length,
      );
      for (const call of calls) edits.insert(call.end - 1, String(FLUSH_LIMIT));
      return calls.length > 0;
    },
  },
  'allow-error': {
    summary: 'allowError() for an error that zone.js only logged or swallowed',
    apply(patient): boolean {
      const { edits, loggedBefore } = patient;
      return (
        !!loggedBefore &&
        atStart(
          patient,
          () => `${edits.use('allowError')}(${stringLiteral(loggedBefore, edits.quote)})`,
        )
      );
    },
  },
  'track-timers': {
    summary: 'trackTimers(), so that a wait covers timers',
    apply(patient): boolean {
      const { site, fn, edits } = patient;
      const isOfUse =
        /await |whenStable/.test(fn.getText()) &&
        !/fakeAsync|trackTimers/i.test(site.node.getText());
      return isOfUse && atStart(patient, () => `${edits.use('trackTimers')}()`);
    },
  },
  'settle-first': {
    summary: 'settle() first, to finish what the hooks started',
    waits: true,
    apply: (patient): boolean =>
      patient.edits.source.text.includes('beforeEach(') &&
      atStart(patient, () => `await ${patient.edits.use('settle')}()`),
  },
  'settle-after-event': {
    summary: 'settle() after an event',
    waits: true,
    apply: (patient): boolean =>
      settleAfter(
        patient,
        patient.statements.filter(
          (each) => isAction(each) && callsIn(each).some((call) => EVENT.test(nameOf(call))),
        ),
      ),
  },
  'settle-before-checks': {
    summary: 'settle() between an action and its checks',
    waits: true,
    apply: (patient): boolean =>
      settleAfter(
        patient,
        patient.statements.filter((each) => {
          const next = nextAfter(each);
          return isAction(each) && !!next && !isAction(next) && !awaits(next);
        }),
      ),
  },
  notify: {
    summary: "markForCheck() after the test's own write",
    apply(patient): boolean {
      const { statements, edits } = patient;
      // Right before a render, which uses the mark up before the component can change anything.
      const renders = (node?: TS.Node): boolean =>
        !!node &&
        (awaits(node) ||
          /^\w+\.(detectChanges|changeDetectorRef\.markForCheck)\(/.test(node.getText()));
      const writes = statements.filter(
        (each) =>
          isFixtureName(patient, fixtureWrittenBy(patient, each)) && renders(nextAfter(each)),
      );
      for (const write of writes) {
        const injector = `${fixtureWrittenBy(patient, write)}.componentRef.injector`;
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
} satisfies Record<string, Remedy>;

/** The name of a remedy. */
export type RemedyName = keyof typeof REMEDIES;

/** The remedies that are only tried for the very error that they cure. */
export const CURES: RemedyName[] = ['nested-render', 'flush-limit', 'allow-error'];

/** The remedies that mend one test together. */
export interface Mend {
  remedies: RemedyName[];
  evidence: Evidence;
}

/** Whether a test's function is awaited if it is made `async`, and is allowed to be. */
function canWait(site: Site, fn: Patient['fn']): boolean {
  if (isAsync(fn)) return true;
  const wrappers: string[] = [];
  for (let node = fn.parent; node !== site.node; node = node.parent) {
    if (ts.isCallExpression(node)) wrappers.push(node.expression.getText());
  }
  const known = [
    'inject',
    ...['fakeAsync', 'waitForAsync'].map((name) => importedAs(site.spec.source, name)),
  ];
  const takesDone = fn.parameters.length > 0 && !wrappers.includes('inject') && !site.isTable;
  return (
    !fn.type && !fn.asteriskToken && !takesDone && wrappers.every((name) => known.includes(name))
  );
}

/** Applies remedies to a test, and gives those that found something to do. */
export function applyMend(
  site: Site,
  { remedies, evidence }: Mend,
  edits: SpecEdits,
): RemedyName[] {
  const fn = functionOf(site.node);
  if (!fn) return [];
  const statements = findAll(fn, (node) => ts.isStatement(node) && !!siblingsOf(node), true);
  const waits = (name: RemedyName): boolean => 'waits' in REMEDIES[name];
  const applied = remedies
    .filter((name) => !waits(name) || canWait(site, fn))
    .filter((name) => REMEDIES[name].apply({ ...evidence, site, fn, statements, edits }));
  if (applied.some(waits) && !isAsync(fn)) edits.wrap(fn, 'async ', '', LAYER.keyword);
  return applied;
}
