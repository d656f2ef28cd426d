import type TS from 'typescript';
import { isExpect, isWait, registersCode } from '../analysis/apis';
import { isHarnessCall } from '../analysis/harnesses';
import { runsAtOnce } from '../analysis/immediate-callbacks';
import { isNotification } from '../analysis/statements';
import {
  callTaking,
  isAssignment,
  isFunction,
  isInlineFunction,
  isMethodCall,
  outermost,
  ownerOf,
  unwrap,
  writeTarget,
  type FunctionNode,
} from '../analysis/syntax';
import { isFixture } from '../analysis/type-facts';
import { ts } from '../project/compiler';
import type { Project } from '../analysis/project';
import {
  atCallSite,
  fixtureRenderedBy,
  fixturesAround,
  rendersEverything,
  rendersWhenCreated,
  isVisibleAt,
  mayHoldFixture,
  type FixtureName,
} from './fixtures';
import { merge, strongest, type State } from './flow-state';
import type { StateChanges } from './state-changes';

/** A notification for `fixture`, to go before `anchor`. */
export interface Notification {
  fixture: FixtureName;
  anchor: TS.Node;
  /** The call that would show the change. */
  render: TS.Node;
}

/** What a function means to its callers. */
export interface Summary {
  /** What has to be notified if the caller has left a change unannounced. */
  exposed: Notification[];
  waits: boolean;
  createsFixture: boolean;
  /** It renders, as through a harness, and has no name for the fixture. */
  rendersUnnamed: boolean;
  exit: 'changed' | 'clean' | 'as-entered';
}

/** What a flow needs from the analysis as a whole. */
export interface FlowContext {
  project: Project;
  changes: StateChanges;
  summaryOf(fn: FunctionNode): Summary;
  notify(notification: Notification): void;
}

export const LOOPS = /^(forEach|map|flatMap|filter|some|every|find|findIndex|reduce)$/;

/**
 * Walks one function in the order in which it runs. A notification goes before the first wait or
 * render after a change, not before a later one: a render in between then uses it up, and a field
 * that the component changes silently in a timer is still found stale.
 */
export class Flow {
  private state: State = { change: 'caller', gaps: [] };
  private readonly exposed: Notification[] = [];
  private readonly waitingCalls = new Set<TS.Node>();
  private waits = false;
  private createsFixture = false;
  private rendersUnnamed = false;
  /** The function has left a callback that will change a component at some later time. */
  private changesLater = false;
  private laterDepth = 0;
  private isRepeating = false;

  constructor(private readonly context: FlowContext) {}

  summarise(fn: FunctionNode): Summary {
    this.visit(fn.body);
    const { change, gaps, fresh } = this.state;
    const isChanged = change === 'own' || gaps.some((gap) => gap.author === 'own' && !gap.isServed);
    return {
      exposed: this.exposed,
      waits: this.waits,
      createsFixture: this.createsFixture,
      rendersUnnamed: this.rendersUnnamed,
      exit: fresh ? 'clean' : isChanged ? 'changed' : change ? 'as-entered' : 'clean',
    };
  }

  private readonly visit = (node: TS.Node): void => {
    if (isFunction(node) || ts.isClassLike(node) || ts.isTypeNode(node)) return;
    if (registersCode(this.context.project, node)) return;
    if (ts.isIfStatement(node)) {
      this.visit(node.expression);
      this.either(node.thenStatement, node.elseStatement);
    } else if (ts.isCaseOrDefaultClause(node) || ts.isCatchClause(node)) {
      this.perhaps(() => ts.forEachChild(node, this.visit));
    } else if (ts.isIterationStatement(node, false)) {
      this.repeatedly(() => ts.forEachChild(node, this.visit));
    } else {
      ts.forEachChild(node, this.visit);
      if (ts.isCallExpression(node)) this.call(node);
      else if (ts.isAwaitExpression(node)) this.await(node);
      else if (writeTarget(node)) this.write(node);
    }
  };

  /** Awaiting a helper that waits is no second wait, or adding the `await` would move notifications. */
  private await(node: TS.AwaitExpression): void {
    if (!this.waitingCalls.has(unwrap(node.expression))) this.wait(node);
  }

  private write(node: TS.Node): void {
    const { project, changes } = this.context;
    // No notification may go before the point at which a fixture's variable gets its value.
    if (isAssignment(node) && mayHoldFixture(project, node.left)) this.forgetGaps();
    if (changes.isChange(node)) this.change(node);
  }

  private call(call: TS.CallExpression): void {
    const { project, changes } = this.context;
    const callee = call.expression;
    const fixture = fixtureRenderedBy(project, call);
    if (fixture && isMethodCall(call, 'setHostInput')) this.change(call);
    if (fixture) return this.render(call, fixture);
    if (isMethodCall(call, 'markForCheck')) {
      // One like ours is passed over, so that a second run finds the same places as the first.
      if (!isNotification(call)) this.state = { ...this.state, change: undefined, gaps: [] };
    } else if (isMethodCall(call, 'createComponent') && isFixture(project, call)) {
      const { parent } = outermost(call);
      const holder = ts.isVariableDeclaration(parent)
        ? parent.name
        : isAssignment(parent) && parent.left;
      this.createsFixture = true;
      this.forgetGaps();
      if (rendersWhenCreated(project, call)) this.state = { gaps: [] };
      else this.state.fresh = holder ? holder.getText() : 'a fixture with no name';
    } else if (rendersEverything(project, call)) {
      this.renderAll(call);
    } else if (isHarnessCall(project, call)) {
      this.renderAll(call);
      this.waitingCalls.add(call);
    } else if (isWait(project, call)) {
      this.wait(call);
    } else {
      this.callbacks(call);
      const helper = isExpect(call) ? undefined : project.symbols.functionOf(callee);
      if (helper && project.isTestCode(helper)) this.helper(call, helper);
      else if (changes.isChange(call) || this.isCallOfParameter(call)) this.change(call);
    }
  }

