import type TS from 'typescript';
import {
  findAll,
  hasComment,
  indentedLinesOf,
  isMethodCall,
  ownerOf,
  rootOf,
  siblingsOf,
  unwrap,
  type MethodCall,
} from '../analysis/syntax';
import { classesOf, decoratorOf, isA, propertyValue, typeOf } from '../analysis/type-facts';
import { isOnPush } from '../notify/first-render';
import { ts } from '../project/compiler';
import type { Project } from '../analysis/project';
import type { FileRewrite } from '../rewrites/rewrite';

/** A statement that gives one input a value. */
export interface InputWrite {
  statement: TS.ExpressionStatement;
  name: string;
  value: TS.Expression;
}

/**
 * The writes to a fixture's inputs that come right before its `detectChanges()`. One that other
 * statements follow stays a plain write: `setInputs` would render before them.
 */
export function inputWritesBefore(project: Project, render: MethodCall): InputWrite[] {
  const fixture = render.expression.expression;
  const siblings = ts.isExpressionStatement(render.parent) ? (siblingsOf(render.parent) ?? []) : [];
  let index = siblings.indexOf(render.parent) - 1;
  const notification = `${fixture.getText()}.changeDetectorRef.markForCheck()`;
  if (siblings[index]?.getText().replace(/;$/, '') === notification) index--;

  const writes: InputWrite[] = [];
  for (let next: TS.Node = render; index >= 0; index--) {
    const write = asInputWrite(project, siblings[index]!, fixture);
    if (!write || writes.some(({ name }) => name === write.name)) break;
    const source = render.getSourceFile();
    const [later] = writes;
    if (hasComment(source, write.value.end, later ? later.value.getStart() : next.parent.end))
      break;
    if (hasComment(source, write.statement.getStart(), write.value.getStart())) break;
    // All values are computed before any input is set.
    if (later && mayReadComponent(later, fixture)) break;
    writes.unshift(write);
    next = write.statement;
  }
  return writes;
}

/** Rewrites the writes and the render after them as one `setInputs`. */
export function writeSetInputs(file: FileRewrite, writes: InputWrite[], render: MethodCall): void {
  const fixture = render.expression.expression.getText();
  const { text } = file.source;
  const first = writes[0]!;
  const length = writes.reduce((sum, { name, value }) => sum + name.length + value.getWidth(), 0);
  const isLong =
    writes.length > 1 &&
    (length > 50 || writes.some(({ value }) => value.getText().includes('\n')));
  const outer = file.newline + file.indentAt(first.statement.getStart());
  const gap = isLong ? outer + file.indentUnit() : ' ';
  file.afterImports.push(() => {
    const opening = `await ${file.libraryName('setInputs')}(${fixture}, {${gap}${keyOf(first)}`;
    file.replace(first.statement.getStart(), first.value.getStart(), opening);
  });
  writes.forEach(({ statement, value }, index) => {
    const next = writes[index + 1];
    if (next) file.replace(value.end, next.value.getStart(), `,${gap}${keyOf(next)}`);
    else file.replace(value.end, render.end, isLong ? `,${outer}})` : ' })');
    // A value that starts on a line of its own is indented already.
    if (isLong && !text.slice(statement.getStart(), value.getStart()).includes('\n'))
      for (const at of indentedLinesOf(value)) file.insert(at, file.indentUnit());
    if (!text.startsWith(fixture, statement.getStart()))
      file.released.add(rootOf(targetOf(statement)));
  });
}

/** What stands before the value in the object, which for a shorthand is nothing. */
function keyOf({ name, value }: InputWrite): string {
  return ts.isIdentifier(value) && value.text === name ? '' : `${name}: `;
}

function targetOf({ expression }: TS.ExpressionStatement): TS.Node {
  return ts.isBinaryExpression(expression) ? expression.left : expression;
}

function mayReadComponent({ statement, value }: InputWrite, fixture: TS.Node): boolean {
  const roots = [rootOf(targetOf(statement)).getText(), rootOf(fixture).getText()];
  return (
    findAll(
      value,
      (node) => ts.isCallExpression(node) || (ts.isIdentifier(node) && roots.includes(node.text)),
    ).length > 0
  );
}

