import { resolve } from 'node:path';
import type TS from 'typescript';
import type { ScopeOptions, SkippedFile, TextFile } from '../engine';
import { Symbols } from '../engine/analysis/symbols';
import { memo } from '../engine/memo';
import { useTypeScriptOf } from '../engine/project/compiler';
import { discover, isWithin, type Scope } from '../engine/project/discover';
import { createProgram } from '../engine/project/program';
import { looksLikeTestCode } from '../engine/project/roles';
import { isLibraryPath, Sources } from '../engine/project/sources';

/** The members of NgZone that do nothing without zone.js. */
export const ZONE_EVENTS = ['onStable', 'onMicrotaskEmpty', 'onUnstable', 'isStable'];
const OF_INTEREST = new RegExp(`\\b(Component|Directive|${ZONE_EVENTS.join('|')})\\b`);

/** The product's components in scope and all that they import, as one program. */
export class Product {
  readonly cwd: string;
  readonly scope: Scope;
  readonly sources: Sources;
  readonly program: TS.Program;
  readonly checker: TS.TypeChecker;
  readonly symbols: Symbols;
  /** Every TypeScript file in scope that is not test code, absolute. */
  readonly paths: string[];
  /** Those among them that may have a finding. */
  readonly files: TS.SourceFile[];
  readonly skipped: SkippedFile[];

  /** @param edited Files to take as they will be once they are written, by path. */
  constructor({ cwd, paths, onProgress }: ScopeOptions, edited?: Map<string, TextFile>) {
    this.cwd = resolve(cwd);
    useTypeScriptOf(this.cwd);
    this.scope = discover(this.cwd, paths);
    this.sources = new Sources(this.scope, edited);
    this.paths = this.scope.files.filter((path) => /\.[cm]?ts$/.test(path) && this.isProduct(path));
    const entries = this.paths.filter((path) =>
      OF_INTEREST.test(this.sources.read(path)?.text ?? ''),
    );
    this.program = createProgram(entries, this.sources, onProgress);
    this.checker = this.program.getTypeChecker();
    const own = this.program.getSourceFiles().filter(({ fileName }) => !isLibraryPath(fileName));
    this.symbols = new Symbols(this.checker, own);
    this.files = entries.flatMap((path) => this.program.getSourceFile(path) ?? []);
    this.skipped = [...this.sources.refusals].map(([path, { reason }]) => ({ path, reason }));
  }

  /** Whether a file is the workspace's own, and neither a spec nor a test helper. */
  readonly isProduct = memo((path: string): boolean => {
    const root = this.scope.roots.find((folder) => isWithin(folder, path));
    return !!root && !isLibraryPath(path) && !looksLikeTestCode(this.sources, root, path);
  });
}
