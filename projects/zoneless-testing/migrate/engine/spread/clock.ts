import type TS from 'typescript';
import { registrationOf, wrapperName } from '../analysis/apis';
import { findAll, isAssignment, isFunction, outermost, ownerOf } from '../analysis/syntax';
import { ts } from '../project/compiler';
import type { Project } from '../analysis/project';
import { findOutsider, usesOfHolder } from './holders';
import type { Need, Outcome } from './needs';

/**
 * Ties a node to every `fakeAsync` that may be running when it runs. It follows no exact flow, and
 * errs towards too many: it is used for the code whose flow could not be followed.
 */
export function meetClock(project: Project, { node }: Need): Outcome {
  const tie = (nodes: TS.Node[]): Outcome => ({
    next: nodes.map((target) => ({ kind: 'clock', node: target })),
  });
  if (!project.isTestCode(node) || ts.isSourceFile(node)) return {};
  if (ts.isCallExpression(node) && wrapperName(project, node)) return {};

  const { wrapper, role } = registrationOf(project, node);
  if (wrapper) return tie([wrapper]);
  if (role === 'test' || role === 'after') return {};
  // A callback that a hook sets up runs in whichever test triggers it.
  if (role === 'before') return tie(wrappersIn(project, ownerOf(node)));
  if (role === 'suite') return tie(wrappersIn(project, node));

  const holders = holdersOf(project, node).filter((holder) => project.isTestCode(holder));
  const uses = holders.flatMap((holder) => usesOfHolder(project, holder));
  const container = ts.isClassElement(node) ? node.parent : ownerOf(node);
  const isCalledByName = holders.length && (uses.length || !ts.isClassElement(node));
  const isInObject = holders.some(ts.isObjectLiteralElement) && !uses.length;
  const outsider = holders.map((holder) => findOutsider(project, holder)).find(Boolean);
  return { ...outsider, ...tie(isCalledByName && !isInObject ? uses : [...uses, container]) };
}

/** The declarations through which a function or a class is used. */
function holdersOf({ symbols }: Project, node: TS.Node): readonly TS.Node[] {
  if (ts.isConstructorDeclaration(node)) return [];
  if (ts.isParameter(node)) return [];
  if (!ts.isExpression(node)) return (node as TS.NamedDeclaration).name ? [node] : [];
  const value = outermost(node);
  const { parent } = value;
  if (!isFunction(node) && !ts.isClassExpression(node)) return [];
  if ((parent as TS.VariableDeclaration).initializer === value) return [parent];
  return isAssignment(parent) ? symbols.declarationsOf(parent.left) : [];
}

function wrappersIn(project: Project, scope: TS.Node): TS.Node[] {
  return findAll(
    scope,
    (node) => ts.isCallExpression(node) && wrapperName(project, node) === 'fakeAsync',
  );
}
