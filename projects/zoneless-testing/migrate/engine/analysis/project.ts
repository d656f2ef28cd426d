import { relative, resolve } from 'node:path';
import type TS from 'typescript';
import { HOLD, LEGACY, markedScopesIn } from './held';
import { Symbols } from './symbols';
import { append, memo, reach } from '../memo';
import type { ScopeOptions, SkippedFile } from '../types';
import { ts, useTypeScriptOf } from '../project/compiler';
import {
  discover,
  isSetupPath,
  isSpecPath,
  isWithin,
  sourcesUnder,
  type Scope,
} from '../project/discover';
import { createProgram } from '../project/program';
import { findTestCode } from '../project/roles';
import { runnerOf } from '../project/runner';
import { Sources } from '../project/sources';

/** Text that may be a use of one of Angular's zone.js test helpers. */
export const ZONE_HELPER_NAME =
  /\b(fakeAsync|waitForAsync|tick|flush|flushMicrotasks|discardPeriodicTasks)\b/;
const ANGULAR_TEST_PACKAGE =
  /@angular\/|spectator|ng-mocks|@testing-library\/angular|zoneless-testing/;
const JAVASCRIPT = /\.[cm]?jsx?$/;

/**
 * The specs in scope and all that they import, as one program. Each file resolves its imports by
 * its own tsconfig, so that a helper has one identity across the projects of a workspace.
 */
export class Project {
  readonly sources: Sources;
  readonly checker: TS.TypeChecker;
  readonly symbols: Symbols;
  /** The specs and helpers: the only files that may be edited. */
  readonly files: TS.SourceFile[];
  /** Files that set up a runner. They are listed, never edited. */
  readonly setupFiles: TS.SourceFile[];
  readonly skipped: SkippedFile[] = [];
  /** Whether the CDK's harnesses are in the program. If not, no call needs to be looked at for them. */
  readonly hasHarnesses: boolean;
  private readonly editable: Set<TS.SourceFile>;
  private readonly scope: Scope;
  private readonly entries: { tests: string[]; setups: string[] };
  private readonly program: TS.Program;
  private readonly cwd: string;
  private readonly angularCore: TS.SourceFile[];

