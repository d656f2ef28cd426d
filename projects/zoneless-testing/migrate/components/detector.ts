import { moduleOf } from '../engine/analysis/symbols';
import { findAll } from '../engine/analysis/syntax';
import { decoratorOf, isA } from '../engine/analysis/type-facts';
import { memo, reach } from '../engine/memo';
import { ts } from '../engine/project/compiler';
import { sourcesUnder } from '../engine/project/discover';
import type { FileEdits } from '../engine/rewrites/file-edits';
import type { Class, Members } from './members';
import type { Product } from './product';

const NAMES = ['cdr', 'changeDetector', 'changeDetectorRef', 'viewDetector'];

/** Gives classes a ChangeDetectorRef, in their own style and with their constructors as they are. */
export class Detectors {
  /** The names that classes have been given in this run. */
  private readonly added = new Map<Class, string>();
  private readonly importing = new Set<FileEdits>();

  constructor(
    private readonly product: Product,
    private readonly members: Members,
  ) {}

  /** The code that leads to a class's detector, such as `this.cdr`. Ask once for each class. */
  accessIn(file: FileEdits, owner: Class): string {
    return this.existing(owner) ?? this.add(file, owner);
  }

  private existing(owner: Class): string | undefined {
    const { checker } = this.product;
    for (const property of checker.getTypeAtLocation(owner).getProperties()) {
      const member = property.valueDeclaration;
      if (!member || !/ChangeDetectorRef/.test(member.getText())) continue;
      const type = checker.getTypeOfSymbol(property);
      const isPrivate =
        property.name.startsWith('#') ||
        ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private;
      const isHidden = isPrivate && ts.findAncestor(member, ts.isClassLike) !== owner;
      // One from further up the injector marks a parent's view, and not this one.
      if (isHidden || /skipSelf/i.test(member.getText())) continue;
      if (!isA(this.product, type.getNonNullableType(), /^ChangeDetectorRef$/)) continue;
      // A spec that builds the class may pass nothing for a parameter that it has not needed so far.
      const mayLack =
        type !== type.getNonNullableType() || (ts.isParameter(member) && this.isBuiltByHand(owner));
      return `this.${property.name}${mayLack ? '?' : ''}`;
    }
    return undefined;
  }

