import { existsSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import type TS from 'typescript';
import { append, reach } from '../memo';
import { ts } from './compiler';
import { isSpecPath, isWithin } from './discover';
import { isLibraryPath, type Sources } from './sources';

const TEST_PACKAGE =
  /^(@angular\/.*\/testing\b|vitest$|@jest\/|@ngneat\/spectator|ng-mocks|@testing-library\/|zoneless-testing|zone\.js\/testing)/;
const TEST_PATH =
  /(^|[\\/])(tests?|testing|specs?|test-(utils|helpers)|__tests__|__mocks__)[\\/]|[.-](mocks?|stubs?|fakes?|po|harness)\.\w+$|(^|[\\/.-])(test|spec)-[\w-]+\.\w+$/;
const TEST_GLOBAL = /(?<![.\w])(expect\(.*\)\s*\.(not|to[A-Z])|(describe|it)\(['"`]|beforeEach\()/;
const ANGULAR_CLASS = /@(Component|Directive|Injectable|Pipe|NgModule)\(/;

/** Whether a file is a spec, a test helper or a mock, going by its path from `root` and its imports. */
export function looksLikeTestCode(sources: Sources, root: string, path: string): boolean {
  if (isSpecPath(path) || sources.specifiersIn(path).some((name) => TEST_PACKAGE.test(name))) {
    return true;
  }
  return isInTestFolder(root, path, sources.read(path)?.text ?? '');
}

function isInTestFolder(root: string, path: string, text: string): boolean {
  if (!TEST_PATH.test(relative(root, path))) return false;
  // A feature of the application can be named `test` too.
  const isProduct =
    ANGULAR_CLASS.test(text) &&
    (!/class \w*(Host|Mock|Stub|Fake|Wrapper)/.test(text) ||
      existsSync(path.replace(/\.\w+$/, '.spec$&')));
  return !isProduct;
}

/** The module names that a file imports or re-exports. */
export function moduleSpecifiers(source: TS.SourceFile): TS.StringLiteral[] {
  return source.statements
    .filter((node) => ts.isImportDeclaration(node) || ts.isExportDeclaration(node))
    .map(({ moduleSpecifier }) => moduleSpecifier)
    .filter((specifier) => specifier !== undefined)
    .filter(ts.isStringLiteral);
}

/** Tells the specs and their helpers from product code, which is never edited. */
export function findTestCode(
  program: TS.Program,
  sources: Sources,
  roots: string[],
): Set<TS.SourceFile> {
  const checker = program.getTypeChecker();
  const own = program.getSourceFiles().filter(({ fileName }) => !isLibraryPath(fileName));
  const isTestCode = (source: TS.SourceFile): boolean =>
    isSpecPath(source.fileName) ||
    moduleSpecifiers(source).some(({ text }) => TEST_PACKAGE.test(text)) ||
    (!ANGULAR_CLASS.test(source.text) && TEST_GLOBAL.test(source.text));
  const found = new Set(own.filter(isTestCode));

  const importers = new Map<TS.SourceFile | undefined, TS.SourceFile[]>();
  for (const source of own) {
    for (const { text } of moduleSpecifiers(source)) {
      const name = sources.resolve(text, source.fileName)?.resolvedFileName;
      if (name) append(importers, program.getSourceFile(name), source);
    }
  }
  // Going by symbol, not by module, keeps a barrel of both kinds from drawing product code in.
  const usesTestCode = (node: TS.Node): boolean => {
    if (!ts.isIdentifier(node)) return !!ts.forEachChild(node, usesTestCode);
    const symbol = checker.getSymbolAtLocation(node);
    if (!symbol || !(symbol.flags & ts.SymbolFlags.Alias)) return false;
    const { declarations = [] } = checker.getAliasedSymbol(symbol);
    return declarations.some((declaration) => found.has(declaration.getSourceFile()));
  };
  const candidates = [...reach(found, (source) => importers.get(source) ?? [])].filter(
    (source) => !found.has(source) && !ANGULAR_CLASS.test(source.text),
  );
  for (let size = 0; size !== found.size;) {
    size = found.size;
    for (const source of candidates) {
      if (!found.has(source) && moduleSpecifiers(source).some((s) => usesTestCode(s.parent))) {
        found.add(source);
      }
    }
  }

  for (const source of own) {
    const path = resolve(source.fileName);
    const root = roots.find((folder) => isWithin(folder, path));
    if (root && isInTestFolder(root, path, source.text)) found.add(source);
  }
  return found;
}