  /** @param earlier The same project before `sources.edit` was called, whose work is reused. */
  constructor({ cwd, paths, onProgress }: ScopeOptions, earlier?: Project) {
    this.cwd = resolve(cwd);
    useTypeScriptOf(this.cwd);
    this.scope = earlier?.scope ?? discover(this.cwd, paths);
    this.sources = earlier?.sources ?? new Sources(this.scope);
    this.entries = earlier?.entries ?? this.chooseEntries();
    const { tests, setups } = this.entries;
    const program = createProgram(
      [...tests, ...setups],
      this.sources,
      onProgress,
      earlier?.program,
    );
    this.program = program;
    this.checker = program.getTypeChecker();
    this.angularCore = program
      .getSourceFiles()
      .filter(({ fileName }) => fileName.includes('/node_modules/@angular/core/'));
    this.hasHarnesses = program
      .getSourceFiles()
      .some(({ fileName }) => /\/@angular\/cdk\/(types\/)?testing/.test(fileName));

    const used = reach(tests, this.sources.importsOf);
    this.files =
      earlier?.files.map(({ fileName }) => program.getSourceFile(fileName)!) ??
      this.chooseFiles(used);
    this.editable = new Set(this.files);
    this.setupFiles = setups
      .flatMap((path) => program.getSourceFile(path) ?? [])
      .filter((source) => !this.editable.has(source));
    this.symbols = new Symbols(this.checker, [...this.files, ...this.setupFiles]);
    for (const [path, { reason }] of this.sources.refusals) {
      if (used.has(path) || setups.includes(path)) this.skipped.push({ path, reason });
    }
    this.skipped.sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  readonly runnerOf = memo((source: TS.SourceFile) =>
    runnerOf(source, this.sources.tsconfigOf(pathOf(source)).options),
  );

  /** All the workspace files that a file imports, at any distance. */
  readonly dependenciesOf = memo((path: string) => reach([path], this.sources.importsOf));

  /** The specs in scope that are a file, or import it at any distance. */
  readonly specsUsing = memo((path: string): string[] => {
    const importers = this.importersInSpecs();
    return [...reach([path], (file) => importers.get(file) ?? [])].filter(isSpecPath);
  });

  private readonly importersInSpecs = memo<void, Map<string, string[]>>(() =>
    importersWithin(this.scope.files.filter(isSpecPath), this.sources),
  );

  /** Whether no type of `@angular/core` has this member. False if its main entry point is not in the program. */
  readonly angularLacksMember = memo((name: string) => {
    const has = (code: string): boolean => this.angularCore.some(({ text }) => text.includes(code));
    return has('declare const VERSION') && !has(` ${name}:`);
  });

  private readonly angularFiles = memo<void, Set<string>>(() => {
    const importers = importersWithin(this.files.map(pathOf), this.sources);
    const direct = this.files.filter(({ text }) => ANGULAR_TEST_PACKAGE.test(text)).map(pathOf);
    return reach(direct, (path) => importers.get(path) ?? []);
  });

  /** The files that could call a helper but will not be edited. */
  private readonly outsiders = memo<void, Set<string>>(() => {
    const inside = new Set(this.files.map(pathOf));
    return new Set(
      this.scope.roots
        .flatMap((root) => sourcesUnder(root))
        .filter((path) => !inside.has(path) && this.sources.refusals.get(path)?.mayRun !== false),
    );
  });

  private readonly outsidersImporting = memo((path: string) => {
    const importers = this.outsideImporters();
    const outsiders = this.outsiders();
    return [...reach([path], (file) => importers.get(file) ?? [])].filter((f) => outsiders.has(f));
  });

  private readonly outsideImporters = memo<void, Map<string, string[]>>(() =>
    importersWithin(this.outsiders(), this.sources),
  );

  /** The code of a file that `keepOnZone` holds. */
  readonly heldScopes = memo((source: TS.SourceFile) => markedScopesIn(this, source, HOLD));

  /** The code of a file that `legacyRendering` applies to. */
  readonly legacyScopes = memo((source: TS.SourceFile) => markedScopesIn(this, source, LEGACY));

  /** Whether a node is in code that `keepOnZone` holds, which is left as it is. */
  isHeld(node: TS.Node): boolean {
    const scopes = this.heldScopes(node.getSourceFile());
    return scopes.size > 0 && !!ts.findAncestor(node, (part) => scopes.has(part));
  }

  /** Whether a node is in code that has its views checked as zone.js checked them. */
  rendersLegacy(node: TS.Node): boolean {
    const scopes = this.legacyScopes(node.getSourceFile());
    return scopes.size > 0 && !!ts.findAncestor(node, (part) => scopes.has(part));
  }

  /** The major version of the Angular that a file imports. */
  angularVersionOf(source: TS.SourceFile): number | undefined {
    const version = this.sources.resolve('@angular/core', source.fileName)?.packageId?.version;
    return version ? parseInt(version) : undefined;
  }

  /** Whether a node is in a spec or a helper. */
  isTestCode(node: TS.Node): boolean {
    return this.editable.has(node.getSourceFile());
  }

  /** Whether a file has to do with Angular, as opposed to, say, an end-to-end or a server spec. */
  testsAngular(source: TS.SourceFile): boolean {
    return this.angularFiles().has(pathOf(source));
  }

  /** A file that will not be edited, and that may use what `source` declares as one of `names`. */
  outsideUser(source: TS.SourceFile, names: string[]): string | undefined {
    if (isSpecPath(source.fileName) && !/^export\b/m.test(source.text)) return undefined;
    const escaped = names.map((name) => (name === 'default' ? 'import' : name.replace(/\W/g, '.')));
    const mention = new RegExp(`(?<![\\w$])(${escaped.join('|')})(?![\\w$])`);
    const withoutReexports = (path: string): string =>
      this.sources
        .read(path)
        ?.text.replace(/^export \{[\w\s,]*\} from .*/gm, (line) =>
          line.includes(' as ') ? line : '',
        ) ?? '';
    return this.outsidersImporting(pathOf(source)).find((path) =>
      mention.test(withoutReexports(path)),
    );
  }

  /** A path as the user would type it. */
  display(path: string): string {
    return relative(this.cwd, path).replaceAll('\\', '/');
  }

  private chooseFiles(used: Set<string>): TS.SourceFile[] {
    const { files, roots } = this.scope;
    const inScope = new Set(files);
    return [...findTestCode(this.program, this.sources, roots)]
      .filter((source) => {
        const path = pathOf(source);
        const isOurs =
          inScope.has(path) || (!isSpecPath(path) && roots.some((root) => isWithin(root, path)));
        return isOurs && used.has(path) && !this.sources.refusals.has(path);
      })
      .sort((a, b) => (a.fileName < b.fileName ? -1 : 1));
  }

  private chooseEntries(): { tests: string[]; setups: string[] } {
    const tests: string[] = [];
    const setups: string[] = [];
    for (const path of this.scope.files) {
      const isSpec = isSpecPath(path);
      const text = this.sources.read(path)?.text ?? '';
      const usesHelpers = text.includes('@angular/core/testing') && ZONE_HELPER_NAME.test(text);
      if (JAVASCRIPT.test(path) && isSpec) {
        if (usesHelpers) this.skipped.push({ path, reason: 'It is JavaScript, not TypeScript.' });
      } else if (isSpec || (usesHelpers && !JAVASCRIPT.test(path) && !/initTestEnv/.test(text))) {
        tests.push(path);
      } else if (isSetupPath(path) && /zone|setup-(jest|vitest)/i.test(text)) {
        setups.push(path);
      }
    }
    return { tests, setups };
  }
}

/** A file's path, with the platform's separators. */
export function pathOf(node: TS.Node): string {
  return resolve(node.getSourceFile().fileName);
}

/** For each file that `starts` import at any distance, the files that import it. */
function importersWithin(starts: Iterable<string>, sources: Sources): Map<string, string[]> {
  const importers = new Map<string, string[]>();
  for (const path of reach(starts, sources.importsOf)) {
    for (const imported of sources.importsOf(path)) append(importers, imported, path);
  }
  return importers;
}
