import { resolve } from 'node:path';
import type TS from 'typescript';
import type { ScopeOptions } from '../types';
import { ts } from './compiler';
import { isLibraryPath, type Sources } from './sources';

/** TypeScript's own declarations, which cost more to parse than a small project. */
const builtInFiles = new Map<string, TS.SourceFile | undefined>();

/**
 * One program of some files and all that they import, each resolved by its own tsconfig.
 * The files of an `earlier` one are not parsed again, unless they have been edited.
 */
export function createProgram(
  entries: string[],
  sources: Sources,
  onProgress: ScopeOptions['onProgress'],
  earlier?: TS.Program,
): TS.Program {
  const options: TS.CompilerOptions = {
    target: ts.ScriptTarget.ES2022,
    lib: ['lib.es2023.d.ts', 'lib.dom.d.ts', 'lib.dom.iterable.d.ts'],
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    moduleDetection: ts.ModuleDetectionKind.Force,
    // The runners' globals are known by name, and those of different projects would clash.
    types: [],
    strict: true,
    allowJs: true,
    experimentalDecorators: true,
    noEmit: true,
  };
  const host = ts.createCompilerHost(options);
  const parseLibrary = host.getSourceFile;
  const builtIns = `${host.getDefaultLibLocation!()}/lib.`;
  let done = 0;
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
  host.getSourceFile = (fileName, parsing, ...rest) => {
    const parsed = earlier?.getSourceFile(fileName);
    if (
      parsed &&
      (isLibraryPath(fileName) || parsed.text === sources.read(resolve(fileName))?.text)
    ) {
      // A second copy of a package stands in the program as a view of the first, which cannot be reused.
      if (!('redirectInfo' in parsed)) return parsed;
    }
    onProgress?.({ phase: 'load', done: ++done, total: 0 });
    if (fileName.startsWith(builtIns)) {
      const known = builtInFiles.get(fileName) ?? parseLibrary(fileName, parsing, ...rest);
      builtInFiles.set(fileName, known);
      return known;
    }
    return isLibraryPath(fileName)
      ? parseLibrary(fileName, parsing, ...rest)
      : sources.parse(fileName, parsing);
  };
  host.resolveModuleNameLiterals = (literals, from) =>
    literals.map(({ text }) => ({ resolvedModule: sources.resolve(text, from) }));
  return ts.createProgram(entries, options, host);
}
