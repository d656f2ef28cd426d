import type TS from 'typescript';
import { isExpect } from '../analysis/apis';
import { isDirectiveClass } from '../analysis/components';
import {
  callTaking,
  findAll,
  isDiscarded,
  isFunction,
  isMethodCall,
  isPlainPath,
  outermost,
  ownerOf,
  receiverOf,
  rootOf,
  unwrap,
  writeTarget,
  type MethodCall,
} from '../analysis/syntax';
import { classesOf, isA, isAny, typeOf } from '../analysis/type-facts';
import { memo } from '../memo';
import { ts } from '../project/compiler';
import type { Project } from '../analysis/project';

/** The methods that change an array, a map, a set or a date in place. */
export const MUTATORS =
  /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set|add|delete|clear|set(UTC)?(FullYear|Month|Date|Hours|Minutes|Seconds|Milliseconds|Time))$/;
const OBJECT_WRITERS = /^(Object\.(assign|defineProperty|defineProperties)|Reflect\.set)$/;
const STUBBERS = /^(returnValues?|callFake|mock(ReturnValue|Implementation)(Once)?)$/;
/** What follows from these is the doing of whoever listens, and so is theirs to announce. */
const STIMULI =
  /^(next|emit|error|complete|subscribe|unsubscribe|pipe|then|catch|finally|flush|detectChanges)$/;
const DOM_NAMES = /^(nativeElement|querySelector(All)?|document|window)$/;
const DOM_TYPES = /^(EventTarget|Event|CSSStyleDeclaration|DOMTokenList|DataTransfer)$/;
const INSTANCE_NAMES = /^(componentInstance|directiveInstance)$/;
/** How many aliases or calls deep a question is followed. */
const MAX_STEPS = 4;

type Origin = 'component' | 'dom' | undefined;

/**
 * Tells where a test changes state that a template may show. What a component does by itself, in
 * answer to an event, a response or a timer, is never such a change.
 */
export class StateChanges {
  /** @param signalWrites Assignments that become calls of a signal's `set`, which tell Angular. */
  constructor(
    protected readonly project: Project,
    private readonly signalWrites: ReadonlySet<TS.Node> = new Set(),
  ) {}

  /** Whether an assignment or a call, apart from any helper that it runs, changes such state. */
  isChange(node: TS.Node): boolean {
    if (this.signalWrites.has(node)) return false;
    const target = writeTarget(node);
    if (target) {
      const object = receiverOf(target);
      return object ? this.isShown(object) : this.isReadByMock(target);
    }
    return isMethodCall(node) && this.isChangingCall(node);
  }

  /** Whether what a change alters was reached from a component. */
  isOnComponent(change: TS.Node): boolean {
    const object = receiverOf(writeTarget(change) ?? receiverOf(change) ?? change);
    return !!object && this.originOf(object) === 'component';
  }

  /** Whether an object was reached from the DOM. */
  isFromDom(object: TS.Node): boolean {
    return this.originOf(unwrap(object)) === 'dom';
  }

  private isChangingCall(call: MethodCall): boolean {
    const { project } = this;
    const name = call.expression.name.text;
    const object = unwrap(call.expression.expression);
    if (isExpect(unwrap(firstCallIn(call)))) return false;
    // A component's own `next()` is a method like any other.
    if (STIMULI.test(name) && this.originOfType(typeOf(project, object)) !== 'component') {
      return false;
    }
    if (STUBBERS.test(name)) return true;
    if (ts.isIdentifier(object) && OBJECT_WRITERS.test(`${object.text}.${name}`)) {
      return !!call.arguments[0] && this.isShown(unwrap(call.arguments[0]));
    }
    const type = typeOf(project, object);
    if (isA(project, type, /Signal$/) || isA(project, typeOf(project, call.expression), /Signal/)) {
      return false;
    }
    const isBuiltIn = isA(project, type, /^(Array|Map|Set|Date|String)$/);
    if (isBuiltIn || (isAny(type) && MUTATORS.test(name))) {
      return MUTATORS.test(name) && this.isShown(object);
    }
    const origin = this.originOf(object);
    if (origin === 'dom') return false;
    const isCommand = isDiscarded(ts.isAwaitExpression(call.parent) ? call.parent : call);
    if (isCommand && (origin === 'component' || isA(project, type, /^AbstractControl$/)))
      return true;
    const method = project.symbols.functionOf(call.expression);
    return !!method && this.writesAtOnce(method);
  }

  /** Whether a method of the product changes a field before it returns. */
  private writesAtOnce(method: TS.Node, steps = 0): boolean {
    const { project } = this;
    return findAll(method, (node) => !!writeTarget(node) || isMethodCall(node), true).some(
      (node) => {
        if (!isMethodCall(node)) return this.isPartOfThis(receiverOf(writeTarget(node)!));
        const callback = isMethodCall(node, 'forEach') && node.arguments[0];
        if (callback && isFunction(callback) && this.writesAtOnce(callback, steps)) return true;
        const { expression: object, name } = node.expression;
        if (!this.isPartOfThis(object)) return false;
        if (isA(project, typeOf(project, object), /^(Array|Map|Set)$/))
          return MUTATORS.test(name.text);
        const inner = steps < MAX_STEPS / 2 && project.symbols.functionOf(node.expression);
        return !!inner && this.writesAtOnce(inner, steps + 1);
      },
    );
  }

