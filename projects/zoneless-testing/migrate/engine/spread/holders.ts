import type TS from 'typescript';
import { callOf, expressionOf, isFunction, isInlineFunction } from '../analysis/syntax';
import { isAny, isThenable, lineageOf } from '../analysis/type-facts';
import { ts } from '../project/compiler';
import { pathOf, type Project } from '../analysis/project';
import { LAYER } from '../rewrites/file-edits';
import { blocked, label, type Need, type Outcome } from './needs';

/** Follows a declaration that holds a function that waits to all its uses. */
export function meetHolder(project: Project, need: Need): Outcome {
  const { node, depth, promised } = need;
  if (!project.isTestCode(node)) return blocked('fixed-signature', node, label(node));
  const outsider = findOutsider(project, node);
  if (outsider) return outsider;

  const related = relatedMembers(project, node);
  if (related.some((member) => !project.isTestCode(member))) {
    return blocked('fixed-signature', node, label(node));
  }
  const uses = usesOfHolder(project, node);
  // Whatever calls it is out of sight: a template, or product code that was given a mock.
  const isImplementation = !ts.isTypeElement(node) && isMember(node);
  if (isImplementation && !uses.length && !related.length && !isInPlainClass(node)) {
    return blocked('untraceable-function', node, label(node));
  }
  const retyping = promised ? {} : retype(project, need);
  const next = [
    ...related.map((member): Need => {
      // A method and the one that it overrides have to agree on returning a promise.
      return { kind: isFunction(member) && !depth && !promised ? 'async' : 'holder', node: member };
    }),
    ...(depth || promised ? [] : overridesOf(project, node)).map((member): Need => ({
      kind: 'async',
      node: member,
    })),
    ...uses.map((use): Need => {
      const isBinding = ts.isBindingElement(use.parent) && use.parent.initializer !== use;
      return isBinding ? { kind: 'holder', node: use.parent } : { kind: 'value', node: use };
    }),
  ];
  return { ...retyping, next: next.map((follower) => ({ ...follower, depth, promised })) };
}

/** Blocks a declaration that code beyond the migration's reach may use. */
export function findOutsider(project: Project, node: TS.Node): Outcome | undefined {
  const isLocal =
    ts.isParameter(node) || (!isMember(node) && !!ts.findAncestor(node.parent, isFunction));
  const path = isLocal
    ? undefined
    : project.outsideUser(node.getSourceFile(), project.symbols.namesOf(node));
  return path
    ? blocked('used-elsewhere', node, `${label(node)} is also used by ${project.display(path)}`)
    : undefined;
}

/** The expressions that use a declaration, with those that the checker cannot rule out. */
export function usesOfHolder(project: Project, node: TS.Node): TS.Node[] {
  const { symbols } = project;
  const source = node.getSourceFile();
  const canSee = (use: TS.Node): boolean =>
    use.getSourceFile() === source || project.dependenciesOf(pathOf(use)).has(pathOf(source));
  const likely = symbols.namesOf(node).flatMap((name) => {
    if (!isMember(node)) {
      // An import that does not resolve, such as an alias with no tsconfig to explain it.
      return ts.findAncestor(node.parent, isFunction)
        ? []
        : symbols.unresolvedUsesOf(name).filter((use) => symbols.exportOf(expressionOf(use)));
    }
    const untyped = symbols
      .unresolvedUsesOf(name)
      .filter((use) => isMemberCall(use) && canSee(use));
    // The rows of a table share one type, which names only one of them as its declaration.
    const ofOtherRows = ts.isObjectLiteralExpression(node.parent)
      ? symbols.namesIn(source, name).filter((use) => isUseOfRow(project, use, node))
      : [];
    return [...untyped, ...ofOtherRows];
  });
  const isDeclared = (use: TS.Node): boolean =>
    isMember(use.parent) &&
    (use.parent as TS.NamedDeclaration).name === use &&
    (use.parent === node || !ts.isShorthandPropertyAssignment(use.parent));
  return [...new Set([...symbols.usesOf(node), ...likely])]
    .filter((use) => !isDeclared(use))
    .map(expressionOf);
}

