// How a class is used across the workspace. This goes by names, since most files are not in the program.
import { basename } from 'node:path';
import type TS from 'typescript';
import { callTaking, findAll, outermost } from '../engine/analysis/syntax';
import { memo, reach } from '../engine/memo';
import { ts } from '../engine/project/compiler';
import { sourcesUnder } from '../engine/project/discover';
import { nameOf } from './callbacks';
import type { Class } from './members';
import type { Product } from './product';

/** Properties, of a decorator or a route, whose classes Angular makes as part of a view. */
const VIEW_PROPERTIES =
  /^(imports|declarations|exports|bootstrap|entryComponents|hostDirectives|directive|component|loadComponent|read|useExisting|provide)$/;
/** Calls that do the same with a class, or only look one up. */
const VIEW_CALLS =
  /^(createComponent|createCustomElement|bootstrap(Application)?|open(FromComponent)?|inject|(view|content)Child(ren)?|(View|Content)Child(ren)?|required|Inject)$/;

/** A class and all that extend it, in specs too. */
interface Family {
  /** With the names under which they are imported. */
  names: string[];
  /** The declarations of those that extend it. */
  heirs: Class[];
}

/** Answers who extends a class, and who may make it other than Angular for a view. */
export class ClassUses {
  constructor(private readonly product: Product) {}

  readonly familyOf = memo((owner: Class): Family => {
    const heirs: Class[] = [];
    const own = [owner.name?.text ?? 'default', ...this.defaultImportsOf(owner)];
    const names = reach(own, (name) =>
      this.usesOf(name).flatMap((use) => {
        const { parent } = use;
        if (ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent)) return parent.name.text;
        const heir = heirThrough(use);
        if (heir) heirs.push(heir);
        return heir?.name?.text ?? [];
      }),
    );
    return { names: [...names], heirs };
  });

  /** Whether any code may make the class, or one that extends it, other than as a part of a view. */
  readonly mayBeBuiltByHand = memo((owner: Class): boolean => {
    const { names } = this.familyOf(owner);
    const name = `(${names.join('|').replaceAll('$', '\\$')})\\b`;
    // A spec hands classes to all sorts of tools, and running it shows if one of them calls `new`.
    const inSpec = new RegExp(
      [
        `\\bnew\\s+\\(?(\\w+\\.)?${name}`,
        `(TestBed\\.(inject|get)|[iI]njector\\.get)(<.*>)?\\(\\s*${name}`,
        `\\buseClass:\\s*${name}`,
        `\\bproviders:\\s*\\[\\s*([\\w.]+,\\s*)*${name}`,
      ].join('|'),
    );
    if (this.files().some(({ text }) => inSpec.test(text))) return true;
    let isLost = false;
    reach(names, (each) =>
      this.usesOf(each)
        .filter((use) => this.product.isProduct(use.getSourceFile().fileName))
        .flatMap((use) => {
          const holder = holderOf(use);
          isLost ||= holder === undefined;
          return holder || [];
        }),
    );
    return isLost;
  });

  private defaultImportsOf(owner: Class): string[] {
    const source = owner.getSourceFile();
    if (!/\bexport\s+default\b/.test(source.text)) return [];
    const module = basename(source.fileName).replace(/\.\w+$/, '');
    return this.files()
      .flatMap(({ text }) => [
        ...text.matchAll(/\bimport\s+([\w$]+)\s*(?:,[^;]*?)?from\s+['"](.*?)['"]/g),
      ])
      .filter(([, , from]) => basename(from!).replace(/\.[cm]?[jt]s$/, '') === module)
      .map(([, name]) => name!);
  }

  private usesOf(name: string): TS.Identifier[] {
    return this.files()
      .filter(({ text }) => text.includes(name))
      .flatMap((file) => this.identifiersIn(file).filter(({ text }) => text === name));
  }

  private readonly identifiersIn = memo(({ path, text }: { path: string; text: string }) =>
    findAll(ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true), ts.isIdentifier),
  );

  private readonly files = memo<void, { path: string; text: string }[]>(() =>
    this.product.scope.roots
      .flatMap((root) => sourcesUnder(root))
      .map((path) => ({ path, text: this.product.sources.read(path)?.text ?? '' })),
  );
}

function heirThrough(use: TS.Node): Class | undefined {
  const clause = ts.findAncestor(use, ts.isHeritageClause);
  const isBase = clause?.token === ts.SyntaxKind.ExtendsKeyword && ts.isClassLike(clause.parent);
  return isBase ? (clause.parent as Class) : undefined;
}

/**
 * Where a class goes at one mention of it: false if no further than to Angular, the name of a constant
 * that then holds it, and undefined if that cannot be told.
 */
function holderOf(mention: TS.Node): string | false | undefined {
  const node = outermost(mention);
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent)) {
    // `module.Dialog` is the class. `Dialog.create` is not, but `list.map(…)` hands it on.
    if (parent.name === node) return holderOf(parent);
    return /^[A-Z][^_]*[a-z]/.test(node.getText()) && parent.name.text !== 'prototype'
      ? false
      : undefined;
  }
  if (ts.isArrayLiteralExpression(parent) || ts.isSpreadElement(parent)) return holderOf(parent);
  if (ts.isArrowFunction(parent)) {
    const call = callTaking(parent);
    const isPassedOn = call && /^(then|forwardRef)$/.test(nameOf(call.expression));
    return holderOf(isPassedOn ? call : parent);
  }
  if (ts.isShorthandPropertyAssignment(parent)) return undefined;
  if (Reflect.get(parent, 'name') === node || ts.isTypeNode(parent) || ts.isQualifiedName(parent))
    return false;
  if (ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent) || ts.isExportAssignment(parent))
    return false;
  if (ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name)) return parent.name.text;
  if (ts.isPropertyAssignment(parent))
    return VIEW_PROPERTIES.test(parent.name.getText()) ? false : undefined;
  if (
    ts.isBinaryExpression(parent) &&
    parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword
  )
    return false;
  if (
    ts.isNewExpression(parent) &&
    parent.expression !== node &&
    nameOf(parent.expression) === 'ComponentPortal'
  )
    return false;
  const call = callTaking(node);
  return call && VIEW_CALLS.test(nameOf(call.expression)) ? false : undefined;
}