function asInputWrite(
  project: Project,
  statement: TS.Node,
  fixture: TS.Node,
): InputWrite | undefined {
  if (!ts.isExpressionStatement(statement)) return undefined;
  const { expression } = statement;
  const { checker } = project;
  const instance = typeOf(project, fixture).getProperty('componentInstance');
  const component = instance && checker.getTypeOfSymbol(instance);
  if (!component || !(component.flags & ts.TypeFlags.Object)) return undefined;

  let name: string;
  let value: TS.Expression;
  if (
    ts.isBinaryExpression(expression) &&
    expression.operatorToken.kind === ts.SyntaxKind.EqualsToken
  ) {
    const { left, right } = expression;
    if (!ts.isPropertyAccessExpression(left) || !isInstanceOf(project, left.expression, fixture))
      return undefined;
    if (!bindsLikeAWrite(project, component)) return undefined;
    [name, value] = [left.name.text, right];
  } else if (isMethodCall(expression, 'setInput') && expression.arguments.length === 2) {
    const [key, given] = expression.arguments;
    const isOwn =
      expression.expression.expression.getText() === `${fixture.getText()}.componentRef`;
    if (!isOwn || !ts.isStringLiteralLike(key!) || !/^[\w$]+$/.test(key.text)) return undefined;
    [name, value] = [key.text, given!];
  } else {
    return undefined;
  }
  const property = component.getProperty(name);
  const accepted = property && acceptedType(project, property, ts.isCallExpression(expression));
  if (!accepted || findAll(value, ts.isFunctionLike).length) return undefined;
  return checker.isTypeAssignableTo(checker.getTypeAtLocation(value), accepted)
    ? { statement, name, value }
    : undefined;
}

/** A binding also marks an OnPush view and calls `ngOnChanges`, which could make up for a bug. */
function bindsLikeAWrite(project: Project, component: TS.Type): boolean {
  const [declaration] = classesOf(project, component);
  return !!declaration && !isOnPush(project, declaration) && !component.getProperty('ngOnChanges');
}

/** What `setInputs` takes for a property, if it is an input that goes by that name and type. */
function acceptedType(
  project: Project,
  property: TS.Symbol,
  isBinding: boolean,
): TS.Type | undefined {
  const { checker } = project;
  const declarations = property.declarations ?? [];
  const flags = declarations.reduce((all, node) => all | ts.getCombinedModifierFlags(node), 0);
  if (flags & ts.ModifierFlags.NonPublicAccessibilityModifier) return undefined;
  const type = checker.getTypeOfSymbol(property);
  if (isA(project, type, /^(InputSignal(WithTransform)?|ModelSignal)$/)) {
    const isAliased = declarations.some((node) => /\balias\b/.test(node.getText()));
    return isBinding && !isAliased
      ? checker.getTypeArguments(type as TS.TypeReference).at(-1)
      : undefined;
  }
  const decorator = declarations.map((node) => decoratorOf(node, /^Input$/)).find(Boolean);
  if (!decorator || flags & ts.ModifierFlags.Readonly || type.getCallSignatures().length)
    return undefined;
  const [options] = decorator.arguments;
  if (options && (!ts.isObjectLiteralExpression(options) || propertyValue(options, 'alias')))
    return undefined;
  // A plain write skips the transform. Angular's own two change no value of the property's type.
  const transform = propertyValue(options, 'transform')?.getText() ?? 'booleanAttribute';
  return isBinding ||
    (/^(boolean|number)Attribute$/.test(transform) &&
      (!propertyValue(options, 'transform') || type === type.getNonNullableType()))
    ? type
    : undefined;
}

/** Whether an expression is always the component of `fixture`. */
function isInstanceOf(project: Project, node: TS.Node, fixture: TS.Node, isAlias = false): boolean {
  const { symbols } = project;
  const bare = unwrap(node);
  if (ts.isPropertyAccessExpression(bare) && bare.name.text === 'componentInstance') {
    const owner = unwrap(bare.expression);
    const direct =
      ts.isPropertyAccessExpression(owner) && owner.name.text === 'debugElement'
        ? owner.expression
        : owner;
    return (
      direct.getText() === unwrap(fixture).getText() &&
      symbols.declarationsOf(rootOf(direct))[0] === symbols.declarationsOf(rootOf(fixture))[0]
    );
  }
  const [variable] = ts.isIdentifier(bare) && !isAlias ? symbols.declarationsOf(bare) : [];
  if (!variable || !ts.isVariableDeclaration(variable)) return false;
  const values = symbols.valuesOf(variable);
  // Wherever the fixture is replaced, the alias has to be too.
  const [holder] = symbols.declarationsOf(unwrap(fixture));
  const owners = new Set(values.map(ownerOf));
  const isInStep =
    ts.isVariableDeclarationList(variable.parent) && ownerOf(variable) === ownerOf(node)
      ? true
      : !!holder && symbols.valuesOf(holder).every((value) => owners.has(ownerOf(value)));
  return (
    isInStep &&
    values.length > 0 &&
    values.every((value) => isInstanceOf(project, value, fixture, true))
  );
}