  /** Whether an object is reached from `this`, directly or through a variable that names a field. */
  private isPartOfThis(object: TS.Node | undefined): boolean {
    const root = object && rootOf(object);
    const variable = root && ts.isIdentifier(root) && this.project.symbols.localDeclarationOf(root);
    const field = variable && ts.isVariableDeclaration(variable) && variable.initializer;
    return (field && isPlainPath(field) ? rootOf(field) : root)?.kind === ts.SyntaxKind.ThisKeyword;
  }

  /** Whether a template could be showing an object. */
  private isShown(object: TS.Node): boolean {
    const origin = this.originOf(object);
    if (origin) return origin === 'component';
    const root = rootOf(object);
    const [variable] = ts.isIdentifier(root) ? this.project.symbols.declarationsOf(root) : [];
    return !variable || !this.isPrivate(variable);
  }

  /** Whether a variable only ever holds objects of the test's own making, and hands them to no one. */
  private readonly isPrivate = memo((variable: TS.Node): boolean => {
    const { symbols } = this.project;
    if (!ts.isVariableDeclaration(variable)) return false;
    const values = symbols.valuesOf(variable).map(unwrap);
    const isNew = (value: TS.Node): boolean =>
      ts.isNewExpression(value) ||
      ts.isObjectLiteralExpression(value) ||
      ts.isArrayLiteralExpression(value);
    const escapes = (use: TS.Node): boolean => {
      let value = outermost(use);
      while (receiverOf(value.parent) === unwrap(value)) value = outermost(value.parent);
      const { parent } = value;
      if (!holdsObject(typeOf(this.project, value))) return false;
      const taker = callTaking(value);
      if (taker) return !isExpect(unwrap(firstCallIn(taker)));
      return !ts.isExpressionStatement(parent) && writeTarget(parent) !== unwrap(value);
    };
    return values.length > 0 && values.every(isNew) && !symbols.usesOf(variable).some(escapes);
  });

  /** Whether a variable feeds a stub, as `user` does in `{ getUser: () => user }`. */
  private isReadByMock(name: TS.Node): boolean {
    const [variable] = this.project.symbols.declarationsOf(name);
    return !!variable && this.feedsStub(variable);
  }

  private readonly feedsStub = memo((variable: TS.Node): boolean =>
    this.project.symbols.usesOf(variable).some((use) => {
      if (writeTarget(outermost(use).parent) === use) return false;
      const reader = ownerOf(use);
      if (reader === ownerOf(variable) || !isFunction(reader)) return false;
      const taker = callTaking(reader);
      return (
        ts.isObjectLiteralExpression(reader.parent) ||
        (ts.isPropertyAssignment(reader.parent) &&
          !/^use[A-Z]|^(next|error|complete)$/.test(reader.parent.name.getText())) ||
        (ts.isClassLike(reader.parent) && !!ts.findAncestor(use, ts.isReturnStatement)) ||
        (!!taker && isMethodCall(taker, /^(callFake|fn|mockImplementation)$/))
      );
    }),
  );

  /** What an object is a part of: the nearest link of its path that tells. */
  private originOf(node: TS.Node, steps = 0): Origin {
    const { project } = this;
    const name = ts.isPropertyAccessExpression(node) ? node.name : node;
    const text = ts.isIdentifier(name) ? name.text : '';
    if (INSTANCE_NAMES.test(text)) return 'component';
    const type = typeOf(project, node);
    const known = this.originOfType(type);
    if (known) return known;
    // A name decides only where there is no type, and the project has no field that goes by it.
    if (DOM_NAMES.test(text) && isAny(type) && !this.isOwnField(node)) return 'dom';
    const receiver = receiverOf(node);
    if (receiver) return this.originOf(receiver, steps);
    const [variable] = ts.isIdentifier(node) ? project.symbols.declarationsOf(node) : [];
    return variable && steps < MAX_STEPS ? this.originOfVariable(variable, steps + 1) : undefined;
  }

  private isOwnField(node: TS.Node): boolean {
    return this.project.symbols
      .declarationsOf(node)
      .some((field) => ts.isClassLike(field.parent) && !field.getSourceFile().isDeclarationFile);
  }

  private readonly origins = new Map<TS.Node, Origin>();

  private originOfVariable(variable: TS.Node, steps: number): Origin {
    if (this.origins.has(variable)) return this.origins.get(variable);
    const declaration = ts.findAncestor(
      variable,
      (part) => !ts.isBindingElement(part) && !ts.isBindingName(part),
    );
    const values =
      declaration && ts.isVariableDeclaration(declaration) && this.project.isTestCode(declaration)
        ? this.project.symbols.valuesOf(declaration)
        : [];
    this.origins.set(variable, undefined);
    const origin = values.map((value) => this.originOf(unwrap(value), steps)).find(Boolean);
    this.origins.set(variable, origin);
    return origin;
  }

  private readonly originOfType = memo((type: TS.Type): Origin => {
    if (isA(this.project, type, DOM_TYPES)) return 'dom';
    const isComponent = classesOf(this.project, type).some((each) =>
      isDirectiveClass(this.project, each),
    );
    return isComponent ? 'component' : undefined;
  });
}

function holdsObject(type: TS.Type): boolean {
  const { StringLike, NumberLike, BooleanLike } = ts.TypeFlags;
  return !(type.flags & (StringLike | NumberLike | BooleanLike));
}

/** The `expect(a)` of `expect(a).not.toBe(b)`. */
function firstCallIn(call: TS.Node): TS.Node {
  let first = call;
  for (let link = receiverOf(call); link; link = receiverOf(link)) {
    if (ts.isCallExpression(link)) first = link;
  }
  return first;
}
