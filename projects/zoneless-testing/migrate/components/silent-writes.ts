import type TS from 'typescript';
import {
  findAll,
  hasModifier,
  isAsync,
  isFunction,
  isMethodCall,
  methodCalledOn,
  outermost,
  unwrap,
  callOf,
  expressionOf,
  type FunctionNode,
} from '../engine/analysis/syntax';
import { ts } from '../engine/project/compiler';
import { turnsOf, type Cause, type Turn } from './callbacks';
import type { Effects } from './effects';
import type { Class, Members } from './members';
import type { Product } from './product';
import { BranchWalker, merge, NOTIFIED, type SilentWrite } from './turn-state';

/** What the code that is being walked has around it. */
interface Frame {
  self: Class;
  /** The functions that its parameters hold. */
  given: Map<TS.Node, Closure>;
  /** In a service's method, the call that led there from the class. */
  site?: TS.Node;
  /** In what a service does later, which is found when the service itself is walked. */
  isMuted?: boolean;
  /** Outside Angular's zone, where zone.js rendered nothing either. */
  isOutside?: boolean;
  /** In a callback of something unknown, which may run it at any time. */
  isForeign?: boolean;
  /** In an async function whose caller goes on at its first `await`. */
  leavesAtAwait?: boolean;
}

interface Closure {
  fn: FunctionNode;
  frame: Frame;
}

const LOOPS = /^(forEach|map|flatMap|filter|some|every|find|findIndex|reduce|sort)$/;
/** Methods are followed this many calls deep. */
const MAX_CALL_DEPTH = 8;
/** A turn follows one method this often. The ways to reach it can multiply with each call in between. */
const MAX_RUNS = 50;

/** Walks a class's code in running order, and collects the writes that no render follows. */
export class SilentWrites extends BranchWalker {
  private readonly found = new Set<SilentWrite>();
  private readonly running: FunctionNode[] = [];
  /** Callbacks that have been walked as a part of their call. */
  private readonly placed = new Set<TS.Node>();
  private runs = new Map<FunctionNode, number>();
  private frame: Frame;

  constructor(
    private readonly product: Product,
    private readonly members: Members,
    private readonly effects: Effects,
    private readonly owner: Class,
  ) {
    super();
    this.frame = { self: owner, given: new Map() };
  }

  find(): SilentWrite[] {
    const { frame } = this;
    for (const member of this.members
      .lineageOf(this.owner)
      .flatMap(({ members }) => [...members])) {
      if (hasModifier(member, ts.SyntaxKind.StaticKeyword) || !this.isEntry(member)) continue;
      this.turn(undefined, () => {
        if (isFunction(member)) this.run({ fn: member, frame });
        else if (ts.isPropertyDeclaration(member)) this.visit(member.initializer);
      });
    }
    return [...this.found];
  }

  /** Whether a member can run other than as a part of code that is walked anyway. */
  private isEntry(member: TS.ClassElement): boolean {
    if (!ts.isMethodDeclaration(member)) return true;
    const { symbols } = this.product;
    const name = member.name.getText();
    if (!this.members.declarationsOf(this.owner, name).includes(member)) {
      // It is overridden.
      return this.members
        .lineageOf(this.owner)
        .some((each) => each.getText().includes(`super.${name}(`));
    }
    const isPrivate = name.startsWith('#') || hasModifier(member, ts.SyntaxKind.PrivateKeyword);
    const calls =
      isPrivate && waitsByItself(member)
        ? symbols.usesOf(member).map(expressionOf).map(callOf)
        : [];
    return !calls.length || !calls.every((call) => call && isAwaited(call));
  }

  protected evaluate(node: TS.Node): void {
    if (isFunction(node)) {
      if (this.placed.has(node)) return;
      const frame = { ...this.frame, isForeign: true, leavesAtAwait: false };
      return this.turn(undefined, () => this.run({ fn: node, frame }));
    }
    const method = ts.isCallExpression(node) ? this.closureOf(node.expression) : undefined;
    const turns = method ? undefined : turnsOf(this.product, node);
    for (const turn of turns ?? []) this.later(turn);
    if (ts.isCallExpression(node) && !method && this.runsAtOnce(node)) return;
    if (ts.isForOfStatement(node) && node.awaitModifier) this.await(node);
    ts.forEachChild(node, this.visit);
    if (ts.isAwaitExpression(node)) {
      if (!this.placed.has(unwrap(node.expression))) this.await(node);
    } else if (method) {
      this.call(node as TS.CallExpression, method);
    } else if (this.state.cause) {
      this.change(node);
    }
  }

  private change(node: TS.Node): void {
    const { self, site, isMuted, isOutside } = this.frame;
    const render = ts.isCallExpression(node) && this.effects.renderOf(node, self);
    if (render) this.state = render === 'now' ? { ...this.state, unannounced: [] } : NOTIFIED;
    for (const slot of render ? [] : this.effects.changedBy(node, self)) {
      const { cause, unannounced } = this.state;
      const setter = this.members.accessorOf(slot, 'set');
      if (setter) this.run({ fn: setter, frame: this.frameOf(slot.owner, node) });
      else if (cause && !isMuted && !isOutside) {
        this.state = {
          cause,
          unannounced: [...unannounced, { slot, node: site ?? node, origin: node, cause }],
        };
      }
    }
  }

