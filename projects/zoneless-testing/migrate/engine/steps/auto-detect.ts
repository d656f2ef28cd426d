import type TS from 'typescript';
import { callIn, isAction, isRender, isWaitStatement } from '../analysis/statements';
import { isAssignment, isPlainPath, outermost, siblingsOf } from '../analysis/syntax';
import { zonelessCodeFinder } from '../analysis/zoneless-code';
import { rendersWhenCreated } from '../notify/fixtures';
import { ts } from '../project/compiler';
import type { Rewrite } from '../rewrites/rewrite';
import type { Spread } from '../spread/graph';

/** With zone.js and `ComponentFixtureAutoDetect`, `createComponent()` rendered at once. This writes that out. */
export function renderAutoDetected(rewrite: Rewrite, spread: Spread, files: TS.SourceFile[]): void {
  const { project } = rewrite;
  const isZoneless = zonelessCodeFinder(project);
  const calls = files.flatMap((source) => project.symbols.callsIn(source));
  for (const call of calls.filter((each) => rendersWhenCreated(project, each))) {
    const { parent } = outermost(call);
    const fixture = ts.isVariableDeclaration(parent)
      ? parent.name
      : isAssignment(parent) && parent.left;
    const statement = ts.findAncestor(call, ts.isStatement)!;
    const rest = siblingsOf(statement)?.filter(({ pos }) => pos >= statement.end);
    if (!fixture || !isPlainPath(fixture) || !rest || isZoneless(call) || spread.isOnZone(call))
      continue;
    const next = rest.find(
      (each) => isAction(project, each) || !/\.componentInstance;?$/.test(each.getText()),
    );
    if (isRender(project, callIn(next)) || isWaitStatement(project, next)) continue;
    rewrite.at(call).appendStatement(statement, `${fixture.getText()}.detectChanges()`);
  }
}
