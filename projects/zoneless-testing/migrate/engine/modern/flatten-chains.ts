import type TS from 'typescript';
import { isHarnessCall } from '../analysis/harnesses';
import {
  contains,
  expressionOf,
  findAll,
  hasComment,
  indentedLinesOf,
  isAsync,
  isFunction,
  isMethodCall,
  ownerOf,
  siblingsOf,
  unwrap,
  writeTarget,
  type MethodCall,
} from '../analysis/syntax';
import { ts } from '../project/compiler';
import type { Project } from '../analysis/project';
import { LAYER } from '../rewrites/file-edits';
import type { FileRewrite, Rewrite } from '../rewrites/rewrite';
import { startsAtHarness } from '../spread/chains';
import { Spread, type Seed } from '../spread/graph';
import type { Limits } from './limits';
import { libraryCallName } from '../analysis/statements';

/** Turns `await whenStable().then(() => { … })` into the `await` and the statements that follow it. A harness call too. */
export function flattenChains(rewrite: Rewrite, limits: Limits): void {
  const { project } = rewrite;
  const seeds = project.files
    .flatMap((source) => project.symbols.callsIn(source))
    .filter((call): call is MethodCall => isMethodCall(call, 'then'))
    .filter((call) => startsAtWait(project, call) && !limits.has(call))
    .flatMap((call) => seedFor(project, call) ?? []);
  const spread = new Spread(rewrite);
  const refused = spread.refusalsOf(seeds, ({ node }) => limits.has(node));
  spread.applyEach(seeds.filter((seed) => !refused.has(seed)));
}

function startsAtWait(project: Project, call: MethodCall): boolean {
  const promise = unwrap(call.expression.expression);
  return (
    isMethodCall(promise, /^(whenStable|whenRenderingDone|compileComponents)$/) ||
    (ts.isCallExpression(promise) &&
      (libraryCallName(project, promise) === 'whenStable' || isHarnessCall(project, promise)))
  );
}

function seedFor(project: Project, call: MethodCall): Seed | undefined {
  const [callback, onError] = call.arguments;
  if (!callback || onError || !ts.isArrowFunction(callback) || callback.parameters.length > 1)
    return undefined;
  const [result] = callback.parameters;
  // Only a harness gives a value that is worth a variable.
  if (result && !namesHarnessResult(project, call, result)) return undefined;
  const waited = ts.isAwaitExpression(call.parent) ? call.parent : call;
  const statement = waited.parent;
  const owner = ownerOf(call);
  const isLast =
    isFunction(owner) &&
    statement.parent === owner.body &&
    siblingsOf(statement)!.at(-1) === statement;
  const isReturned = ts.isReturnStatement(statement) && isLast && !owner.type;
  if (!isReturned && !(ts.isExpressionStatement(statement) && waited !== call)) return undefined;

  const { body } = callback;
  const source = call.getSourceFile();
  const isFlat =
    !!siblingsOf(statement) &&
    !hasComment(source, call.expression.expression.end, body.getStart()) &&
    !hasComment(source, body.end, statement.end) &&
    !findAll(callback, ts.isReturnStatement, true).length &&
    !capturesName(statement, callback);
  if (!isFlat || (!ts.isBlock(body) && !ts.isCallExpression(body))) return undefined;
  // What the callback returned, the chain waited for.
  if (!ts.isBlock(body) && !/^expect\(|\.detectChanges\(\)$/.test(body.getText())) return undefined;
  if (!ts.isBlock(body) && /\.(resolves|rejects)\b/.test(body.getText())) return undefined;
  return {
    node: call,
    next: isAsync(owner) ? [] : [{ kind: 'async', node: owner }],
    edit: (rewrite) => {
      const file = rewrite.at(call);
      if (isReturned) file.replace(statement.getStart(), waited.getStart(), '');
      if (result) file.wrap(waited, `const ${result.getText()} = `, '', LAYER.holder);
      if (waited === call) file.wrap(call.expression.expression, 'await ', '', LAYER.await);
      unnest(file, statement, call.expression.expression.end, body);
    },
  };
}

function namesHarnessResult(
  project: Project,
  call: MethodCall,
  result: TS.ParameterDeclaration,
): boolean {
  const uses = project.symbols.localUsesOf(result);
  const isConstant = uses.length > 0 && uses.every((use) => writeTarget(use.parent) !== use);
  return (
    isConstant && !result.initializer && !result.dotDotDotToken && startsAtHarness(project, call)
  );
}

/** Whether a name that the callback declares is also used around it, where it would then clash. */
function capturesName(statement: TS.Node, callback: TS.ArrowFunction): boolean {
  const { body, parameters } = callback;
  const declared = (ts.isBlock(body) ? body.statements : [])
    .flatMap((each): readonly TS.NamedDeclaration[] =>
      ts.isVariableStatement(each)
        ? each.declarationList.declarations
        : ts.isFunctionDeclaration(each) || ts.isClassDeclaration(each)
          ? [each]
          : [],
    )
    .concat(parameters)
    .flatMap(({ name }) => (name ? findAll(name, ts.isIdentifier) : []))
    .map(({ text }) => text);
  // Callbacks around this one may be flattened too.
  const scope = ts.findAncestor(
    statement,
    (part) => isFunction(part) && !isMethodCall(part.parent, 'then'),
  );
  return findAll(scope ?? statement.parent, ts.isIdentifier).some(
    (name) =>
      declared.includes(name.text) && expressionOf(name) === name && !contains(callback, name),
  );
}

function unnest(file: FileRewrite, statement: TS.Node, promiseEnd: number, body: TS.Node): void {
  const { text } = file.source;
  const outer = file.indentAt(statement.getStart());
  const inner = ts.isBlock(body) ? body.statements[0] : body;
  const [start, end] = ts.isBlock(body)
    ? [body.getStart() + 1, text.slice(0, body.end - 1).trimEnd().length]
    : [body.getStart(), body.end];
  const isMultiline = text.slice(start, inner?.getStart() ?? start).includes('\n');
  const separator = isMultiline || !inner ? file.semicolon : ';';
  file.replace(promiseEnd, start, separator + (ts.isBlock(body) ? '' : ' '));
  const isOpen = !isMultiline && inner && !text.slice(0, end).endsWith(';');
  file.replace(end, statement.end, isOpen ? ';' : '');
  if (!isMultiline) return;

  const surplus = file.indentAt(inner!.getStart()).length - outer.length;
  for (const at of surplus > 0 ? indentedLinesOf(body) : []) {
    const [from, to] = [at + outer.length, at + outer.length + surplus];
    if (to < end && /^[ \t]+$/.test(text.slice(at, to))) file.replace(from, to, '');
  }
}
