import type TS from 'typescript';
import {
  ANGULAR_TESTING,
  registrationOf,
  runnerRole,
  scopeOf,
  usesOfExports,
  WRAPPERS,
} from '../analysis/apis';
import { DEFER, markedScopesIn } from '../analysis/held';
import { callOf, contains } from '../analysis/syntax';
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

  /**
   * Whether a node is such code, or is in a hook that runs for it. Under a marker a fixture does not render
   * by itself, so `settle()` in the hook would leave that test with a component that never started.
   */
  keepsRenders(node: TS.Node): boolean {
    const { project } = this;
    if (this.has(node)) return true;
    const hook = ts.findAncestor(
      node,
      (part) =>
        ts.isCallExpression(part) &&
        /before|after/.test(runnerRole(project, part.expression) ?? ''),
    );
    if (!hook) return false;
    const scope = scopeOf(project, hook);
    // A helper's hook may be registered by any spec that imports it.
    return this.limitedInSpecsUsing(pathOf(hook)).some(
      (limited) => ts.isSourceFile(scope) || contains(scope, limited),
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

  private readonly limitedInSpecsUsing = memo((path: string): TS.Node[] => {
    const { project } = this;
    const specs = project.specsUsing(path);
    return project.files
      .filter((source) => specs.includes(pathOf(source)))
      .flatMap((source) => [...this.steppedBackIn(source), ...project.heldScopes(source)]);
  });

  private readonly zoneWrappersIn = memo((source: TS.SourceFile): Set<TS.Node> => {
    const uses = usesOfExports(this.project, source, ANGULAR_TESTING, WRAPPERS);
    return new Set(uses.flatMap(({ node }) => callOf(node) ?? []));
  });
}
