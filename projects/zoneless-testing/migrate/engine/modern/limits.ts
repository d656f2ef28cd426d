import type TS from 'typescript';
import {
  ANGULAR_TESTING,
  registrationOf,
  runnerRole,
  usesOfExports,
  WRAPPERS,
} from '../analysis/apis';
import { DEFER, markedScopesIn } from '../analysis/held';
import { callOf } from '../analysis/syntax';
import { memo } from '../memo';
import { ts } from '../project/compiler';
import { pathOf, type Project } from '../analysis/project';
import type { CodePosition } from '../types';

/** Tells the code that keeps the minimal form. */
export class Limits {
  constructor(
    private readonly project: Project,
    private readonly minimal: readonly CodePosition[],
  ) {}

  /** Whether a node has stepped back, has a marker, or is still inside a wrapper of zone.js. */
  has(node: TS.Node): boolean {
    if (!this.project.isTestCode(node)) return false;
    const source = node.getSourceFile();
    const [stepped, wrappers] = [this.steppedBackIn(source), this.zoneWrappersIn(source)];
    return (
      this.project.isHeld(node) ||
      !!ts.findAncestor(node, (part) => stepped.has(part) || wrappers.has(part))
    );
  }

  /** Whether more than a single test around a node has stepped back. */
  hasSuite(node: TS.Node): boolean {
    const stepped = this.steppedBackIn(node.getSourceFile());
    return !!ts.findAncestor(node, (part) => stepped.has(part) && !this.isTest(part));
  }

  private isTest(scope: TS.Node): boolean {
    const call = ts.isExpressionStatement(scope) ? scope.expression : scope;
    const role = ts.isCallExpression(call)
      ? runnerRole(this.project, call.expression)
      : call.parent && registrationOf(this.project, call).role;
    return role === 'test';
  }

  private readonly steppedBackIn = memo((source: TS.SourceFile): Set<TS.Node> => {
    const calls = this.project.symbols.callsIn(source);
    const named = this.minimal
      .filter(({ path }) => path === pathOf(source))
      // Of `it.each(rows)(…)`, the outer call comes first. A place with no call stands for the file.
      .map(({ position }) => calls.find((call) => call.getStart() === position) ?? source);
    const deferred = markedScopesIn(this.project, source, DEFER);
    return new Set([...named, ...deferred, ...this.project.legacyScopes(source)]);
  });

  private readonly zoneWrappersIn = memo((source: TS.SourceFile): Set<TS.Node> => {
    const uses = usesOfExports(this.project, source, ANGULAR_TESTING, WRAPPERS);
    return new Set(uses.flatMap(({ node }) => callOf(node) ?? []));
  });
}
