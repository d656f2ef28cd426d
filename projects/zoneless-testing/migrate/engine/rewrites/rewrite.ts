import type TS from 'typescript';
import { importedName, moduleOf } from '../analysis/symbols';
import { LIBRARY } from '../analysis/apis';
import type { MethodCall } from '../analysis/syntax';
import { memo } from '../memo';
import { ts } from '../project/compiler';
import { pathOf, type Project } from '../analysis/project';
import type { Finding, MigrationCounts } from '../types';
import { FileEdits, LAYER } from './file-edits';

/** A finding that is still tied to its node. */
export interface Remark extends Pick<Finding, 'kind' | 'reason' | 'advice'> {
  node: TS.Node;
  /** Another place, which the reason ends by naming. */
  cause?: TS.Node;
}

/** The name for one of this library's exports in a file where its own is taken. */
export function aliasOf(name: string): string {
  return `zoneless${name[0]!.toUpperCase()}${name.slice(1)}`;
}

/** The edits of one file, with the names and imports that they bring. */
export class FileRewrite extends FileEdits {
  /** What the file has to import from this library: local name → exported name. */
  readonly imports = new Map<string, string>();
  /** What the file has to import from `@angular/core`. */
  readonly angularImports = new Set<string>();
  /** Uses of a name that no longer refer to its declaration. */
  readonly released = new Set<TS.Node>();
  /** The functions that were added at the end of the file, by what they stand in for. */
  readonly addedFunctions = new Map<string, string>();
  /** Edits that name an export, and so wait until it is known which imports have moved. */
  readonly afterImports: (() => void)[] = [];
  private readonly taken = new Set<string>();
  private readonly done = new Map<TS.Node, Set<string>>();

  constructor(
    private readonly project: Project,
    source: TS.SourceFile,
  ) {
    super(source, project.sources.read(pathOf(source))!.newline);
  }

  /** The name by which new code can call one of this library's exports. */
  readonly libraryName = memo((name: string): string => {
    const { symbols } = this.project;
    // Only a name that nothing else in the file declares is safe in every scope.
    const isUnshadowed = (local: string): boolean =>
      symbols
        .namesIn(this.source, local)
        .every(
          (use) =>
            ts.isImportSpecifier(use.parent) ||
            ts.isPropertyAccessExpression(use.parent) ||
            (use.parent as TS.NamedDeclaration).name !== use,
        );
    const existing = symbols
      .aliasesOf(name)
      .flatMap((text) => symbols.namesIn(this.source, text).map(({ parent }) => parent))
      .filter(ts.isImportSpecifier)
      .filter(
        (s) =>
          moduleOf(s) === LIBRARY && importedName(s) === name && !ts.isTypeOnlyImportDeclaration(s),
      )
      .map((specifier) => specifier.name.text);
    const moved = [...this.imports].filter(([, exported]) => exported === name).map(([l]) => l);
    const reusable = [...existing, ...moved].find(isUnshadowed);
    if (reusable) return reusable;
    const local = this.freeName(this.isFree(name) ? name : aliasOf(name));
    this.imports.set(local, name);
    return local;
  });

  /** The name by which new code can use one of the exports of `@angular/core`. */
  angularName(name: string): string {
    const isImported = this.project.symbols
      .namesIn(this.source, name)
      .some(({ parent }) => ts.isImportSpecifier(parent) && parent.name.text === name);
    if (!isImported) this.angularImports.add(name);
    return name;
  }

  /** Replaces a node with one of this library's exports, once the file's imports are decided. */
  replaceWithExport(node: TS.Node, prefix: string, name: string): void {
    this.afterImports.push(() => this.replaceNode(node, prefix + this.libraryName(name)));
  }

  /** Rewrites `a.method()` as `name(a)`, a call of one of this library's exports. Comments stay. */
  methodToFunction(call: MethodCall, name: string): void {
    const start = call.expression.expression.end;
    const comments = this.source.text.slice(start, call.end).match(/\/\*[^]*?\*\/|\/\/.*\r?\n/g);
    this.afterImports.push(() => this.wrap(call, `${this.libraryName(name)}(`, '', LAYER.call));
    this.replace(start, call.end, `${comments?.join('') ?? ''})`);
  }

  /** A name like `wanted` that the file does not use yet. */
  freeName(wanted: string): string {
    let name = wanted;
    for (let suffix = 2; !this.isFree(name); suffix++) name = wanted + suffix;
    this.taken.add(name);
    return name;
  }

  /** A name like `wanted` for a new variable in `scope`, which the code there does not use. */
  localName(scope: TS.Node, wanted: string): string {
    for (let suffix = 1; ; suffix++) {
      const name = suffix === 1 ? wanted : wanted + suffix;
      const uses = this.project.symbols.namesIn(this.source, name);
      const isUsed = uses.some(({ pos, end }) => end > scope.parent.pos && pos < scope.end);
      if (!isUsed && this.isFirst(scope, name)) return name;
    }
  }

  /** True the first time that it is asked about a node and a kind of edit. */
  isFirst(node: TS.Node, edit: string): boolean {
    const edits = this.done.get(node) ?? new Set();
    this.done.set(node, edits);
    return !edits.has(edit) && !!edits.add(edit);
  }

  /** Whether `isFirst` has been asked about a node and a kind of edit. */
  has(node: TS.Node, edit: string): boolean {
    return !!this.done.get(node)?.has(edit);
  }

  private isFree(name: string): boolean {
    return (
      !this.taken.has(name) &&
      this.project.symbols
        .namesIn(this.source, name)
        .every(
          (use) =>
            (ts.isPropertyAccessExpression(use.parent) && use.parent.name === use) ||
            this.isRemoved(use),
        )
    );
  }
}

/** All that a run has decided so far. */
export class Rewrite {
  readonly remarks: (Remark & Pick<Finding, 'severity'>)[] = [];
  readonly files = new Map<TS.SourceFile, FileRewrite>();
  readonly counts: MigrationCounts;

  /** @param counts Those of the passes so far, to go on from. */
  constructor(
    readonly project: Project,
    counts?: MigrationCounts,
  ) {
    this.counts = counts ?? {
      filesScanned: project.files.length,
      filesChanged: 0,
      fakeAsync: 0,
      waitForAsync: 0,
      awaitsAdded: 0,
      functionsMadeAsync: 0,
      notificationsAdded: 0,
      timersTracked: 0,
      zoneSetupRemoved: 0,
      settleCalls: 0,
      setInputsCalls: 0,
      wrappersRemoved: 0,
      hostSignals: 0,
    };
  }

  /** The edits of the file that holds `node`. */
  at(node: TS.Node): FileRewrite {
    const source = node.getSourceFile();
    if (!this.project.isTestCode(source)) throw new Error(`${source.fileName} is not test code.`);
    const file = this.files.get(source) ?? new FileRewrite(this.project, source);
    this.files.set(source, file);
    return file;
  }

  report(severity: Finding['severity'], remark: Remark): void {
    if (!this.project.isHeld(remark.node)) this.remarks.push({ ...remark, severity });
  }
}
