import type TS from 'typescript';
import { append, memo } from '../memo';
import { ts } from '../project/compiler';
import {
  expressionOf,
  hasModifier,
  isAssignment,
  isFunction,
  isInlineFunction,
  outermost,
  unwrap,
  type FunctionNode,
} from './syntax';

type Name = TS.Identifier | TS.PrivateIdentifier | TS.StringLiteralLike;

/** Something that a package exports. */
export interface Export {
  module: string;
  name: string;
}

/** Answers what a name means and where it is used. It asks the checker only about names that matter. */
export class Symbols {
  private readonly namesByText = new Map<string, Name[]>();
  private readonly namesByFile = new Map<TS.SourceFile, Map<string, Name[]>>();
  private readonly callsByFile = new Map<TS.SourceFile, TS.CallExpression[]>();
  private readonly constructions = new Map<TS.SourceFile, TS.NewExpression[]>();
  /** Other names for an export: `b` for `a` after `import { a as b }`. */
  private readonly renames = new Map<string, string[]>();

  constructor(
    private readonly checker: TS.TypeChecker,
    files: TS.SourceFile[],
  ) {
    for (const source of files) this.index(source);
  }

  /** What an expression refers to, through imports and re-exports. */
  readonly declarationsOf = memo((node: TS.Node): readonly TS.Declaration[] => {
    let symbol = this.symbolOf(node);
    if (symbol && symbol.flags & ts.SymbolFlags.Alias) {
      symbol = this.checker.getAliasedSymbol(symbol);
    }
    return symbol?.declarations ?? [];
  });

  /** The package export that an expression names. It needs the import, not the package. */
  readonly exportOf = memo((node: TS.Node): Export | undefined => {
    const bare = unwrap(node);
    if (ts.isPropertyAccessExpression(bare)) {
      if (!ts.isIdentifier(bare.expression)) return undefined;
      const namespace = this.localDeclarationOf(bare.expression);
      if (!namespace || !ts.isNamespaceImport(namespace)) return undefined;
      return this.follow(this.symbolOf(bare), moduleOf(namespace), bare.name.text);
    }
    const symbol = ts.isIdentifier(bare) ? this.symbolOf(bare) : undefined;
    const specifier = symbol?.declarations?.find(ts.isImportSpecifier);
    return specifier && this.follow(symbol, moduleOf(specifier), importedName(specifier));
  });

  private readonly usesByDeclaration = memo((text: string) => {
    const uses = new Map<TS.Node | undefined, Name[]>();
    for (const name of this.namesByText.get(text) ?? []) {
      const declarations = this.declarationsOf(name);
      const all = [...declarations, ...this.destructuredProperty(name)];
      for (const declaration of all.length ? all : [undefined]) append(uses, declaration, name);
    }
    return uses;
  });

  /** Every call in a file, in source order. */
  callsIn(source: TS.SourceFile): TS.CallExpression[] {
    return this.callsByFile.get(source) ?? [];
  }

  /** Every `new` in a file. */
  constructionsIn(source: TS.SourceFile): TS.NewExpression[] {
    return this.constructions.get(source) ?? [];
  }

  /** Every occurrence of a name in a file. */
  namesIn(source: TS.SourceFile, text: string): Name[] {
    return this.namesByFile.get(source)?.get(text) ?? [];
  }

  /** The methods of that name in classes that extend or implement something. */
  readonly methodsNamed = memo((text: string): TS.MethodDeclaration[] =>
    (this.namesByText.get(text) ?? [])
      .map(({ parent }) => parent)
      .filter(ts.isMethodDeclaration)
      .filter(({ parent, body }) => body && ts.isClassLike(parent) && parent.heritageClauses),
  );

  /** `text`, and every name that an import or export gives to something called so. */
  aliasesOf(text: string): string[] {
    const all = new Set([text]);
    for (const name of all) for (const other of this.renames.get(name) ?? []) all.add(other);
    return [...all];
  }

  /** The declaration of a name in its own file: for an imported name, the import. */
  localDeclarationOf(name: TS.Node): TS.Declaration | undefined {
    return this.symbolOf(name)?.declarations?.[0];
  }

  /** The uses of an import, a variable, a function or a class in its own file. */
  localUsesOf(declaration: TS.NamedDeclaration): Name[] {
    const { name } = declaration;
    if (!name || !ts.isIdentifier(name)) return [];
    return this.namesIn(name.getSourceFile(), name.text).filter(
      (use) =>
        use !== name && use.parent !== declaration && this.localDeclarationOf(use) === declaration,
    );
  }

  /** The names that a declaration can go by. */
  namesOf(declaration: TS.Node): string[] {
    const { name } = declaration as TS.NamedDeclaration;
    const own = name && 'text' in name ? this.aliasesOf(name.text) : [];
    const isDefault =
      ts.isExportAssignment(declaration) || hasModifier(declaration, ts.SyntaxKind.DefaultKeyword);
    return [...new Set([...own, ...(isDefault ? this.aliasesOf('default') : [])])];
  }

  /** The uses of a declaration in all test code. */
  usesOf(declaration: TS.Node): Name[] {
    const own = (declaration as TS.NamedDeclaration).name;
    return this.namesOf(declaration)
      .flatMap((text) => this.usesByDeclaration(text).get(declaration) ?? [])
      .filter((name) => name !== own && !isImportOrExport(name));
  }

  /** Occurrences of a name whose meaning the checker cannot tell. */
  unresolvedUsesOf(text: string): Name[] {
    return (this.usesByDeclaration(text).get(undefined) ?? []).filter((n) => !isImportOrExport(n));
  }