  /** A call that renders without naming a fixture. */
  private renderAll(call: TS.CallExpression): void {
    const { change, gaps } = this.state;
    if (change || gaps.some((gap) => !gap.isServed)) {
      const fixtures = fixturesAround(this.context.project, call);
      for (const each of fixtures) this.render(call, each);
      this.rendersUnnamed ||= !fixtures.length;
    }
    this.wait(call);
  }

  private isCallOfParameter({ expression }: TS.CallExpression): boolean {
    const declaration =
      ts.isIdentifier(expression) && this.context.project.symbols.localDeclarationOf(expression);
    return (
      !!declaration &&
      ts.isParameter(declaration) &&
      !/^(done|resolve|reject)$/.test(expression.getText())
    );
  }

  private callbacks(call: TS.CallExpression): void {
    for (const { body } of call.arguments.map(unwrap).filter(isInlineFunction)) {
      if (isMethodCall(call, LOOPS)) {
        this.repeatedly(() => this.visit(body));
      } else if (
        isExpect(call) ||
        isMethodCall(call, /^run/) ||
        runsAtOnce(this.context.project, call)
      ) {
        this.visit(body);
      } else {
        this.laterDepth++;
        this.perhaps(() => this.visit(body));
        this.laterDepth--;
      }
    }
  }

  private helper(call: TS.CallExpression, helper: FunctionNode): void {
    const { exposed, waits, createsFixture, rendersUnnamed, exit } = this.context.summaryOf(helper);
    if (rendersUnnamed && !createsFixture) this.renderAll(call);
    for (const notification of exposed) {
      const fixture = createsFixture
        ? undefined
        : atCallSite(this.context.project, notification.fixture, helper, call);
      this.render(call, fixture, notification);
    }
    if (waits) {
      this.wait(call);
      this.waitingCalls.add(call);
    }
    if (createsFixture) {
      this.createsFixture = true;
      this.forgetGaps();
    }
    if (exit === 'changed') this.change(call);
    else if (exit === 'clean' && !this.changesLater) this.state.change = undefined;
  }

  private change(node: TS.Node): void {
    if (this.laterDepth && this.context.changes.isOnComponent(node)) this.changesLater = true;
    this.state = {
      ...this.state,
      change: 'own',
      gaps: this.state.gaps.filter((gap) => !gap.isServed),
    };
  }

  private wait(node: TS.Node): void {
    const { change, gaps, fresh } = this.state;
    const gap = change ? [{ anchor: anchorOf(node), author: change, fresh }] : [];
    this.waits = true;
    this.state = { change: this.changesLater ? 'own' : undefined, gaps: [...gaps, ...gap] };
  }

  /** `inside` is the place in a helper that will do where the fixture has no name out here. */
  private render(node: TS.Node, fixture: FixtureName | undefined, inside?: Notification): void {
    const { project, notify } = this.context;
    const render = inside?.render ?? node;
    const here = fixture ? { fixture, anchor: anchorOf(node), render } : inside!;
    if (fixture?.isRestless && this.state.fresh !== fixture.text) notify(here);
    this.wait(node);
    for (const { anchor, author, fresh } of this.state.gaps) {
      if (fresh && fresh === here.fixture.text.replace(/[!?]$/, '')) continue;
      const notification =
        fixture && isVisibleAt(project, fixture, anchor) ? { fixture, anchor, render } : here;
      if (author === 'own') notify(notification);
      else if (!this.exposed.some((known) => isSame(known, notification)))
        this.exposed.push(notification);
    }
    this.state.gaps = this.state.gaps.map((gap) => ({ ...gap, isServed: true }));
  }

  /** Moves the notifications that are still missing to the next wait or render. */
  private forgetGaps(): void {
    const missing = this.state.gaps.filter((gap) => !gap.isServed).map((gap) => gap.author);
    this.state = { ...this.state, gaps: [], change: strongest(this.state.change, ...missing) };
  }

  private either(first: TS.Node, second: TS.Node | undefined): void {
    const before = { ...this.state };
    this.visit(first);
    const afterFirst = this.state;
    this.state = before;
    if (second) this.visit(second);
    this.state = merge(this.state, afterFirst);
  }

  private perhaps(run: () => void): void {
    const before = { ...this.state };
    run();
    this.state = merge(this.state, before);
  }

  private repeatedly(run: () => void): void {
    this.perhaps(() => {
      run();
      if (this.isRepeating || this.state.change !== 'own') return;
      // A change at the end of one round comes before the renders of the next.
      this.isRepeating = true;
      run();
      this.isRepeating = false;
    });
  }
}

function isSame(a: Notification, b: Notification): boolean {
  return a.anchor === b.anchor && a.render === b.render && a.fixture.text === b.fixture.text;
}

/** The statement, or the body of an arrow function, before which code can go to run before `node`. */
function anchorOf(node: TS.Node): TS.Node {
  const owner = ownerOf(node);
  if (ts.isArrowFunction(owner) && !ts.isBlock(owner.body)) {
    const taker = callTaking(owner);
    return taker && isExpect(taker) ? anchorOf(taker) : owner.body;
  }
  const statement = ts.findAncestor(node, ts.isStatement)!;
  return ts.isLabeledStatement(statement.parent) ? statement.parent : statement;
}
