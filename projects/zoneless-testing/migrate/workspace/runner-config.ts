import { basename, dirname, resolve } from 'node:path';
import type TypeScript from 'typescript';
import { readTextFile, type Place } from '../engine';
import { memo, reach } from '../engine/memo';
import { placeAt } from './draft';
import { sourceFileAt } from './paths';

/** The names of Jest's and Vitest's configuration files. */
export const RUNNER_CONFIG = /^(jest|vitest|vite)\.config\.([cm]?[jt]s|json)$/;

/** One string in a runner's list of setup files. */
export interface SetupEntry extends Place {
  text: string;
  /** The file that it names, unless it names a package. */
  file: string | undefined;
  /** Whether `expect` and the hooks exist when it runs. They do not in Jest's `setupFiles`. */
  hasHooks: boolean;
}

/** What a Jest or Vitest configuration says about setup files. */
export interface RunnerConfig {
  path: string;
  root: string;
  runner: 'jest' | 'vitest';
  setupEntries: SetupEntry[];
}

/** Each node of a kind, at any depth. */
export function findNodes<T extends TypeScript.Node>(
  node: TypeScript.Node,
  matches: (node: TypeScript.Node) => node is T,
): T[] {
  const found: T[] = [];
  const visit = (each: TypeScript.Node): void => {
    if (matches(each)) found.push(each);
    each.forEachChild(visit);
  };
  visit(node);
  return found;
}

/**
 * The declarations that a configuration takes from the workspace's other files, at any distance:
 * a shared base, or a function that builds each project's settings.
 */
function importedParts(ts: typeof TypeScript, config: TypeScript.SourceFile): TypeScript.Node[] {
  const parse = memo((path: string) =>
    ts.createSourceFile(path, readTextFile(path).text, ts.ScriptTarget.Latest, true),
  );
  const declared = (source: TypeScript.SourceFile, name: string): TypeScript.Node[] =>
    source.statements.flatMap((statement): TypeScript.Node[] => {
      if (ts.isExportAssignment(statement)) return name === 'default' ? [statement] : [];
      const candidates: readonly TypeScript.NamedDeclaration[] = ts.isVariableStatement(statement)
        ? statement.declarationList.declarations
        : ts.isImportDeclaration(statement)
          ? [
              ...findNodes(statement, ts.isImportClause),
              ...findNodes(statement, ts.isImportSpecifier),
            ]
          : [statement].filter(ts.isFunctionDeclaration);
      return candidates.filter((candidate) => candidate.name?.getText() === name);
    });
  const usedBy = (node: TypeScript.Node): TypeScript.Node[] => {
    const source = node.getSourceFile();
    if (!ts.isImportClause(node) && !ts.isImportSpecifier(node)) {
      return findNodes(node, ts.isIdentifier).flatMap(({ text }) => declared(source, text));
    }
    const module = ts
      .findAncestor(node, ts.isImportDeclaration)!
      .moduleSpecifier.getText()
      .slice(1, -1);
    const file = module.startsWith('.') && sourceFileAt(resolve(dirname(source.fileName), module));
    const name = ts.isImportClause(node) ? 'default' : (node.propertyName ?? node.name).text;
    return file ? declared(parse(file), name) : [];
  };
  return [...reach<TypeScript.Node>([config], usedBy)].filter(
    (node) => node.getSourceFile() !== config,
  );
}

/** Reads a runner's configuration from its text, without running it. Undefined for any other file. */
export function readRunnerConfig(ts: typeof TypeScript, path: string): RunnerConfig | undefined {
  const name = basename(path);
  if (name !== 'package.json' && !RUNNER_CONFIG.test(name)) return undefined;
  const { text } = readTextFile(path);
  const source = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  const valuesOf = (key: string, within: TypeScript.Node): TypeScript.Expression[] =>
    findNodes(within, ts.isPropertyAssignment)
      .filter((property) => property.name.getText().replace(/['"]/g, '') === key)
      .map((property) => property.initializer);

  const section = name === 'package.json' ? 'jest' : name.startsWith('vite.') ? 'test' : undefined;
  const settings = section ? valuesOf(section, source).find(ts.isObjectLiteralExpression) : source;
  if (!settings) return undefined;

  const runner = name.startsWith('vite') ? 'vitest' : 'jest';
  const folder = dirname(path);
  const rootOption = valuesOf(runner === 'jest' ? 'rootDir' : 'root', source).find(
    ts.isStringLiteralLike,
  );
  const root = resolve(folder, rootOption?.text ?? '');
  // Jest adds a preset's setup files to the configuration's, with the same <rootDir>.
  const presets = valuesOf('preset', settings)
    .filter(ts.isStringLiteralLike)
    .flatMap(
      ({ text: preset }) => (preset.startsWith('.') && sourceFileAt(resolve(root, preset))) || [],
    )
    .map((file) =>
      ts.createSourceFile(file, readTextFile(file).text, ts.ScriptTarget.Latest, true),
    );
  const parts = [...presets, settings, ...importedParts(ts, source)];
  const setupEntries = ['setupFilesAfterEnv', 'setupFiles'].flatMap((key) =>
    parts
      .flatMap((part) => valuesOf(key, part))
      .flatMap((value) => findNodes(value, ts.isStringLiteralLike))
      .map((literal): SetupEntry => {
        const entry = literal.text.replace(/^<rootDir>\/?/, './');
        const holder = literal.getSourceFile();
        return {
          ...placeAt(resolve(holder.fileName), holder.text, literal.getStart()),
          text: literal.text,
          file: sourceFileAt(resolve(root, entry)) ?? sourceFileAt(resolve(folder, entry)),
          hasHooks: runner === 'vitest' || key === 'setupFilesAfterEnv',
        };
      }),
  );
  return { path, root, runner, setupEntries };
}