  /** The expressions that give a variable or a property its values. */
  readonly valuesOf = memo((declaration: TS.Node): TS.Expression[] => {
    const { initializer } = declaration as Partial<TS.VariableDeclaration>;
    const assigned = this.usesOf(declaration).flatMap((name) => {
      const target = outermost(expressionOf(name));
      return isAssignment(target.parent) && target.parent.left === target
        ? [target.parent.right]
        : [];
    });
    return initializer ? [initializer, ...assigned] : assigned;
  });

  /** The function that an expression refers to, where there is just one. */
  functionOf(node: TS.Node, depth = 0): FunctionNode | undefined {
    const bare = unwrap(node);
    if (isInlineFunction(bare)) return bare;
    for (const declaration of depth > 4 ? [] : this.declarationsOf(bare)) {
      if (isFunction(declaration)) return declaration;
      if (ts.isShorthandPropertyAssignment(declaration)) {
        return this.functionOf(declaration.name, depth + 1);
      }
      if (ts.isBindingElement(declaration)) {
        const [property] = this.destructuredProperty(declaration.propertyName ?? declaration.name);
        const name = (property as TS.NamedDeclaration | undefined)?.name;
        return name && this.functionOf(name, depth + 1);
      }
      if (declaration.getSourceFile().isDeclarationFile || ts.isParameter(declaration)) continue;
      const [value, ...others] = this.valuesOf(declaration);
      if (value && !others.length) return this.functionOf(value, depth + 1);
    }
    return undefined;
  }

  private symbolOf(node: TS.Node): TS.Symbol | undefined {
    const { parent } = node;
    if (ts.isShorthandPropertyAssignment(parent) && parent.name === node) {
      return this.checker.getShorthandAssignmentValueSymbol(parent);
    }
    if (ts.isExportSpecifier(parent) && !parent.parent.parent.moduleSpecifier) {
      return this.checker.getExportSpecifierLocalTargetSymbol(parent);
    }
    return this.checker.getSymbolAtLocation(
      ts.isElementAccessExpression(node) && ts.isStringLiteralLike(node.argumentExpression)
        ? node.argumentExpression
        : node,
    );
  }

  private destructuredProperty(name: TS.Node): readonly TS.Declaration[] {
    const element = name.parent;
    if (!ts.isBindingElement(element) || !ts.isObjectBindingPattern(element.parent)) return [];
    if ((element.propertyName ?? element.name) !== name) return [];
    const type = this.checker.getTypeAtLocation(element.parent).getNonNullableType();
    return type.getProperty(name.getText())?.declarations ?? [];
  }

  /** Follows the project's own re-exports until they lead to a package. */
  private follow(start: TS.Symbol | undefined, module: string, name: string): Export {
    const seen = new Set<TS.Symbol>();
    let symbol = start;
    while (symbol && !seen.has(symbol)) {
      seen.add(symbol);
      const declaration = symbol.declarations?.[0];
      if (!declaration) break;
      const { fileName } = declaration.getSourceFile();
      if (/\/@angular\/core\/(types\/)?testing\b/.test(fileName)) {
        return { module: '@angular/core/testing', name };
      }
      if (fileName.includes('/node_modules/')) break;
      if (!ts.isImportSpecifier(declaration) && !ts.isExportSpecifier(declaration)) break;
      if (moduleOf(declaration))
        [module, name] = [moduleOf(declaration), importedName(declaration)];
      if (/^(@angular\/|zoneless-testing)/.test(module)) break;
      symbol = this.checker.getImmediateAliasedSymbol(symbol);
    }
    return { module, name };
  }

  private index(source: TS.SourceFile): void {
    const names = new Map<string, Name[]>();
    const calls: TS.CallExpression[] = [];
    const rename = (from: string, to: string): void => {
      if (!this.renames.get(from)?.includes(to)) append(this.renames, from, to);
    };
    const visit = (node: TS.Node): void => {
      if (ts.isMemberName(node) || (ts.isStringLiteralLike(node) && expressionOf(node) !== node)) {
        append(names, node.text, node);
        append(this.namesByText, node.text, node);
      } else if (ts.isCallExpression(node)) {
        calls.push(node);
      } else if (ts.isNewExpression(node)) {
        append(this.constructions, source, node);
      } else if (ts.isImportSpecifier(node) || ts.isExportSpecifier(node)) {
        if (node.propertyName) rename(node.propertyName.text, node.name.text);
      } else if (ts.isImportClause(node) && node.name) {
        rename('default', node.name.text);
      } else if (ts.isExportAssignment(node) && ts.isIdentifier(node.expression)) {
        rename(node.expression.text, 'default');
      }
      ts.forEachChild(node, visit);
    };
    visit(source);
    this.namesByFile.set(source, names);
    this.callsByFile.set(source, calls);
  }
}

/** Whether a name stands in an import or an export, not in code. */
export function isImportOrExport({ parent }: TS.Node): boolean {
  return (
    ts.isImportSpecifier(parent) ||
    ts.isExportSpecifier(parent) ||
    ts.isImportClause(parent) ||
    ts.isExportAssignment(parent)
  );
}

/** The name by which the other module exports what a specifier brings in. */
export function importedName(specifier: TS.ImportSpecifier | TS.ExportSpecifier): string {
  return (specifier.propertyName ?? specifier.name).text;
}

/** The module named by the import or export that `node` is part of, or '' if there is none. */
export function moduleOf(node: TS.Node): string {
  const specifier = ts.findAncestor(
    node,
    (n): n is TS.ImportDeclaration | TS.ExportDeclaration =>
      ts.isImportDeclaration(n) || ts.isExportDeclaration(n),
  )?.moduleSpecifier;
  return specifier && ts.isStringLiteral(specifier) ? specifier.text : '';
}
