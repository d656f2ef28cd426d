import type TS from 'typescript';
import { moduleOf } from '../engine/analysis/symbols';
import { findAll } from '../engine/analysis/syntax';
import { decoratorOf, isA } from '../engine/analysis/type-facts';
import { memo } from '../engine/memo';
import { ts } from '../engine/project/compiler';
import type { FileEdits } from '../engine/rewrites/file-edits';
import { ClassUses } from './class-uses';
import { Construction, exposesItself } from './construction';
import type { Class, Members } from './members';
import type { Product } from './product';

const NAMES = ['cdr', 'changeDetector', 'changeDetectorRef', 'viewDetector'];

function isInjected(member: TS.Node): boolean {
  return ts.isPropertyDeclaration(member) && /^inject\b/.test(member.initializer?.getText() ?? '');
}

/** Gives classes a ChangeDetectorRef, in their own style and with their constructors as they are. */
export class Detectors {
  /** The names that classes have been given in this run. */
  private readonly added = new Map<Class, string>();
  private readonly importing = new Set<FileEdits>();

  private readonly construction: Construction;
  private readonly uses: ClassUses;

  constructor(
    private readonly product: Product,
    private readonly members: Members,
  ) {
    this.construction = new Construction(members);
    this.uses = new ClassUses(product);
  }

  /** Why a class can have no detector that is safe to use, if that is so. */
  readonly obstacleIn = memo((owner: Class): string | undefined =>
    !this.existing(owner) && this.isExposed(owner) && this.construction.isStartedByBase(owner)
      ? 'No field can be added safely: the class hands out `this`, where a plain one would show, and ' +
        'its base class may run this code before a #private one exists. '
      : undefined,
  );

  /** The code that leads to a class's detector, such as `this.cdr`. Ask once for each class. */
  accessIn(file: FileEdits, owner: Class): string {
    return this.existing(owner) ?? this.add(file, owner);
  }

  private existing(owner: Class): string | undefined {
    const { checker } = this.product;
    for (const property of checker.getTypeAtLocation(owner).getProperties()) {
      const member = property.valueDeclaration;
      if (!member || !/ChangeDetectorRef/.test(member.getText())) continue;
      // Any other may be set late, or to the detector of another view.
      if (!ts.isParameter(member) && !isInjected(member)) continue;
      const type = checker.getTypeOfSymbol(property);
      const isHashed = property.name.startsWith('#');
      const isPrivate = isHashed || ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private;
      const isHidden = isPrivate && ts.findAncestor(member, ts.isClassLike) !== owner;
      // One from further up the injector marks a parent's view, and not this one.
      if (isHidden || /skipSelf/i.test(member.getText())) continue;
      if (!isA(this.product, type.getNonNullableType(), /^ChangeDetectorRef$/)) continue;
      // A write that comes before the detector needs no mark, as the first render is yet to come.
      const mayBeUnset = !this.construction.isSetFirst(member);
      // Reading a #private field too early throws, even with `?.`.
      if (mayBeUnset && isHashed) continue;
      // A spec that builds the class may pass nothing for a parameter that it has not needed so far.
      const mayLack =
        type !== type.getNonNullableType() ||
        (ts.isParameter(member) && this.uses.mayBeBuiltByHand(owner));
      return `this.${property.name}${mayLack || mayBeUnset ? '?' : ''}`;
    }
    return undefined;
  }

  private isExposed(owner: Class): boolean {
    return [...this.members.lineageOf(owner), ...this.uses.familyOf(owner).heirs].some(
      exposesItself,
    );
  }

  private add(file: FileEdits, owner: Class): string {
    const fields = owner.members.filter(ts.isPropertyDeclaration);
    const injected = fields.filter(isInjected);
    const parameters = owner.members
      .filter(ts.isConstructorDeclaration)
      .flatMap((each) => [...each.parameters]);
    const model = [...injected, ...parameters].find((each) =>
      /^(private |#|readonly #)/.test(each.getText()),
    );
    const mayBeUnset = this.construction.isStartedByBase(owner);
    const style = (mayBeUnset ? /^_/ : /^[#_]/).exec(model?.name.getText() ?? '')?.[0] ?? '';
    // `JSON.stringify(this)` and `{ ...this }` do not see a #private field.
    const prefix = this.isExposed(owner) ? '#' : style;
    const isReadonly = !model || ts.getCombinedModifierFlags(model) & ts.ModifierFlags.Readonly;
    const name = this.freeName(owner, prefix);
    const head = `${prefix === '#' ? '' : 'private '}${isReadonly ? 'readonly ' : ''}${name}`;

    const { semicolon: end, newline } = file;
    const isGuarded =
      this.uses.mayBeBuiltByHand(owner) || !decoratorOf(owner, /^(Component|Directive)$/);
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
    return `this.${name}${isGuarded || mayBeUnset ? '?' : ''}`;
  }

  /** A name that neither the class, nor one that it extends, nor one that extends it has or will have. */
  private freeName(owner: Class, prefix: string): string {
    const ancestors = this.members.lineageOf(owner);
    const texts = [owner, ...this.uses.familyOf(owner).heirs].map((each) => each.getText());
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
