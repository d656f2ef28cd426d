import type TS from 'typescript';
import { isPlainPath, ownerOf, type MethodCall } from '../analysis/syntax';
import { ts } from '../project/compiler';
import { LAYER } from '../rewrites/file-edits';
import type { Seed } from '../spread/graph';
import { blocked } from '../spread/needs';

/** Spectator's `tick` calls that of zone.js and then renders. This writes out those two steps. */
export function spectatorTickSeed(call: TS.CallExpression): Seed {
  const { expression: callee, parent } = call as MethodCall;
  const spectator = callee.expression;
  const isArrowBody = ts.isArrowFunction(parent);
  if (
    !isPlainPath(spectator) ||
    ts.isOptionalChain(call) ||
    !(isArrowBody || ts.isExpressionStatement(parent))
  ) {
    return {
      node: call,
      ...blocked('cannot-be-async', call, "Spectator's tick, as it is used here,"),
    };
  }
  return {
    node: call,
    next: [{ kind: 'async', node: ownerOf(call) }],
    edit: (rewrite) => {
      const file = rewrite.at(call);
      const render = `${spectator.getText()}.detectChanges()`;
      file.replaceWithExport(callee, 'await ', 'tick');
      if (isArrowBody) {
        file.blockAround(call).returns = false;
        file.wrap(call, '', `; ${render}`, LAYER.holder);
      } else if (ts.isBlock(parent.parent) || ts.isCaseClause(parent.parent)) {
        file.appendStatement(parent, render);
      } else {
        file.wrap(
          parent,
          '{ ',
          `${parent.getText().endsWith(';') ? '' : ';'} ${render}; }`,
          LAYER.block,
        );
      }
      rewrite.counts.awaitsAdded++;
    },
  };
}
