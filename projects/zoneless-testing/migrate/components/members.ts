import type TS from 'typescript';
import {
  callTaking,
  isFunction,
  isInlineFunction,
  isMethodCall,
  unwrap,
  type FunctionNode,
} from '../engine/analysis/syntax';
import { classesOf, decoratorOf, isA } from '../engine/analysis/type-facts';
import { memo } from '../engine/memo';
import { ts } from '../engine/project/compiler';
import { isLibraryPath } from '../engine/project/sources';
import type { Product } from './product';

export type Class = TS.ClassLikeDeclaration;

/** Stands in a path for any item or key. */
export const ANY = '*';

/** Some state: a path of properties from an instance of a class. An empty path is the instance. */
export interface Slot {
  owner: Class;
  path: string[];
}

/** How many aliases deep an expression is followed. */
const MAX_ALIASES = 5;

/** Answers what the members of a class are, and which state an expression in it names. */
export class Members {
  constructor(private readonly product: Product) {}

  /** A class and those of the workspace that it extends, nearest first. */
  readonly lineageOf = memo((owner: Class): Class[] =>
    classesOf(this.product, this.typeOf(owner)).filter(isOwnCode),
  );

  /** The declarations that a name has on an instance: those of the nearest class that has any. */
  declarationsOf(owner: Class, name: string): readonly TS.Declaration[] {
    return this.symbolOf(owner, name)?.declarations ?? [];
  }

  /** The code of a method, or of a field that holds a function. */
  methodOf({ owner, path }: Slot): FunctionNode | undefined {
    return this.codeAt(owner, path).flatMap((member) => {
      const { initializer } = member as Partial<TS.PropertyDeclaration>;
      const code = initializer ? unwrap(initializer) : member;
      return isFunction(code) && !ts.isAccessor(code) ? [code] : [];
    })[0];
  }

  /** The code that runs when a member is read, or written. */
  accessorOf({ owner, path }: Slot, kind: 'get' | 'set'): FunctionNode | undefined {
    const matches = kind === 'get' ? ts.isGetAccessor : ts.isSetAccessor;
    return this.codeAt(owner, path)
      .filter(isFunction)
      .find((member) => matches(member));
  }

  /** Whether the member that a path starts with has a type whose name matches. */
  startsWithA({ owner, path: [name] }: Slot, type: RegExp): boolean {
    const symbol = name && this.symbolOf(owner, name);
    const { product } = this;
    return (
      !!symbol && isA(product, product.checker.getTypeOfSymbol(symbol).getNonNullableType(), type)
    );
  }

  /** A property of some state. An injected service is an owner of its own, as many classes share it. */
  step({ owner, path }: Slot, name: string): Slot {
    const service = !path.length && this.serviceIn(owner, name);
    return service ? { owner: service, path: [] } : { owner, path: [...path, name] };
  }

  /** The state that an expression names, in code whose `this` is a `self`. */
  slotOf(expression: TS.Node, self: Class, aliases = 0): Slot | undefined {
    const node = unwrap(expression);
    const inner = (part: TS.Node): Slot | undefined => this.objectOf(part, self, aliases);
    const into = (part: TS.Node, name: string): Slot | undefined => {
      const object = inner(part);
      return object && this.step(object, name);
    };
    if (node.kind === ts.SyntaxKind.ThisKeyword) {
      return classOfThis(node) && { owner: self, path: [] };
    }
    if (ts.isPropertyAccessExpression(node)) return into(node.expression, node.name.text);
    if (ts.isElementAccessExpression(node)) {
      const key = node.argumentExpression;
      return into(node.expression, ts.isStringLiteralLike(key) ? key.text : ANY);
    }
    if (ts.isCallExpression(node)) {
      const callee = !node.arguments.length && this.slotOf(node.expression, self, aliases);
      if (callee && callee.path.length === 1 && this.startsWithA(callee, /Signal$/)) return callee;
      return isMethodCall(node, /^(find|at|get)$/)
        ? into(node.expression.expression, ANY)
        : undefined;
    }
    return ts.isIdentifier(node) && aliases < MAX_ALIASES
      ? this.aliasOf(node, self, aliases + 1)
      : undefined;
  }

  /** As `slotOf`, but through a getter that hands out a field. */
  objectOf(expression: TS.Node, self: Class, aliases = 0): Slot | undefined {
    const slot = this.slotOf(expression, self, aliases);
    const body = slot && aliases < MAX_ALIASES && this.accessorOf(slot, 'get')?.body;
    const [only] = body && ts.isBlock(body) ? body.statements : [];
    const result = only && ts.isReturnStatement(only) && only.expression;
    return (result && this.objectOf(result, slot!.owner, aliases + 1)) || slot;
  }

