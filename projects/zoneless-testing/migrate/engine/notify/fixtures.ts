import type TS from 'typescript';
import { isExport, LIBRARY, registrationOf, scopeOf } from '../analysis/apis';
import { isNotification, isNotificationStatement } from '../analysis/statements';
import {
  callTaking,
  contains,
  expressionOf,
  findAll,
  isInlineFunction,
  isMethodCall,
  isPlainPath,
  ownerOf,
  rootOf,
  siblingsOf,
  unwrap,
  writeTarget,
} from '../analysis/syntax';
import {
  classesOf,
  decoratorOf,
  isA,
  isAny,
  isFixture,
  isSpectatorCall,
  propertyValue,
  typeOf,
} from '../analysis/type-facts';
import { ALREADY_ZONELESS } from '../analysis/zoneless-code';
import { PROBE } from '../marks';
import { ts } from '../project/compiler';
import type { Project } from '../analysis/project';

/** How some code names a fixture: a variable or `this`, and the rest of the path. */
export interface FixtureName {
  root: TS.Node;
  text: string;
  /** The fixture's component is a test host that changes its own fields from callbacks. */
  isRestless?: boolean;
  /** The class of the fixture's component, where its type tells. */
  component?: TS.ClassLikeDeclaration;
}

/** Spectator's methods that end in `detectChanges()`. */
const SPECTATOR_RENDERS =
  /^(detectChanges|tick|setHostInput|click|blur|focus|typeInElement|selectOption|triggerEventHandler|dispatch\w+Event)$/;

/** The fixture that a call renders. */
export function fixtureRenderedBy(
  project: Project,
  call: TS.CallExpression,
): FixtureName | undefined {
  if (isMethodCall(call) && isSpectatorCall(project, call, SPECTATOR_RENDERS)) {
    const { expression: object, questionDotToken } = call.expression;
    // Its `mouse` and `keyboard` helpers, and a few of its classes, have no fixture.
    const hasFixture = typeOf(project, object).getProperty('fixture');
    return hasFixture && nameOf(project, object, `${questionDotToken ? '?' : ''}.fixture`);
  }
  if (isMethodCall(call, /^(detectChanges|autoDetectChanges|whenStable)$/)) {
    const method = call.expression.name.text;
    const object = call.expression.expression;
    const mark = call.expression.questionDotToken ? '?' : '';
    const isAutomatic = (): boolean => /autoDetect/i.test(call.getSourceFile().text);
    if (method === 'whenStable' && !isAutomatic()) return undefined;
    if (isFixture(project, object)) return nameOf(project, object, mark);
    // What Testing Library's `render` returns.
    return isA(project, typeOf(project, object), /^RenderResult$/)
      ? nameOf(project, object, `${mark}.fixture`)
      : undefined;
  }
  const [fixture] = call.arguments;
  return fixture && isExport(project, call.expression, LIBRARY, 'settle', 'setInputs')
    ? nameOf(project, fixture, '')
    : undefined;
}

const AUTO_DETECT = /ComponentFixtureAutoDetect,\s*useValue:\s*true/;

/** Whether a call makes a fixture in a test or a suite that provides `ComponentFixtureAutoDetect`. */
export function rendersWhenCreated(project: Project, call: TS.CallExpression): boolean {
  const source = call.getSourceFile();
  if (!isMethodCall(call, 'createComponent') || !isFixture(project, call)) return false;
  // On Vitest, zone.js did not always render it at once, so a render could turn a failing test green.
  if (ALREADY_ZONELESS.test(source.text) || project.runnerOf(source) === 'vitest') return false;
  return project.symbols
    .namesIn(source, 'ComponentFixtureAutoDetect')
    .filter(
      ({ parent }) => ts.isPropertyAssignment(parent) && AUTO_DETECT.test(parent.parent.getText()),
    )
    .some((name) => contains(scopeOf(project, name), call));
}