  private add(file: FileEdits, owner: Class): string {
    const fields = owner.members.filter(ts.isPropertyDeclaration);
    const injected = fields.filter(({ initializer }) =>
      /^inject\b/.test(initializer?.getText() ?? ''),
    );
    const parameters = owner.members
      .filter(ts.isConstructorDeclaration)
      .flatMap((each) => [...each.parameters]);
    const model = [...injected, ...parameters].find((each) =>
      /^(private |#|readonly #)/.test(each.getText()),
    );
    const prefix = /^[#_]/.exec(model?.name.getText() ?? '')?.[0] ?? '';
    const isReadonly = !model || ts.getCombinedModifierFlags(model) & ts.ModifierFlags.Readonly;
    const name = this.freeName(owner, prefix);
    const head = `${prefix === '#' ? '' : 'private '}${isReadonly ? 'readonly ' : ''}${name}`;

    const { semicolon: end, newline } = file;
    const isGuarded = this.isBuiltByHand(owner) || !decoratorOf(owner, /^(Component|Directive)$/);
    const lines = isGuarded
      ? [
          '// There is none where this class is built without a view, as with `new`.',
          `${head} = (() => {`,
          '\ttry {',
          `\t\treturn inject(ChangeDetectorRef)${end}`,
          '\t} catch {',
          `\t\treturn undefined${end}`,
          '\t}',
          `})()${end}`,
        ]
      : [`${head} = inject(ChangeDetectorRef)${end}`];
    // It comes first, since the initializer of another field may subscribe.
    const first = owner.members[0]!;
    const brace = owner.members.pos;
    const [restOfLine] = /^[ \t]*(\/\/.*)?(?=\r?\n)/.exec(file.source.text.slice(brace)) ?? [];
    const outer =
      restOfLine === undefined
        ? file.indentAt(brace) + file.indentUnit()
        : file.indentAt(first.getStart());
    const code = lines
      .map((line) => newline + outer + line.replaceAll('\t', file.indentUnit()))
      .join('');
    const gap = restOfLine === undefined ? newline + outer : first === injected[0] ? '' : newline;
    file.insert(brace + (restOfLine?.length ?? 0), code + gap);
    this.addImports(file);
    return `this.${name}${isGuarded ? '?' : ''}`;
  }

  /** A name that neither the class, nor one that it extends, nor one that extends it has or will have. */
  private freeName(owner: Class, prefix: string): string {
    const ancestors = this.members.lineageOf(owner);
    const texts = [owner.getText(), ...this.familyOf(owner).texts];
    const isRelated = (other: Class): boolean =>
      ancestors.includes(other) || this.members.lineageOf(other).includes(owner);
    const isFree = (name: string): boolean =>
      !this.members.declarationsOf(owner, name).length &&
      !texts.some((text) => new RegExp(`(?<!\\w)${name}\\b`).test(text)) &&
      ![...this.added].some(([other, given]) => given === name && isRelated(other));
    for (let index = 0; ; index++) {
      const name = prefix + (NAMES[index] ?? `cdr${index}`);
      if (!isFree(name)) continue;
      this.added.set(owner, name);
      return name;
    }
  }

  /** Whether any code makes the class, or one that extends it, other than as a part of a view. */
  private isBuiltByHand(owner: Class): boolean {
    const name = `(${this.familyOf(owner).names.join('|')})\\b`;
    const ways = [
      `\\bnew\\s+(\\w+\\.)?${name}`,
      `(TestBed\\.(inject|get)|[iI]njector\\.get)(<.*>)?\\(\\s*${name}`,
      `\\buseClass:\\s*${name}`,
      `\\bproviders:\\s*\\[\\s*([\\w.]+,\\s*)*${name}`,
    ];
    const pattern = new RegExp(ways.join('|'));
    return this.workspaceTexts().some((text) => pattern.test(text));
  }

  /** The names of a class and of all that extend it, in specs too, and the files that declare the latter. */
  private readonly familyOf = memo((owner: Class): { names: string[]; texts: string[] } => {
    const texts: string[] = [];
    const names = reach([owner.name?.text ?? 'default'], (name) =>
      this.workspaceTexts()
        .filter((text) => text.includes(name))
        .flatMap((text) => {
          const heirs = [
            ...text.matchAll(new RegExp(`\\bclass\\s+(\\w+)[^{]*?\\bextends\\s+${name}\\b`, 'g')),
          ];
          if (heirs.length) texts.push(text);
          const aliases = text.matchAll(new RegExp(`\\b${name}\\s+as\\s+(\\w+)\\s*[,}]`, 'g'));
          return [...heirs, ...aliases].map(([, other]) => other!);
        }),
    );
    return { names: [...names], texts };
  });

  private readonly workspaceTexts = memo<void, string[]>(() =>
    this.product.scope.roots
      .flatMap((root) => sourcesUnder(root))
      .map((path) => this.product.sources.read(path)?.text ?? ''),
  );

  private addImports(file: FileEdits): void {
    if (this.importing.has(file)) return;
    this.importing.add(file);
    const imports = file.source.statements.filter(ts.isImportDeclaration);
    const specifiers = imports
      .filter((each) => moduleOf(each) === '@angular/core' && !each.importClause?.isTypeOnly)
      .flatMap((each) => findAll(each, ts.isImportSpecifier));
    const missing = ['ChangeDetectorRef', 'inject'].filter(
      (name) => !specifiers.some((each) => each.name.text === name),
    );
    const last = specifiers.at(-1);
    if (!last) {
      const code = `import { ${missing.join(', ')} } from ${file.quote}@angular/core${file.quote}`;
      return file.insertStatement(file.source.statements[0]!, code);
    }
    const gap = last.parent.getText().includes('\n')
      ? file.newline + file.indentAt(last.getStart())
      : ' ';
    for (const name of missing) {
      const next = specifiers.find(
        (each) => each.parent === last.parent && each.name.text.localeCompare(name) > 0,
      );
      if (next) file.insert(next.getStart(), `${name},${gap}`);
      else file.insert(last.end, `,${gap}${name}`);
    }
  }
}
