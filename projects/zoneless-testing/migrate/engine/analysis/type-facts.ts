import type TS from 'typescript';
import { reach } from '../memo';
import { ts } from '../project/compiler';
import type { Project } from './project';
import { isMethodCall, unwrap } from './syntax';

type Typed = Pick<Project, 'checker'>;

/** The type of an expression, without `null` and `undefined`. */
export function typeOf({ checker }: Typed, node: TS.Node): TS.Type {
  return checker.getTypeAtLocation(node).getNonNullableType();
}

/** Whether the checker knows nothing about a type. */
export function isAny(type: TS.Type): boolean {
  return !!(type.flags & ts.TypeFlags.Any);
}

/** Whether a type is a promise or acts as one. */
export function isThenable(type: TS.Type): boolean {
  return type.isUnion() ? type.types.some(isThenable) : !!type.getProperty('then');
}

/** A type, with its members if it is a union, and all that they extend. */
export function lineageOf({ checker }: Typed, type: TS.Type): TS.Type[] {
  return [
    ...reach([type], (current): TS.Type[] => {
      if (current.isUnionOrIntersection()) return current.types;
      if (current.isTypeParameter()) return [checker.getBaseConstraintOfType(current) ?? current];
      const target = (current as TS.TypeReference).target ?? current;
      return target.isClassOrInterface() ? checker.getBaseTypes(target) : [];
    }),
  ];
}

/** Whether a type is, or extends, one whose name matches. */
export function isA(project: Typed, type: TS.Type, name: RegExp): boolean {
  return lineageOf(project, type).some((part) =>
    [part.aliasSymbol, part.getSymbol()].some((symbol) => symbol && name.test(symbol.name)),
  );
}

/** The classes that a type is or extends. */
export function classesOf(project: Typed, type: TS.Type): TS.ClassLikeDeclaration[] {
  return lineageOf(project, type).flatMap(
    (part) => part.getSymbol()?.declarations?.filter(ts.isClassLike) ?? [],
  );
}

/** The call in a decorator whose name matches, such as `Component({…})`. */
export function decoratorOf(node: TS.Node, name: RegExp): TS.CallExpression | undefined {
  return (ts.canHaveDecorators(node) ? ts.getDecorators(node) : undefined)
    ?.map(({ expression }) => expression)
    .filter(ts.isCallExpression)
    .find(({ expression }) => name.test(expression.getText().replace(/.*\./, '')));
}

/** The value of a property in an object literal. */
export function propertyValue(node: TS.Node | undefined, name: string): TS.Node | undefined {
  if (!node || !ts.isObjectLiteralExpression(node)) return undefined;
  const property = node.properties.find((p) => p.name && 'text' in p.name && p.name.text === name);
  return property && ts.isPropertyAssignment(property) ? property.initializer : property;
}

/** Whether an expression is a `ComponentFixture`. Where it has no type, its origin or name decides. */
export function isFixture(project: Project, node: TS.Node): boolean {
  const type = typeOf(project, node);
  if (!isAny(type)) return isA(project, type, /^(Component|Directive)Fixture$/);
  const bare = unwrap(node);
  const name = ts.isPropertyAccessExpression(bare) ? bare.name : bare;
  if (ts.isIdentifier(name) && /fixture$/i.test(name.text)) return true;
  return project.symbols
    .declarationsOf(bare)
    .some(
      (declaration) =>
        /^ComponentFixture\b/.test((declaration as TS.VariableDeclaration).type?.getText() ?? '') ||
        project.symbols.valuesOf(declaration).some((v) => isMethodCall(v, 'createComponent')),
    );
}

/** Whether a call is of a method that Spectator declares. */
export function isSpectatorCall(project: Project, call: TS.Node, name: string | RegExp): boolean {
  return (
    isMethodCall(call, name) &&
    project.symbols
      .declarationsOf(call.expression)
      .some((declaration) =>
        /\/node_modules\/.*spectator\//.test(declaration.getSourceFile().fileName),
      )
  );
}