/** Whether a call is `TestBed.tick()`, `appRef.tick()` or the like. */
export function rendersEverything(project: Project, call: TS.CallExpression): boolean {
  if (!isMethodCall(call, /^(tick|flushEffects)$/)) return false;
  const type = typeOf(project, call.expression.expression);
  return isAny(type)
    ? /^TestBed\b|app(lication)?Ref/i.test(call.expression.getText())
    : isA(project, type, /^(TestBed(Static)?|ApplicationRef)$/);
}

/** The fixtures that a function names: `TestBed.tick()` renders them all. */
export function fixturesAround(project: Project, call: TS.Node): FixtureName[] {
  const names = findAll(ownerOf(call), ts.isIdentifier).filter(
    (name) => expressionOf(name) === name && !ts.findAncestor(name, isNotification),
  );
  const inScope = project.checker
    .getSymbolsInScope(call, ts.SymbolFlags.Variable)
    .flatMap(({ valueDeclaration }) => valueDeclaration ?? [])
    .filter((variable) => variable.getSourceFile() === call.getSourceFile())
    .map((variable) => (variable as TS.VariableDeclaration).name)
    .filter((name) => isFixture(project, name));
  const named = inScope.filter((fixture) => names.some(({ text }) => text === fixture.getText()));
  // One that the function never names may not have been created in this test.
  const mark = (name: TS.Node): string => (named.length || isSetUp(project, name, call) ? '' : '?');
  return (named.length ? named : inScope)
    .flatMap((name) => nameOf(project, name, mark(name)) ?? [])
    .filter((name) => isVisibleAt(project, name, call));
}

/** Whether a hook around `place` gives a variable its value. */
function isSetUp(project: Project, name: TS.Node, place: TS.Node): boolean {
  return project.symbols.valuesOf(name.parent).some((value) => {
    const { call, role } = registrationOf(project, ownerOf(value));
    return role === 'before' && contains(ownerOf(call!), place) && !contains(call!, place);
  });
}

/** Whether an expression is a fixture, or something with a fixture, such as a page object. */
export function mayHoldFixture(project: Project, node: TS.Node): boolean {
  return isFixture(project, node) || !!typeOf(project, node).getProperty('fixture');
}

/** The statement that tells Angular that a fixture's state has changed. */
export function notificationFor({ text }: FixtureName): string {
  return `${text}.changeDetectorRef.markForCheck()`;
}

/** The same for the component's own view, which the fixture's detector does not mark if it is OnPush. */
export function ownViewNotificationFor({ text }: FixtureName, detector: string): string {
  return `${text}.componentRef.injector.get(${detector}).markForCheck()`;
}

/** A fixture's name without its `!` and `?`. */
export function plainName(code: string): string {
  return code.replace(/[!?]/g, '');
}

