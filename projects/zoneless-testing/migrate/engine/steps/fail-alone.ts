import type TS from 'typescript';
import { registrationOf } from '../analysis/apis';
import { callOf, isFunction, ownerOf } from '../analysis/syntax';
import { typeOf } from '../analysis/type-facts';
import type { Tie } from '../analysis/zone-setup';
import { ts } from '../project/compiler';
import type { Project } from '../analysis/project';
import { LAYER } from '../rewrites/file-edits';
import type { FileRewrite, Rewrite } from '../rewrites/rewrite';

/**
 * Without zone.js, what still needs it throws. While the tests are being declared, that would take
 * the whole `describe` or file, so it is put off until a test runs it.
 */
export function letLeftoversFailAlone(rewrite: Rewrite, ties: Tie[]): void {
  const { project } = rewrite;
  for (const { node, kind, name } of ties.filter((tie) => runsWhileDeclaring(project, tie.node))) {
    const file = rewrite.at(node);
    const call = callOf(node);
    if (name === 'fakeAsync' && call) putOffWrapper(file, call);
    else if (kind === 'global' || ts.isNewExpression(node)) putOffObject(project, file, node);
  }
}

function runsWhileDeclaring(project: Project, node: TS.Node): boolean {
  const owner = ownerOf(node);
  return ts.isSourceFile(owner) || registrationOf(project, owner).role === 'suite';
}

function putOffWrapper(file: FileRewrite, call: TS.CallExpression): void {
  const [fn] = call.arguments;
  if (fn && ts.isArrowFunction(fn) && !fn.parameters.length) {
    file.wrap(call, '() => ', '()', LAYER.holder);
  } else {
    const head = 'function (this: unknown, ...args: any[]) { return ';
    file.wrap(call, head, '.apply(this, args); }', LAYER.holder);
  }
}

function putOffObject(project: Project, file: FileRewrite, node: TS.Node): void {
  const value = ts.findAncestor(node, (part) => isFunction(part) || ts.isVariableDeclaration(part));
  const initializer = value && ts.isVariableDeclaration(value) ? value.initializer : undefined;
  if (!initializer || !(typeOf(project, initializer).flags & ts.TypeFlags.Object)) return;
  if (!ts.isNewExpression(initializer) && !ts.isCallExpression(initializer)) return;
  if (file.isFirst(initializer, 'put off')) {
    file.wrap(initializer, `${lazyHelperOf(file)}(() => `, ')', LAYER.holder);
  }
}

function lazyHelperOf(file: FileRewrite): string {
  const name = 'atFirstUse';
  const { text } = file.source;
  if (text.includes(`function ${name}<`) || !file.isFirst(file.source, name)) return name;
  const code = `
/** Makes an object when it is first used, so that only the tests that use it need zone.js. */
function ${name}<T extends object>(make: () => T): T {
\tlet made: T | undefined;
\treturn new Proxy({} as T, {
\t\tget: (_, key) => Reflect.get((made ??= make()), key),
\t\tset: (_, key, value) => Reflect.set((made ??= make()), key, value),
\t\tgetPrototypeOf: () => Reflect.getPrototypeOf((made ??= make())),
\t});
}
`;
  const styled = code.replaceAll('\t', file.indentUnit()).replaceAll(';', file.semicolon);
  file.insert(
    text.length,
    ((text.endsWith('\n') ? '' : '\n') + styled).replaceAll('\n', file.newline),
  );
  return name;
}