  private aliasOf(name: TS.Identifier, self: Class, aliases: number): Slot | undefined {
    const declaration = this.product.symbols.localDeclarationOf(name);
    if (!declaration || !ts.findAncestor(declaration, ts.isClassLike)) return undefined;
    const { parent } = declaration;
    const partOf = (object: TS.Node | undefined, key: string): Slot | undefined => {
      const slot = object && this.objectOf(object, self, aliases);
      return slot && this.step(slot, key);
    };
    if (ts.isParameter(declaration)) {
      if (ts.isParameterPropertyDeclaration(declaration, parent)) {
        return this.step({ owner: self, path: [] }, name.text);
      }
      if (ts.isMethodDeclaration(parent)) return this.rowOf(declaration, self);
      const loop =
        isInlineFunction(parent) && parent.parameters[0] === declaration && callTaking(parent);
      return loop && isMethodCall(loop, 'forEach')
        ? partOf(loop.expression.expression, ANY)
        : undefined;
    }
    if (ts.isBindingElement(declaration) && ts.isVariableDeclaration(parent.parent)) {
      const key = (declaration.propertyName ?? declaration.name).getText();
      return partOf(parent.parent.initializer, ts.isObjectBindingPattern(parent) ? key : ANY);
    }
    if (!ts.isVariableDeclaration(declaration)) return undefined;
    if (ts.isForOfStatement(parent.parent)) return partOf(parent.parent.expression, ANY);
    return declaration.initializer && this.objectOf(declaration.initializer, self, aliases);
  }

  /** A method that takes what one of the class's lists holds, as `remove(row)` does, is given an item of it. */
  private rowOf(parameter: TS.ParameterDeclaration, owner: Class): Slot | undefined {
    const { checker } = this.product;
    const row = checker.getTypeAtLocation(parameter).getNonNullableType();
    if (!(row.flags & ts.TypeFlags.Object)) return undefined;
    const list = [...this.symbolsOf(owner).values()].find((member) => {
      if (!(member.flags & ts.SymbolFlags.Property)) return false;
      const type = checker.getTypeOfSymbol(member).getNonNullableType();
      return checker.isArrayType(type) && type.getNumberIndexType() === row;
    });
    return list && { owner, path: [list.name, ANY] };
  }

  private serviceIn(owner: Class, name: string): Class | undefined {
    const symbol = this.symbolOf(owner, name);
    const member = symbol?.valueDeclaration;
    if (!member || (!ts.isParameter(member) && !ts.isPropertyDeclaration(member))) return undefined;
    const type = this.product.checker.getTypeOfSymbol(symbol).getNonNullableType();
    const service = type.getSymbol()?.declarations?.find(ts.isClassLike);
    if (!service || !isOwnCode(service)) return undefined;
    const isInjected =
      ts.isParameter(member) || /^inject\b/.test(member.initializer?.getText() ?? '');
    return isInjected || decoratorOf(service, /^(Injectable|Service)$/) ? service : undefined;
  }

  private codeAt(owner: Class, path: string[]): TS.Declaration[] {
    return path.length === 1 ? this.declarationsOf(owner, path[0]!).filter(isOwnCode) : [];
  }

  private symbolOf(owner: Class, name: string): TS.Symbol | undefined {
    return this.symbolsOf(owner).get(name);
  }

  /** By the name as it is written, which for a `#private` member is not the checker's. */
  private readonly symbolsOf = memo(
    (owner: Class) =>
      new Map(
        this.typeOf(owner)
          .getProperties()
          .map((each) => [each.name, each]),
      ),
  );

  private typeOf(owner: Class): TS.Type {
    const { checker } = this.product;
    const type = checker.getTypeAtLocation(owner);
    return ts.isClassExpression(owner) ? checker.getDeclaredTypeOfSymbol(type.symbol) : type;
  }
}

/** The class whose instance `this` is at a node, unless a `function` or a static member rebinds it. */
export function classOfThis(node: TS.Node): Class | undefined {
  const binder = ts.findAncestor(
    node.parent,
    (part) => ts.isClassElement(part) || (ts.isFunctionLike(part) && !ts.isArrowFunction(part)),
  );
  if (!binder || !ts.isClassLike(binder.parent)) return undefined;
  const isStatic = ts.getCombinedModifierFlags(binder as TS.Declaration) & ts.ModifierFlags.Static;
  return isStatic ? undefined : binder.parent;
}

function isOwnCode(node: TS.Node): boolean {
  return !isLibraryPath(node.getSourceFile().fileName);
}
