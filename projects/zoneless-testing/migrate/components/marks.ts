import type TS from 'typescript';
import {
  callTaking,
  contains,
  findAll,
  isFunction,
  ownerOf,
  siblingsOf,
  unwrap,
} from '../engine/analysis/syntax';
import { ts } from '../engine/project/compiler';
import { LAYER, type FileEdits } from '../engine/rewrites/file-edits';
import { nameOf } from './callbacks';

/** Calls that do nothing with what their callback returns. */
const IGNORES_RESULT =
  /^(subscribe|tap|finalize|forEach|set(Timeout|Interval)|requestAnimationFrame|queueMicrotask|finally)$/;

/** The statement, or the body of an arrow function, that makes a write. None if no call can go beside it. */
export function anchorOf(write: TS.Node): TS.Node | undefined {
  const owner = ownerOf(write);
  if (!isFunction(owner)) return undefined;
  const anchor = ts.isBlock(owner.body) ? ts.findAncestor(write, ts.isStatement)! : owner.body;
  // A call ahead of the write has to be in the same turn.
  const waits = findAll(anchor, ts.isAwaitExpression, true).length > 0;
  return contains(owner.body, anchor) && (takesCallAfter(anchor) || !waits) ? anchor : undefined;
}

/** For each anchor, the one that gets its call: itself, or another that its turn is sure to reach. */
export function shareCalls(anchors: TS.Node[]): Map<TS.Node, TS.Node> {
  const interrupts = (node: TS.Node): boolean =>
    ts.isReturnStatement(node) ||
    ts.isThrowStatement(node) ||
    ts.isBreakOrContinueStatement(node) ||
    ts.isAwaitExpression(node);
  const follows = (later: TS.Node, anchor: TS.Node): boolean =>
    later.pos >= anchor.end &&
    ownerOf(later) === ownerOf(anchor) &&
    !!siblingsOf(later) &&
    contains(later.parent, anchor) &&
    !findAll(later.parent, interrupts, true).some(
      ({ pos, end }) => pos >= anchor.end && end <= later.end,
    );
  const last = anchors.filter((anchor) => !anchors.some((later) => follows(later, anchor)));
  // A render, in a call or after an `await`, would use an earlier mark up.
  const precedes = (earlier: TS.Node, anchor: TS.Node): boolean =>
    earlier.end <= anchor.pos &&
    ownerOf(earlier) === ownerOf(anchor) &&
    !!siblingsOf(earlier) &&
    contains(earlier.parent, anchor) &&
    !/\bawait\b|detectChanges/.test(earlier.parent.getText());
  const callFor = (anchor: TS.Node): TS.Node => {
    const other =
      anchors.find((later) => follows(later, anchor)) ??
      last.find((earlier) => precedes(earlier, anchor));
    return other ? callFor(other) : anchor;
  };
  return new Map(anchors.map((anchor) => [anchor, callFor(anchor)]));
}

/** Adds a call after an anchor. Where its value is used, the call goes before it, which renders the same. */
export function addCall(file: FileEdits, anchor: TS.Node, code: string): void {
  if (!takesCallAfter(anchor)) return file.insertStatement(anchor, code);
  if (siblingsOf(anchor)) return file.appendStatement(anchor, code);
  const { semicolon, newline } = file;
  if (ts.isStatement(anchor)) {
    const end = anchor.getText().endsWith(';') ? '' : ';';
    return file.wrap(anchor, '{ ', `${end} ${code}${semicolon} }`, LAYER.statement);
  }
  const inner = unwrap(anchor);
  // The parentheses that marked an assignment as meant are not needed in a statement.
  if (
    ts.isParenthesizedExpression(anchor) &&
    inner === anchor.expression &&
    /^this\b/.test(inner.getText())
  ) {
    file.replace(anchor.getStart(), anchor.getStart() + 1, '');
    file.replace(anchor.end - 1, anchor.end, '');
  }
  const indent = file.indentAt(anchor.parent.getStart()) + file.indentUnit();
  file.blockAround(anchor).returns = false;
  file.wrap(anchor, '', semicolon + newline + indent + code, LAYER.holder);
}

function takesCallAfter(anchor: TS.Node): boolean {
  if (ts.isStatement(anchor))
    return ts.isExpressionStatement(anchor) || ts.isVariableStatement(anchor);
  const { parent: fn } = anchor;
  const call = callTaking(ts.isPropertyAssignment(fn.parent) ? fn.parent.parent : fn);
  if (!call) return false;
  const isLastLink =
    /^(then|catch)$/.test(nameOf(call.expression)) && ts.isExpressionStatement(call.parent);
  return isLastLink || IGNORES_RESULT.test(nameOf(call.expression));
}
