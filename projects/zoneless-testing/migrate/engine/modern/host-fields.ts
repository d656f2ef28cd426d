import type TS from 'typescript';
import { isExpect } from '../analysis/apis';
import { helperCalledBy } from '../analysis/calls';
import {
  callTaking,
  contains,
  expressionOf,
  findAll,
  isDiscarded,
  isMethodCall,
  isPlainPath,
  outermost,
  receiverOf,
  unwrap,
  writeTarget,
} from '../analysis/syntax';
import { decoratorOf, isA, isAny, propertyValue, typeOf } from '../analysis/type-facts';
import { isOnPush } from '../notify/first-render';
import { isHost } from '../notify/fixtures';
import { StateChanges } from '../notify/state-changes';
import { ts } from '../project/compiler';
import { pathOf, type Project } from '../analysis/project';
import { membersUsedBy, type MemberUse } from './host-template';

/** A field of a test host that can be a signal, with all its uses. */
export interface HostField {
  declaration: TS.PropertyDeclaration;
  reads: TS.Node[];
  /** Assignments and increments. */
  writes: TS.Node[];
  /** The positions in the file at which the template's reads of it end. */
  templateReads: number[];
}

const GUARDS = /@if|@switch|ngIf|\?[^.?]|&&|\|\|/;

/**
 * The fields that tests write and the template shows. One that the host or its template writes too is
 * left out: as a signal, it would excuse a component that emits while it is being rendered.
 */
export function signalFieldsOf(project: Project, host: TS.ClassDeclaration): HostField[] {
  const metadata = decoratorOf(host, /^Component$/)?.arguments[0];
  const literal = propertyValue(metadata, 'template');
  if (!literal || !ts.isStringLiteralLike(literal) || !host.name || host.heritageClauses) return [];
  // An OnPush host did not show a write after its first render, and a signal would.
  if (!isHost(host) || isOnPush(project, host)) return [];
  const template = literal.getText().slice(1, -1);
  const written = host.members
    .filter(ts.isPropertyDeclaration)
    .filter((field) => isPlainField(project, field))
    .flatMap((field) => usesInCode(project, field) ?? []);
  if (!written.length || template.includes('\\') || !isSelfContained(project, host)) return [];
  const members = membersUsedBy(template, pathOf(host)) ?? [];
  const settings = metadata!.getText().replace(literal.getText(), '');

  return written.flatMap((field) => {
    const name = field.declaration.name.getText();
    const uses = members.filter((use) => use.name === name);
    const isInSettings = /\b(host|inputs|queries)\s*:/.test(settings) && settings.includes(name);
    if (isInSettings || !fitsTemplate(project, field.declaration, uses, template)) return [];
    const ends = uses.filter(({ kind }) => kind === 'read').map(({ end }) => end);
    return { ...field, templateReads: ends.map((end) => literal.getStart() + 1 + end) };
  });
}

function isPlainField(project: Project, field: TS.PropertyDeclaration): boolean {
  const { modifiers = [], name } = field;
  if (
    !ts.isIdentifier(name) ||
    modifiers.some(({ kind }) => kind !== ts.SyntaxKind.PublicKeyword)
  ) {
    return false;
  }
  const type = typeOf(project, name);
  return !type.getCallSignatures().length && !isA(project, type, /Signal$/);
}

function fitsTemplate(
  project: Project,
  field: TS.Node,
  uses: MemberUse[],
  template: string,
): boolean {
  const { Any, String, Number, Boolean } = ts.TypeFlags;
  const isSimple =
    project.checker.getTypeAtLocation(field).flags & (Any | String | Number | Boolean);
  // A condition narrows the type of a field, and not that of a call.
  const mayBeNarrowed = !isSimple && uses.length > 1 && GUARDS.test(template);
  return uses.length > 0 && !mayBeNarrowed && uses.every(({ kind }) => kind !== 'other');
}

function usesInCode(
  project: Project,
  declaration: TS.PropertyDeclaration,
): Omit<HostField, 'templateReads'> | undefined {
  const { checker, symbols } = project;
  const source = declaration.getSourceFile();
  const type = checker.getTypeAtLocation(declaration);
  const reads: TS.Node[] = [];
  const writes: TS.Node[] = [];
  for (const name of symbols.usesOf(declaration)) {
    const use = expressionOf(name);
    if (use === name || use.getSourceFile() !== source) return undefined;
    if (symbols.declarationsOf(name).length > 1) return undefined;
    const { parent } = outermost(use);
    if (writeTarget(parent) === use) {
      if (parent !== use.parent || contains(declaration.parent, use)) return undefined;
      if (!isSimpleWrite(parent)) return undefined;
      writes.push(parent);
    } else if (isDestructuredInto(use) || isNarrowed(project, use, type)) {
      return undefined;
    } else {
      reads.push(use);
    }
  }
  const changes = new StateChanges(project);
  const hasUntypedUse = symbols
    .unresolvedUsesOf(declaration.name.getText())
    .filter((name) => name.getSourceFile() === source && expressionOf(name) !== name)
    .some((name) => !changes.isFromDom(receiverOf(expressionOf(name))!));
  return writes.length && !hasUntypedUse ? { declaration, reads, writes } : undefined;
}

