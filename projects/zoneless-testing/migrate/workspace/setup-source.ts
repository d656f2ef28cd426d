import MagicString from 'magic-string';
import type TypeScript from 'typescript';
import { MigrationError } from '../engine';
import { newlineOf, removalRange } from './draft';
import { findNodes } from './config-imports';

/** An `import`, or a `require()`. */
export interface ModuleUse {
  specifier: TypeScript.StringLiteralLike;
  /** The whole statement, where it binds no name and so can be removed. */
  bareStatement?: TypeScript.Statement;
}

/** A setup file, to read and to edit in its own style. */
export class SetupSource {
  readonly tree: TypeScript.SourceFile;
  readonly edits: MagicString;

  constructor(
    readonly ts: typeof TypeScript,
    readonly path: string,
    readonly text: string,
  ) {
    this.tree = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
    this.edits = new MagicString(text);
  }

  /** Whether the file parses. An edit to one that does not could land anywhere. */
  isValid(): boolean {
    return !this.ts
      .transpileModule(this.text, { fileName: this.path, reportDiagnostics: true })
      .diagnostics?.some(({ file }) => file);
  }

  /** The modules that the file loads. */
  modules(): ModuleUse[] {
    const { ts } = this;
    return findNodes(this.tree, ts.isStringLiteralLike).flatMap((specifier): ModuleUse[] => {
      const { parent } = specifier;
      if (ts.isImportDeclaration(parent)) {
        return [{ specifier, bareStatement: parent.importClause ? undefined : parent }];
      }
      if (!ts.isCallExpression(parent) || !/^(require|import)$/.test(parent.expression.getText())) {
        return [];
      }
      const statement = (ts.isAwaitExpression(parent.parent) ? parent.parent : parent).parent;
      const isBare = ts.isExpressionStatement(statement) && ts.isSourceFile(statement.parent);
      return [{ specifier, bareStatement: isBare ? statement : undefined }];
    });
  }

  /** Each identifier with this name. */
  identifiers(name: string): TypeScript.Identifier[] {
    return findNodes(this.tree, this.ts.isIdentifier).filter(({ text }) => text === name);
  }

  /** Each call of a function or method with this name. */
  calls(name: string): TypeScript.CallExpression[] {
    return findNodes(this.tree, this.ts.isCallExpression).filter(
      ({ expression }) =>
        expression.getLastToken()?.getText() === name || expression.getText() === name,
    );
  }

  /** Replaces a node's text. */
  replace(node: TypeScript.Node, text: string): void {
    this.edits.update(node.getStart(), node.end, text);
  }

  /** Points an import at another module. */
  redirect(specifier: TypeScript.StringLiteralLike, module: string): void {
    this.edits.update(specifier.getStart() + 1, specifier.end - 1, module);
  }

  /** Removes a node, and its line if that leaves it empty. Comments stay. */
  remove(node: TypeScript.Node): void {
    this.edits.remove(...removalRange(this.text, node.getStart(), node.end));
  }

  /** Gives code the file's quotes, semicolons and line breaks. */
  styled(code: string): string {
    const quote = this.modules()[0]?.specifier.getText()[0] === '"' ? '"' : "'";
    const hasSemicolons = this.tree.statements[0]?.getText().endsWith(';') ?? true;
    const text = code.replaceAll("'", quote).replaceAll('\n', newlineOf(this.text));
    return hasSemicolons ? text : text.replace(/;(?=\r?$)/gm, '');
  }

  /** Loads a module after the file's other imports, or binds names from it. */
  addImport(module: string, names: string[] = []): void {
    const { ts, tree } = this;
    const usesRequire = /\.c?js$/.test(this.path) && !ts.isExternalModule(tree);
    const bound = names.length ? `{ ${names.join(', ')} }` : '';
    const code = this.styled(
      usesRequire
        ? `${bound && `const ${bound} = `}require('${module}');`
        : `import ${bound && `${bound} from `}'${module}';`,
    );
    const last = tree.statements.findLast((statement) =>
      usesRequire ? statement.getText().includes('require(') : ts.isImportDeclaration(statement),
    );
    const newline = newlineOf(this.text);
    if (!last) {
      const start = tree.statements[0]?.getStart() ?? this.text.length;
      const isAtLineStart = start === 0 || this.text[start - 1] === '\n';
      this.edits.appendLeft(start, (isAtLineStart ? '' : newline) + code + newline);
      return;
    }
    const end = ts.getTrailingCommentRanges(this.text, last.end)?.at(-1)?.end ?? last.end;
    const separator = /^[ \t]*(\r?\n|$)/.test(this.text.slice(end)) ? '' : newline;
    this.edits.appendLeft(end, newline + code + separator);
  }

  /** Throws unless the file parses. */
  assertValid(): void {
    if (!this.isValid())
      throw new MigrationError(`${this.path} has a syntax error. Mend it first.`);
  }
}
