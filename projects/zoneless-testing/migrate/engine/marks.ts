import type TS from 'typescript';
import { runnerRole } from './analysis/apis';
import { isMarker } from './analysis/held';
import { memo } from './memo';
import { ts } from './project/compiler';
import { pathOf, type Project } from './analysis/project';
import type { Mark, MigrationOptions } from './types';

/** The global function through which a mark reports, in a run, that it is needed. */
export const PROBE = '__zonelessTestingMark';

/** Names the lines that are added in case, and tells which of them to write. */
export class Marks {
  readonly written: Mark[] = [];
  readonly isProbing: boolean;
  private readonly without: Set<string>;

  /** @param first The project before any pass. */
  constructor(
    private readonly first: Project,
    option: MigrationOptions['marks'],
  ) {
    this.isProbing = option === 'probe';
    this.without = new Set(typeof option === 'object' ? option.without : []);
  }

  /**
   * The id of a mark at `anchor`, if it is to be written. `subject` tells apart those at one place.
   * The anchor is a statement, the body of an arrow function, or a call of `it` or a hook.
   */
  take(project: Project, anchor: TS.Node, subject: string): string | undefined {
    const path = pathOf(anchor);
    const place = this.placesIn(project)(anchor.getSourceFile()).places.get(anchor)!;
    const id = `${project.display(path)}#${place}:${subject}`;
    if (this.without.has(id)) return undefined;
    const original = this.first.files.find((source) => pathOf(source) === path)!;
    const position = this.placesIn(this.first)(original).starts[parseInt(place)]!;
    this.written.push({ id, path, position });
    return id;
  }

  private readonly placesIn = memo((project: Project) =>
    memo((source: TS.SourceFile) => numberPlaces(project, source)),
  );
}

/** The call that reports a mark. `evidence` is code: a fixture that may be stale, or `true`. */
export function probeCall(id: string, evidence: string): string {
  // An escaped path fits any encoding of the file.
  const text = JSON.stringify(id).replace(
    /[^ -~]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return `Reflect.get(globalThis, '${PROBE}')?.(${text}, ${evidence})`;
}

/** Numbers the tests and suites of a file, and within each its own statements, but for the markers. */
function numberPlaces(
  project: Project,
  source: TS.SourceFile,
): { places: Map<TS.Node, string>; starts: number[] } {
  const places = new Map<TS.Node, string>();
  const starts = [-1];
  const visit = (
    node: TS.Node,
    scope: { index: number; statements: number; hooks: number },
  ): void => {
    if (ts.isImportDeclaration(node) || isMarker(project, node)) return;
    const role = ts.isCallExpression(node) && runnerRole(project, node.expression);
    let inner = scope;
    if (role === 'test' || role === 'suite')
      inner = { index: starts.push(node.getStart()) - 1, statements: 0, hooks: 0 };
    if (role) {
      places.set(node, `${inner.index}.call${inner.hooks++}`);
    } else if (
      ts.isStatement(node) ||
      (node.parent as TS.ArrowFunction | undefined)?.body === node
    ) {
      places.set(node, `${scope.index}.${scope.statements++}`);
    }
    ts.forEachChild(node, (child) => visit(child, inner));
  };
  visit(source, { index: 0, statements: 0, hooks: 0 });
  return { places, starts };
}
