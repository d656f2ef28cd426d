import type TS from 'typescript';
import { findAll, isMethodCall } from '../engine/analysis/syntax';
import { ts } from '../engine/project/compiler';
import type { Cause } from './callbacks';
import type { Slot } from './members';

/** A change of state that Angular is not told of. */
export interface SilentWrite {
  slot: Slot;
  /** The write; or, for one that a service's method makes, the call of that method. */
  node: TS.Node;
  /** The write itself, wherever it is. */
  origin: TS.Node;
  cause: Cause;
}

/** What is known at one point of a turn. */
export interface State {
  /** Why Angular will not render after this turn. None, if it will. */
  cause?: Cause;
  unannounced: SilentWrite[];
}

/** Angular will render. It is also the state of code that is not reached. */
export const NOTIFIED: State = { unannounced: [] };

/** What is known where branches meet. */
export function merge(...states: State[]): State {
  return {
    cause: states.find(({ cause }) => cause)?.cause,
    unannounced: [...new Set(states.flatMap(({ unannounced }) => unannounced))],
  };
}

/** Follows the branches of a function's code. A subclass says what each expression does. */
export abstract class BranchWalker {
  protected state = NOTIFIED;
  /** The states in which the function that is being walked returns. */
  protected exits: State[] = [];

  protected abstract evaluate(node: TS.Node): void;

  protected readonly visit = (node: TS.Node | undefined): void => {
    if (!node || ts.isTypeNode(node) || ts.isClassLike(node)) return;
    if (ts.isIfStatement(node)) {
      this.visit(node.expression);
      // A test of whether to render, such as `if (changed)`, is taken to be right.
      if (!node.elseStatement && onlyRenders(node.thenStatement)) this.visit(node.thenStatement);
      else this.oneOf([node.thenStatement], [node.elseStatement]);
    } else if (ts.isConditionalExpression(node)) {
      this.visit(node.condition);
      this.oneOf([node.whenTrue], [node.whenFalse]);
    } else if (ts.isCaseBlock(node)) {
      const otherwise = node.clauses.some(ts.isDefaultClause) ? [] : [[]];
      const clauses = node.clauses.filter(({ statements }) => statements.length);
      this.oneOf(...clauses.map(({ statements }) => statements), ...otherwise);
    } else if (ts.isIterationStatement(node, false)) {
      const before = this.state;
      this.evaluate(node);
      this.state = merge(this.state, before);
    } else if (ts.isTryStatement(node)) {
      this.try(node);
    } else if (ts.isReturnStatement(node) || ts.isThrowStatement(node)) {
      this.visit(node.expression);
      this.exit();
    } else {
      this.evaluate(node);
    }
  };

  protected exit(): void {
    this.exits.push(this.state);
    this.state = NOTIFIED;
  }

  /** Walks a function's body, and goes on with the states in which it can end. */
  protected visitBody(body: TS.Node): void {
    const outer = this.exits;
    this.exits = [];
    this.visit(body);
    this.state = merge(this.state, ...this.exits);
    this.exits = outer;
  }

  private oneOf(...branches: (readonly (TS.Node | undefined)[])[]): void {
    const before = this.state;
    const ends = branches.map((nodes) => {
      this.state = before;
      nodes.forEach(this.visit);
      return this.state;
    });
    this.state = merge(...ends);
  }

  private try({ tryBlock, catchClause, finallyBlock }: TS.TryStatement): void {
    const [before, known] = [this.state, this.exits.length];
    this.visit(tryBlock);
    const after = this.state;
    if (catchClause) {
      const [wait] = findAll(tryBlock, ts.isAwaitExpression, true);
      this.state = { cause: wait ? { kind: 'await', node: wait } : before.cause, unannounced: [] };
      this.visit(catchClause.block);
      this.state = merge(after, this.state);
    }
    if (!finallyBlock) return;
    const normal = this.state;
    this.state = merge(...this.exits.splice(known));
    this.visit(finallyBlock);
    this.exit();
    this.state = normal;
    this.visit(finallyBlock);
  }
}

function onlyRenders(statement: TS.Statement): boolean {
  const [only, ...rest] = ts.isBlock(statement) ? statement.statements : [statement];
  return (
    !!only &&
    !rest.length &&
    ts.isExpressionStatement(only) &&
    isMethodCall(only.expression, /^(markForCheck|detectChanges)$/)
  );
}
