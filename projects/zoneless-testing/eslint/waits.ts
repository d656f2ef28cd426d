import type { SourceCode } from 'eslint';
import type * as ES from 'estree';
import type TypeScript from 'typescript';
import {
  isDeclaredAs,
  libraryExport,
  memberOf,
  nameOf,
  originsOf,
  parentOf,
  variableOf,
} from './syntax';

const WAITS =
  /^(settle|tickAsync|whenStable|tick|flush|flushMicrotasks|mount|mountRoute|showDeferred|setInputs|probeRequiredInputs)$/;
const FINDERS = /^(by(Role|Label|Text|TestId|Css|Directive)|inDocument)$/;
const NARROWERS = /^(filter|nth)$/;
const ACTIONS =
  /^(click|doubleClick|type|fill|clear|check|uncheck|select|press|hover|unhover|focus|blur|waitFor\w*)$/;
const OWNERS = /^(PageObject|\w*Locator|Mounted\w*|MockClock)$/;

function comesFrom(source: SourceCode, node: ES.Node, factory: string): boolean {
  return originsOf(source, node).some(
    (origin) =>
      origin.type === 'CallExpression' && libraryExport(source, origin.callee) === factory,
  );
}

/** Whether a variable was taken out of what `mount` gave, as in `const { setInputs } = await mount(…)`. */
function isMountedSetter(source: SourceCode, node: ES.Node): boolean {
  return !!variableOf(source, node)?.references.some(({ identifier, writeExpr }) => {
    const property = parentOf(identifier as ES.Node);
    if (!writeExpr || property.type !== 'Property') return false;
    return nameOf(property.key) === 'setInputs' && comesFrom(source, writeExpr, 'mount');
  });
}

/** The class body that `this` or an instance made in this file belongs to. */
function classesOf(source: SourceCode, node: ES.Node): ES.Node[] {
  if (node.type === 'ThisExpression') return source.getAncestors(node);
  return originsOf(source, node).flatMap((origin) =>
    origin.type === 'NewExpression' ? originsOf(source, origin.callee) : [],
  );
}

/** The values of the field or method `name`, in a class that this file declares. */
export function classMembers(source: SourceCode, object: ES.Node, name: string): ES.Node[] {
  return classesOf(source, object)
    .flatMap((node) => (node.type === 'ClassDeclaration' ? node.body.body : []))
    .flatMap((member) =>
      'key' in member &&
      member.key.type === 'Identifier' &&
      member.key.name === name &&
      member.value
        ? [member.value]
        : [],
    );
}

function isLocator(source: SourceCode, node: ES.Node, seen = new Set<ES.Node>()): boolean {
  if (seen.has(node)) return false;
  seen.add(node);
  return originsOf(source, node).some((origin) => {
    if (isDeclaredAs(source, origin, /^Locator$/)) return true;
    const member = memberOf(origin.type === 'CallExpression' ? origin.callee : origin);
    if (!member) return false;
    if (origin.type !== 'CallExpression') {
      const fields = classMembers(source, member.object, member.name);
      return fields.some((field) => isLocator(source, field, seen));
    }
    return (
      FINDERS.test(member.name) ||
      (NARROWERS.test(member.name) && isLocator(source, member.object, seen))
    );
  });
}

function isStub(source: SourceCode, node: ES.Node): boolean {
  return originsOf(source, node).some((origin) => {
    const finder = origin.type === 'CallExpression' ? memberOf(origin.callee) : undefined;
    return finder?.name === 'stubOf' && comesFrom(source, finder.object, 'mount');
  });
}

function isOwnerType(type: TypeScript.Type): boolean {
  const declared = (type as TypeScript.TypeReference).target ?? type;
  return OWNERS.test(type.getSymbol()?.name ?? '') || !!declared.getBaseTypes()?.some(isOwnerType);
}

/** With type information, a page object is known in whichever file it is declared. */
function returnsPromiseOfLibrary(source: SourceCode, call: ES.Node, object: ES.Node): boolean {
  const services = source.parserServices as
    { program?: unknown; getTypeAtLocation(node: ES.Node): TypeScript.Type } | undefined;
  if (!services?.program) return false;
  const typeOf = (node: ES.Node): TypeScript.Type =>
    services.getTypeAtLocation(node).getNonNullableType();
  return !!typeOf(call).getProperty('then') && isOwnerType(typeOf(object));
}

/** Whether a call is one of the library's waits or actions, or a fixture's `whenStable()`. */
export function isWait(source: SourceCode, call: ES.SimpleCallExpression): boolean {
  if (WAITS.test(libraryExport(source, call.callee) ?? '')) return true;
  const member = memberOf(call.callee);
  if (!member) return isMountedSetter(source, call.callee);
  const { object, name } = member;
  if (name === 'whenStable') return call.arguments.length === 0;
  const isA = (type: RegExp, factory: string): boolean =>
    comesFrom(source, object, factory) || isDeclaredAs(source, object, type);
  return (
    (/^(tick|flush)$/.test(name) && isA(/^MockClock$/, 'mockClock')) ||
    (name === 'setInputs' && isA(/^Mounted$/, 'mount')) ||
    (name === 'navigate' && isA(/^MountedRoute$/, 'mountRoute')) ||
    (name === 'emit' && isStub(source, object)) ||
    (ACTIONS.test(name) && isLocator(source, object)) ||
    returnsPromiseOfLibrary(source, call, object)
  );
}