/** Whether the code has a notification already where this one would go. */
export function isNotifiedAt(anchor: TS.Node, fixture: FixtureName): boolean {
  const siblings = siblingsOf(anchor) ?? [];
  for (const statement of siblings.slice(0, siblings.indexOf(anchor)).reverse()) {
    const text = statement.getText();
    const isSame = plainName(text).startsWith(`${plainName(fixture.text)}.`);
    if (isSame && isNotificationStatement(statement)) return true;
    const isPassive = text.includes('.markForCheck()') || text.includes(PROBE);
    if (!isPassive && !/^expect\((?!.*(=>|await ))/s.test(text)) break;
  }
  return false;
}

/** Whether `name` means at `place` what it means where it was written. */
export function isVisibleAt(
  { checker, symbols }: Project,
  name: FixtureName,
  place: TS.Node,
): boolean {
  const { root } = name;
  if (root.getSourceFile() !== place.getSourceFile()) return false;
  if (!ts.isIdentifier(root)) return binderOfThis(root) === binderOfThis(place);
  const declaration = symbols.localDeclarationOf(root);
  const found = checker.resolveName(
    root.text,
    place,
    ts.SymbolFlags.Value | ts.SymbolFlags.Alias,
    false,
  );
  if (!declaration || !found?.declarations?.includes(declaration)) return false;
  const isLater = declaration.end > place.pos;
  return (
    !isLater ||
    ts.findAncestor(declaration, ts.isFunctionLike) !== ts.findAncestor(place, ts.isFunctionLike)
  );
}

/** A fixture that a helper names, as the call of that helper can name it. */
export function atCallSite(
  project: Project,
  name: FixtureName,
  helper: TS.SignatureDeclaration,
  call: TS.CallExpression,
): FixtureName | undefined {
  const rest = name.text.slice(name.root.getText().length);
  if (!name.text.startsWith(name.root.getText()) || rest.includes('[')) return undefined;
  if (!ts.isIdentifier(name.root)) {
    if (!isMethodCall(call)) return undefined;
    const object = call.expression.expression;
    const [member] =
      typeOf(project, object).getProperty(/\w+/.exec(rest)?.[0] ?? '')?.declarations ?? [];
    const isReachable =
      member &&
      (object.kind === ts.SyntaxKind.ThisKeyword ||
        !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.NonPublicAccessibilityModifier));
    return isReachable && !ts.isOptionalChain(call) ? nameOf(project, object, rest) : undefined;
  }
  const declaration = project.symbols.localDeclarationOf(name.root);
  const index = helper.parameters.indexOf(declaration as TS.ParameterDeclaration);
  if (index < 0) return isVisibleAt(project, name, call) ? name : undefined;
  const argument = call.arguments[index];
  return argument && (/^[!?]*\./.test(rest) || isFixture(project, argument))
    ? nameOf(project, argument, rest)
    : undefined;
}

function nameOf(project: Project, node: TS.Node, rest: string): FixtureName | undefined {
  if (!isPlainPath(node)) return undefined;
  const text = ts.isLeftHandSideExpression(node as TS.Expression)
    ? node.getText()
    : `(${node.getText()})`;
  const component = componentOf(project, node);
  const isRestless = !!component && isRestlessHost(project, component);
  return { root: rootOf(node), text: text + rest, isRestless, component };
}

function binderOfThis(node: TS.Node): TS.Node | undefined {
  return ts.findAncestor(
    node.parent,
    (part) => ts.isFunctionLike(part) && !ts.isArrowFunction(part),
  );
}

const restless = new WeakMap<TS.Node, boolean>();

function componentOf(project: Project, fixture: TS.Node): TS.ClassLikeDeclaration | undefined {
  const type = typeOf(project, unwrap(fixture));
  if (!(type.flags & ts.TypeFlags.Object) || !(type as TS.TypeReference).target) return undefined;
  const [component] = project.checker.getTypeArguments(type as TS.TypeReference);
  return component && classesOf(project, component)[0];
}

function isRestlessHost(project: Project, declaration: TS.ClassLikeDeclaration): boolean {
  if (!project.isTestCode(declaration)) return false;
  if (!restless.has(declaration))
    restless.set(declaration, isHost(declaration) && writesInCallbacks(declaration));
  return restless.get(declaration)!;
}

/** A component that a spec declares is a host if it is there to hold another. */
export function isHost(declaration: TS.ClassLikeDeclaration): boolean {
  const metadata = decoratorOf(declaration, /^Component$/)?.arguments[0];
  return (
    /Host|Test|Wrapper/.test(declaration.name?.text ?? '') ||
    /\w/.test(propertyValue(metadata, 'imports')?.getText() ?? '') ||
    /<\w+-\w/.test(propertyValue(metadata, 'template')?.getText() ?? '')
  );
}

function writesInCallbacks(declaration: TS.Node): boolean {
  return findAll(declaration, (node) => isInlineFunction(node) && !!callTaking(node)).some(
    (callback) =>
      findAll(
        callback,
        (node) => !!writeTarget(node) || isMethodCall(node, /^(push|splice)$/),
      ).some((node) => rootOf(writeTarget(node) ?? node).kind === ts.SyntaxKind.ThisKeyword),
  );
}