  private call(call: TS.CallExpression, { fn, frame }: Closure): void {
    const given = new Map(frame.given);
    call.arguments.forEach((argument, index) => {
      const [parameter, closure] = [fn.parameters[index], this.closureOf(argument)];
      if (parameter && closure) given.set(parameter, closure);
    });
    const continues =
      isAwaited(call) && waitsByItself(fn) && !frame.site && !this.frame.leavesAtAwait;
    if (continues) this.placed.add(call);
    if (!continues && !this.state.cause && given.size === frame.given.size) return;
    const { isOutside } = this.frame;
    this.run({ fn, frame: { ...frame, given, isOutside, leavesAtAwait: !continues } });
  }

  /** Walks a call that runs its callback before it returns. False for any other call. */
  private runsAtOnce(call: TS.CallExpression): boolean {
    const isLoop = isMethodCall(call, LOOPS);
    const isZone = this.effects.isZoneCall(call, /^run(Guarded|Task|OutsideAngular)?$/);
    const closure = (isLoop || isZone) && call.arguments[0] && this.closureOf(call.arguments[0]);
    if (!closure) return false;
    this.visit(call.expression);
    const before = this.state;
    const isOutside = isLoop ? this.frame.isOutside : isMethodCall(call, 'runOutsideAngular');
    const run = (): void =>
      this.run({ ...closure, frame: { ...closure.frame, isOutside, leavesAtAwait: false } });
    if (isZone && !isOutside && this.frame.isForeign && !before.cause) {
      this.turn({ kind: 'NgZone.run', node: call }, run);
    } else {
      run();
    }
    if (!isLoop) return true;
    this.state = merge(this.state, before);
    if (this.state.cause) this.change(call);
    return true;
  }

  private later({ cause, callbacks, source, isOutside: leavesZone }: Turn): void {
    const closures = callbacks.flatMap((callback) => this.closureOf(callback) ?? []);
    const isPiped = source && closures.length && this.effects.isPiped(source, this.frame.self);
    this.turn(isPiped ? undefined : cause, () => {
      for (const { fn, frame } of closures) {
        if (callbacks.some((callback) => unwrap(callback) === fn)) this.placed.add(fn);
        const isOutside = leavesZone || this.frame.isOutside;
        const isMuted = !!this.frame.site && !!frame.site;
        this.run({
          fn,
          frame: { ...frame, isMuted, isOutside, isForeign: false, leavesAtAwait: false },
        });
      }
    });
  }

  private await(node: TS.Node): void {
    // The rest is walked when the function is taken by itself.
    if (this.frame.leavesAtAwait) return this.exit();
    for (const write of this.state.unannounced) this.found.add(write);
    this.state = { cause: { kind: 'await', node }, unannounced: [] };
  }

  /** Walks some code as a turn of its own, and comes back to the present one. */
  private turn(cause: Cause | undefined, walk: () => void): void {
    const { state, runs } = this;
    this.runs = new Map();
    this.state = cause ? { cause, unannounced: [] } : NOTIFIED;
    walk();
    for (const write of this.state.unannounced) this.found.add(write);
    this.state = state;
    this.runs = runs;
  }

  private run({ fn, frame }: Closure): void {
    const runs = this.runs.get(fn) ?? 0;
    if (this.running.length > MAX_CALL_DEPTH || this.running.includes(fn) || runs > MAX_RUNS)
      return;
    this.runs.set(fn, runs + 1);
    const outer = this.frame;
    this.frame = frame;
    this.running.push(fn);
    this.visitBody(fn.body);
    this.running.pop();
    this.frame = outer;
  }

  /** The function that an expression gives, where it is written in the class or in one of its services. */
  private closureOf(expression: TS.Node): Closure | undefined {
    const { frame } = this;
    const { symbols } = this.product;
    const node = unwrap(expression);
    if (isFunction(node)) return { fn: node, frame };
    if (isMethodCall(node, 'bind')) return this.closureOf(node.expression.expression);
    const isInherited =
      ts.isPropertyAccessExpression(node) && node.expression.kind === ts.SyntaxKind.SuperKeyword;
    if (ts.isIdentifier(node) || isInherited) {
      const declaration = symbols.localDeclarationOf(node);
      if (!declaration || !ts.findAncestor(declaration, ts.isClassLike)) return undefined;
      const fn = symbols.functionOf(node);
      return fn ? { fn, frame } : frame.given.get(declaration);
    }
    const slot = ts.isPropertyAccessExpression(node) && this.members.slotOf(node, frame.self);
    const fn = slot && this.members.methodOf(slot);
    // A method that is handed over as it is loses its `this`.
    const isBound = fn && (ts.isArrowFunction(fn) || callOf(node) || methodCalledOn(node, 'bind'));
    return isBound ? { fn, frame: this.frameOf(slot.owner, callOf(node) ?? node) } : undefined;
  }

  private frameOf(self: Class, use: TS.Node): Frame {
    const site = this.frame.site ?? (self === this.owner ? undefined : use);
    return { ...this.frame, self, site, given: new Map() };
  }
}

function isAwaited(call: TS.Node): boolean {
  return ts.isAwaitExpression(outermost(call).parent);
}

/** Whether an async function ends in the turn after one of its own `await`s, and not with another's promise. */
function waitsByItself(fn: TS.Node): boolean {
  const returnsCall = (node: TS.Node): boolean =>
    ts.isReturnStatement(node) && !!node.expression && ts.isCallExpression(node.expression);
  return (
    isAsync(fn) &&
    findAll(fn, ts.isAwaitExpression, true).length > 0 &&
    !findAll(fn, returnsCall, true).length
  );
}
