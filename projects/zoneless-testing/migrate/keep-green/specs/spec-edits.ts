import type TS from 'typescript';
import { LIBRARY } from '../../engine/analysis/apis';
import { findAll } from '../../engine/analysis/syntax';
import { ts } from '../../engine/project/compiler';
import { FileEdits } from '../../engine/rewrites/file-edits';
import { importAnchor } from '../../engine/rewrites/imports';
import type { SpecFile } from './spec-file';

/** A file's named imports from a module. */
export function importsFrom(source: TS.SourceFile, module: string): TS.ImportSpecifier[] {
  return source.statements
    .filter(ts.isImportDeclaration)
    .filter(({ moduleSpecifier }) => (moduleSpecifier as TS.StringLiteral).text === module)
    .filter(({ importClause }) => !importClause?.isTypeOnly)
    .flatMap(({ importClause }) => importClause?.namedBindings ?? [])
    .flatMap((bindings) => (ts.isNamedImports(bindings) ? bindings.elements : []));
}

/** The name under which a file imports an export. */
export function importedAs(
  source: TS.SourceFile,
  name: string,
  module = LIBRARY,
): string | undefined {
  return importsFrom(source, module).find((each) => (each.propertyName ?? each.name).text === name)
    ?.name.text;
}

/** Some text as code. It is ASCII, so that any encoding can store it. */
export function stringLiteral(text: string, quote: string): string {
  const escaped = text
    .replace(new RegExp(`[\\\\${quote}]`, 'g'), '\\$&')
    .replaceAll('\n', '\\n')
    .replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return quote + escaped + quote;
}

/** Edits to a spec, with the imports that they need. */
export class SpecEdits extends FileEdits {
  /** @param wanted By module, what is to be imported. Edits that end up in one file share it. */
  constructor(
    spec: SpecFile,
    readonly wanted = new Map<string, Set<string>>(),
  ) {
    super(spec.source, spec.file.newline);
  }

  /** The name by which new code can use an export. */
  use(name: string, module = LIBRARY): string {
    const existing = importedAs(this.source, name, module);
    if (existing) return existing;
    const isTaken =
      this.source.text.includes(name) &&
      findAll(this.source, ts.isIdentifier).some(
        (use) =>
          use.text === name &&
          !(ts.isPropertyAccessExpression(use.parent) && use.parent.name === use),
      );
    const local = isTaken ? `zoneless${name[0]!.toUpperCase()}${name.slice(1)}` : name;
    const names = this.wanted.get(module) ?? new Set();
    this.wanted.set(module, names.add(isTaken ? `${name} as ${local}` : name));
    return local;
  }

  /** Keeps a list of imported names in order. */
  private addName(existing: TS.ImportSpecifier[], name: string): void {
    const next = existing.find((each) => each.getText().localeCompare(name) > 0);
    if (next) this.insert(next.getStart(), `${name}, `);
    else this.insert(existing.at(-1)!.end, `, ${name}`);
  }

  /** The edited text, with the imports. Call it once. */
  finish(): string {
    const anchor = importAnchor(this.source.statements.filter(ts.isImportDeclaration));
    let top = '';
    for (const [module, names] of this.wanted) {
      const list = [...names].sort().join(', ');
      const existing = importsFrom(this.source, module);
      const code = `import { ${list} } from ${stringLiteral(module, this.quote)}`;
      if (existing.length) for (const name of [...names].sort()) this.addName(existing, name);
      else if (anchor) this.appendStatement(anchor, code);
      else top += code + this.semicolon + this.newline;
    }
    return top + this.apply().text;
  }
}
