import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as Angular from '@angular/compiler' with { 'resolution-mode': 'import' };
import { MigrationError } from '../engine';
import { ANY } from './members';

export type Compiler = typeof Angular;

/** A path of properties that a binding reads from its component. */
export interface TemplateRead {
  path: string[];
  /** Whether a change inside the value can show too, as in the list of a `@for`. */
  isDeep: boolean;
}

/** Parts of a template's tree that hold listeners, or no expression. */
const NOT_BINDINGS = /^(outputs|i18n|references|variables)$|Span$|^span$/;
const IMPURE_PIPES = ['json', 'keyvalue', 'slice'];

/** Loads the project's own compiler, so that its templates are read as its build reads them. */
export function loadCompiler(folder: string): Compiler {
  const load = createRequire(join(folder, 'package.json'));
  let entry: string;
  try {
    entry = load.resolve('@angular/compiler');
  } catch {
    throw new MigrationError(
      `@angular/compiler is not installed in ${folder}. Install the project's dependencies, then run this again.`,
    );
  }
  return load(entry);
}

/** What a template's bindings read, or the text of its first error. */
export function readsOfTemplate(ng: Compiler, template: string): TemplateRead[] | string {
  const { nodes, errors } = ng.parseTemplate(template, 'template');
  const error = errors?.find(({ level }) => level === ng.ParseErrorLevel.ERROR);
  if (error) return `line ${error.span.start.line + 1}: ${error.msg}`;
  const bound = new ng.R3TargetBinder(new ng.SelectorMatcher()).bind({ template: nodes });
  const reads: TemplateRead[] = [];
  const seen = new Set<object>();

  const isProperty = (node: unknown): node is Angular.PropertyRead | Angular.SafePropertyRead =>
    node instanceof ng.PropertyRead || node instanceof ng.SafePropertyRead;
  const isCall = (node: unknown): node is Angular.Call | Angular.SafeCall =>
    node instanceof ng.Call || node instanceof ng.SafeCall;

  /** Also visits the keys and arguments on the way. */
  const pathOf = (node: Angular.AST): string[] | undefined => {
    if (node instanceof ng.ImplicitReceiver || node instanceof ng.ThisReceiver) return [];
    if (node instanceof ng.NonNullAssert) return pathOf(node.expression);
    if (isProperty(node)) {
      const start = bound.getExpressionTarget(node) ? undefined : pathOf(node.receiver);
      return start && [...start, node.name];
    }
    if (node instanceof ng.KeyedRead || node instanceof ng.SafeKeyedRead) {
      visit(node.key, false);
      const start = pathOf(node.receiver);
      return start && [...start, ANY];
    }
    if (!isCall(node)) return void visitParts(node, true);
    const path = pathOf(node.receiver);
    if (path?.join() === '$any') return pathOf(node.args[0]!);
    visit(node.args, true);
    return path && [...path, CALL];
  };

  const visit = (node: unknown, isDeep: boolean): void => {
    if (typeof node !== 'object' || !node || seen.has(node)) return;
    seen.add(node);
    if (!(node instanceof ng.AST) || !('receiver' in node)) return visitParts(node, isDeep);
    const path = pathOf(node);
    if (path?.length) reads.push({ path, isDeep });
  };

  // Walking every property serves the blocks and expressions of any version of Angular.
  const visitParts = (node: object, isDeep: boolean): void => {
    for (const [key, part] of Object.entries(node)) {
      if (!NOT_BINDINGS.test(key)) visit(part, depthOf(ng, node, key) ?? isDeep);
    }
  };
  visit(nodes, true);
  return reads;
}

/** Stands in a path for a call of what comes before it. */
export const CALL = '()';

/** Whether a part of a node is used for what is inside it, where the node decides that. */
function depthOf(ng: Compiler, node: object, key: string): boolean | undefined {
  if (node instanceof ng.BindingPipe) return IMPURE_PIPES.includes(node.name);
  if (node instanceof ng.PrefixNot || node instanceof ng.Interpolation) return false;
  if (node instanceof ng.Conditional) return key === 'condition' ? false : undefined;
  if (node instanceof ng.Binary) return /^(\|\||\?\?|&&)$/.test(node.operation) ? undefined : false;
  if (node instanceof ng.TmplAstIfBlockBranch)
    return key !== 'expression' || !!node.expressionAlias;
  if (node instanceof ng.TmplAstTemplate && key === 'templateAttrs') {
    return node.variables.length > 0 || !node.templateAttrs.some(({ name }) => name === 'ngIf');
  }
  return undefined;
}
