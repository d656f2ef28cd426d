import { createRequire } from 'node:module';
import type * as Angular from '@angular/compiler' with { 'resolution-mode': 'import' };

/** One place where a template names a member of its component. */
export interface MemberUse {
  name: string;
  /** Where the name ends in the template's text. */
  end: number;
  /** `model` is the whole value of `[(ngModel)]`, which takes a signal as it takes a field. */
  kind: 'read' | 'model' | 'other';
}

const ASSIGNS = /^\s*([-+*/%]|\*\*|\?\?|&&|\|\|)?=(?!=)/;
const NO_EXPRESSIONS = /^(i18n|references|variables|span)$|Span$/;

function compilerFor(path: string): typeof Angular | undefined {
  try {
    return createRequire(path)('@angular/compiler');
  } catch {
    return undefined;
  }
}

/** The members that a template uses, as the project's own compiler reads it. Undefined if it cannot. */
export function membersUsedBy(template: string, path: string): MemberUse[] | undefined {
  const ng = compilerFor(path);
  if (!ng) return undefined;
  const options = { preserveWhitespaces: true, preserveLineEndings: true };
  const { nodes, errors } = ng.parseTemplate(template, 'template', options);
  if (errors?.length) return undefined;
  const bound = new ng.R3TargetBinder(new ng.SelectorMatcher()).bind({ template: nodes });
  const uses = new Map<string, MemberUse>();
  const shorthands = new Set<unknown>();
  const seen = new Set<object>();

  // Walking every property serves the blocks and expressions of any version of Angular.
  const visit = (node: unknown): void => {
    if (typeof node !== 'object' || !node || seen.has(node)) return;
    seen.add(node);
    if (node instanceof ng.LiteralMap) {
      node.keys.forEach((key, index) => {
        if (Reflect.get(key, 'isShorthandInitialized')) shorthands.add(node.values[index]);
      });
    }
    const { receiver, name, nameSpan } = node as Partial<Angular.PropertyRead>;
    const isOwn = receiver instanceof ng.ImplicitReceiver || receiver instanceof ng.ThisReceiver;
    if (isOwn && name && nameSpan && !bound.getExpressionTarget(node as Angular.AST)) {
      const { start, end } = nameSpan;
      const isPlain = template.slice(start, end) === name && !shorthands.has(node);
      const kind = isPlain ? kindAt(template, start, end) : 'other';
      uses.set(`${name} ${end}`, { name, end, kind });
    }
    for (const [key, part] of Object.entries(node)) if (!NO_EXPRESSIONS.test(key)) visit(part);
  };
  visit(nodes);
  return [...uses.values()];
}

function kindAt(template: string, start: number, end: number): MemberUse['kind'] {
  const [before, after] = [template.slice(0, start), template.slice(end)];
  const twoWay = /\[\(([\w.-]+)\)\]\s*=\s*["']\s*(this\.)?$/.exec(before)?.[1];
  if (twoWay && /^!?\s*["']/.test(after)) return twoWay === 'ngModel' ? 'model' : 'other';
  return ASSIGNS.test(after) ? 'other' : 'read';
}
