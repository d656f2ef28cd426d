import { dirname, resolve } from 'node:path';
import type TS from 'typescript';
import { sizeOf } from '../files/file-system';
import { readTextFile, type TextFile } from '../files/text-file';
import { memo } from '../memo';
import type { FileContent } from '../types';
import { ts } from './compiler';
import type { Scope } from './discover';
import { tsconfigFinder, type Tsconfig } from './tsconfig';

/** A larger file is skipped. */
export const MAX_FILE_BYTES = 4 * 1024 * 1024;
/** A file whose syntax tree is deeper is skipped, since the type checker recurses over it. */
export const MAX_NESTING = 400;
/** So much of an oversized file is read, to learn what it imports and calls. */
const MAX_SCANNED_BYTES = 16 * MAX_FILE_BYTES;

/** Why a file was not analysed. */
export interface Refusal {
  reason: string;
  /** Whether the file may well run today, so that what it calls has to stay as it is. */
  mayRun: boolean;
}

/** Whether a file belongs to a package or only declares types. */
export function isLibraryPath(path: string): boolean {
  return /[\\/]node_modules[\\/]|\.d\.[cm]?ts$|\.json$/.test(path);
}

/** Reads, parses and resolves the workspace's files, each by the tsconfig that describes it. */
export class Sources {
  readonly refusals = new Map<string, Refusal>();
  private readonly finder: ReturnType<typeof tsconfigFinder>;

  /** @param edited Files to take as they will be once they are written, by path. */
  constructor(
    private readonly scope: Scope,
    private readonly edited = new Map<string, TextFile>(),
  ) {
    this.finder = tsconfigFinder(scope.roots);
  }

  /** A file's content, or `undefined` if it cannot be read. */
  readonly read = (path: string): TextFile | undefined =>
    this.edited.get(path) ?? this.stored(path);

  private readonly stored = memo((path: string): TextFile | undefined => {
    try {
      const size = sizeOf(path);
      if (size > MAX_FILE_BYTES) {
        this.refuse(path, `It is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB.`);
      }
      return size > MAX_SCANNED_BYTES ? undefined : readTextFile(path);
    } catch (error) {
      return this.refuse(path, `It cannot be read: ${(error as Error).message}`);
    }
  });

  /** The workspace files that a file imports. It scans the text, so any file will do. */
  readonly importsOf = memo((path: string): string[] =>
    this.specifiersIn(path)
      .map((name) => this.resolve(name, path)?.resolvedFileName)
      .filter((file): file is string => !!file && !isLibraryPath(file))
      .map((file) => resolve(file)),
  );

  private readonly resolverFor = memo((own: TS.CompilerOptions) => {
    const options: TS.CompilerOptions = {
      ...own,
      module: ts.ModuleKind.Preserve,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
    };
    return { options, cache: ts.createModuleResolutionCache('/', (name) => name, options) };
  });

  /** From now on, takes a file to have this content. Its imports of other files must be the same. */
  edit(path: string, content: FileContent): void {
    this.edited.set(path, { ...this.read(path)!, ...content });
  }

  tsconfigOf(path: string): Tsconfig {
    const named = this.scope.tsconfigs.get(path);
    return named ? this.finder.forTsconfig(named) : this.finder.forFolder(dirname(path));
  }

  resolve(specifier: string, from: string): TS.ResolvedModuleFull | undefined {
    const own = from.includes('node_modules') ? NO_OPTIONS : this.tsconfigOf(resolve(from)).options;
    const { options, cache } = this.resolverFor(own);
    return ts.resolveModuleName(specifier, from, options, ts.sys, cache).resolvedModule;
  }

  /** Parses a workspace file. One that is refused gives an empty module. */
  parse(fileName: string, options: TS.ScriptTarget | TS.CreateSourceFileOptions): TS.SourceFile {
    const path = resolve(fileName);
    const text = this.read(path)?.text;
    const { problem } = this.tsconfigOf(path);
    const lost = problem && this.specifiersIn(path).find((name) => !this.resolve(name, path));
    if (lost) this.refuse(path, `Its import of '${lost}' cannot be followed, since ${problem}`);
    if (text !== undefined && !this.refusals.has(path)) {
      try {
        const source = ts.createSourceFile(fileName, text, options);
        const error = syntaxErrorIn(source);
        if (error) this.refuse(path, `It has a syntax error at ${error}`, false);
        else if (isTooDeep(source)) this.refuse(path, TOO_DEEP);
        else return source;
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        this.refuse(path, TOO_DEEP);
      }
    }
    return ts.createSourceFile(fileName, 'export {};', options);
  }

  /** The module names that a file imports, from a scan of its text. */
  specifiersIn(path: string): string[] {
    const { importedFiles } = ts.preProcessFile(this.read(path)?.text ?? '', true, true);
    return importedFiles.map(({ fileName }) => fileName);
  }

  private refuse(path: string, reason: string, mayRun = true): undefined {
    this.refusals.set(path, { reason, mayRun });
    return undefined;
  }
}

const NO_OPTIONS: TS.CompilerOptions = {};
const TOO_DEEP = `It is nested deeper than the limit of ${MAX_NESTING} levels.`;

/** The line and text of a file's first syntax error. */
export function syntaxErrorIn(source: TS.SourceFile): string | undefined {
  // The public way to these needs a whole program, which must not hold a broken file.
  const [first] = (source as unknown as { parseDiagnostics: TS.DiagnosticWithLocation[] })
    .parseDiagnostics;
  if (!first) return undefined;
  const { line } = source.getLineAndCharacterOfPosition(first.start);
  return `line ${line + 1}: ${ts.flattenDiagnosticMessageText(first.messageText, ' ')}`;
}

function isTooDeep(node: TS.Node, depth = 0): boolean {
  return depth > MAX_NESTING || !!ts.forEachChild(node, (child) => isTooDeep(child, depth + 1));
}