function isSimpleWrite(write: TS.Node): boolean {
  const { parent } = outermost(write);
  const isUnused = isDiscarded(write) || (ts.isArrowFunction(parent) && !!callTaking(parent));
  if (!isUnused || ts.isDeleteExpression(write) || ts.isOptionalChain(writeTarget(write)!))
    return false;
  const operator = ts.isBinaryExpression(write) ? write.operatorToken.getText() : '+=';
  return operator === '=' || (/^[+-]=$/.test(operator) && isPlainPath(writeTarget(write)!));
}

/** As in `[host.a, host.b] = pair`. */
function isDestructuredInto(use: TS.Node): boolean {
  return !!ts.findAncestor(use, (part) => {
    const isPattern = ts.isArrayLiteralExpression(part) || ts.isObjectLiteralExpression(part);
    return isPattern && writeTarget(part.parent) === part;
  });
}

/** Whether the code relies on what an assignment or a test told the compiler about the field. */
function isNarrowed({ checker }: Project, use: TS.Node, declared: TS.Type): boolean {
  const isAsserted = callTaking(use) && isExpect(callTaking(use)!);
  if (isAsserted || ts.isNonNullExpression(use.parent) || declared.flags & ts.TypeFlags.Boolean)
    return false;
  for (let path = use; ; path = path.parent) {
    const symbol = checker.getSymbolAtLocation(path);
    const own = path === use ? declared : symbol && checker.getTypeOfSymbol(symbol);
    const isUnion = own?.isUnion() && !(own.flags & ts.TypeFlags.Boolean);
    if (isUnion && checker.getTypeAtLocation(path) !== own) return true;
    if (!ts.isPropertyAccessExpression(path.parent)) return false;
  }
}

/** Whether the host keeps its template, and no code gets at its fields other than by their names. */
function isSelfContained(project: Project, host: TS.ClassDeclaration): boolean {
  const { symbols } = project;
  const source = host.getSourceFile();
  const isReshaped = symbols.usesOf(host).some((use) => {
    const around = ts.findAncestor(use.parent.parent, (part) => !ts.isParenthesizedTypeNode(part))!;
    return (
      use.getSourceFile() !== source ||
      ts.isExpressionWithTypeArguments(use.parent) ||
      ts.isTypeOperatorNode(around) ||
      ts.isIndexedAccessTypeNode(around) ||
      (ts.isTypeReferenceNode(around) && /^(Partial|Pick|Omit)$/.test(around.typeName.getText()))
    );
  });
  const dependencies = project.dependenciesOf(pathOf(source));
  const isOverridden = project.files
    .filter((file) => dependencies.has(pathOf(file)))
    .flatMap((file) => symbols.callsIn(file))
    .filter((call) => isMethodCall(call, /^override(Component|Template\w*)$/))
    .some(({ arguments: [type] }) => {
      const [target] = type ? symbols.declarationsOf(type) : [];
      return !target || target === host || !ts.isClassDeclaration(target);
    });
  return (
    !isReshaped && !isOverridden && !findAll(source, (node) => escapes(project, host, node)).length
  );
}

/** Whether a node is an instance of the host that goes where its fields are not followed. */
function escapes(project: Project, host: TS.ClassDeclaration, node: TS.Node): boolean {
  const isName = ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword;
  if (isName ? expressionOf(node) !== node : !ts.isPropertyAccessExpression(node)) return false;
  const value = outermost(node);
  const { parent } = value;
  const call = callTaking(node);
  const isIndexed =
    ts.isElementAccessExpression(parent) && !ts.isStringLiteralLike(parent.argumentExpression);
  const isStored =
    (ts.isVariableDeclaration(parent) && parent.initializer === value) ||
    (ts.isBinaryExpression(parent) && parent.right === value && !!writeTarget(parent));
  if (!call && !isIndexed && !isStored && !ts.isSpreadAssignment(parent)) return false;
  const isInstance = (type: TS.Type | undefined): boolean =>
    !!type?.getNonNullableType().isClass() &&
    type.getNonNullableType().getSymbol()?.valueDeclaration === host;
  if (!isInstance(typeOf(project, unwrap(node)))) return false;

  const expected = project.checker.getContextualType(value as TS.Expression);
  if (isStored) return !!expected && !isAny(expected) && !isInstance(expected);
  if (!call) return true;
  if (/\bspyOn$/.test(call.expression.getText())) return false;
  if (isExpect(call))
    return /\.to(Equal|Match|HaveProperty|StrictEqual)/.test(call.parent.getText());
  const parameter = helperCalledBy(project, call)?.parameters[
    call.arguments.indexOf(value as TS.Expression)
  ];
  return !parameter || !isInstance(typeOf(project, parameter));
}