function isMemberCall(name: TS.Node): boolean {
  return expressionOf(name) !== name && !!callOf(expressionOf(name));
}

function isUseOfRow({ symbols }: Project, use: TS.Node, member: TS.Node): boolean {
  const table = member.parent.parent;
  if (!ts.isArrayLiteralExpression(table)) return false;
  if (ts.isBindingElement(use.parent)) return (use.parent.propertyName ?? use.parent.name) === use;
  return isMemberCall(use) && symbols.declarationsOf(use).some((d) => d.parent.parent === table);
}

function isMember(node: TS.Node): boolean {
  return ts.isClassElement(node) || ts.isObjectLiteralElement(node) || ts.isTypeElement(node);
}

function isInPlainClass({ parent }: TS.Node): boolean {
  return (
    ts.isClassDeclaration(parent) &&
    !ts.getDecorators(parent) &&
    !/mock|fake|stub/i.test(parent.name?.text ?? '')
  );
}

/** The members that this one overrides or implements: a call of one of them may reach it. */
function relatedMembers(project: Project, node: TS.Node): TS.Declaration[] {
  const { checker } = project;
  const { parent, name } = node as TS.NamedDeclaration;
  if (!isMember(node) || !name || !('text' in name)) return [];
  const supertypes = ts.isObjectLiteralExpression(parent)
    ? [checker.getContextualType(parent) ?? []].flat()
    : ((parent as TS.ClassLikeDeclaration).heritageClauses ?? []).flatMap(({ types }) =>
        types.map((type) => checker.getTypeAtLocation(type)),
      );
  return supertypes
    .flatMap((type) => lineageOf(project, type))
    .flatMap((type) => type.getProperty(name.text)?.declarations ?? [])
    .filter((member) => member !== node);
}

function overridesOf(project: Project, node: TS.Node): TS.Node[] {
  if (!ts.isMethodDeclaration(node) || !node.body || !ts.isClassLike(node.parent)) return [];
  return project.symbols
    .methodsNamed(node.name.getText())
    .filter((method) => relatedMembers(project, method).includes(node));
}

/** Lets the declared type of a holder take an async function. */
function retype({ checker }: Project, { node, depth = 0 }: Need): Outcome {
  const { type: annotation, initializer } = node as Partial<TS.VariableDeclaration>;
  const isSignature = ts.isFunctionLike(node);
  if (!annotation || (!depth && isFunction(node))) return {};
  let result: TS.TypeNode | undefined = annotation;
  for (let calls = isSignature ? 1 : 0; calls <= depth && result; calls++) {
    while (ts.isParenthesizedTypeNode(result)) result = result.type;
    result = ts.isFunctionTypeNode(result) ? result.type : undefined;
  }
  let type: TS.Type | undefined = checker.getTypeFromTypeNode(annotation).getNonNullableType();
  for (let calls = isSignature ? 1 : 0; calls <= depth && type; calls++) {
    type = type.getCallSignatures()[0]?.getReturnType();
  }
  const isOpen =
    !type ||
    isAny(type) ||
    isThenable(type) ||
    !!(type.flags & (ts.TypeFlags.Unknown | ts.TypeFlags.TypeParameter));
  if (isOpen) return {};
  if (!result) {
    return type!.flags & ts.TypeFlags.Void ? {} : blocked('fixed-signature', node, label(node));
  }
  const written = result;
  const isOnlyValue = !!initializer && isInlineFunction(initializer) && isConstant(node);
  // Any function is a `() => void`, whatever it returns: a union would refuse some that it takes now.
  if (!isOnlyValue && type!.flags & ts.TypeFlags.Void) return {};
  const text = ts.isFunctionTypeNode(written) ? `(${written.getText()})` : written.getText();
  return {
    edit: (rewrite) => {
      const file = rewrite.at(node);
      if (!file.isFirst(written, 'promise')) return;
      file.wrap(written, isOnlyValue ? 'Promise<' : `${text} | Promise<`, '>', LAYER.await);
    },
  };
}

function isConstant(node: TS.Node): boolean {
  return ts.isVariableDeclaration(node) && !!(node.parent.flags & ts.NodeFlags.Const);
}
