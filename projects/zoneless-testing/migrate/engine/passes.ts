import type TS from 'typescript';
import { changeText, type TextFile } from './files/text-file';
import { append } from './memo';
import { ts } from './project/compiler';
import { isSpecPath } from './project/discover';
import { pathOf, Project } from './analysis/project';
import { syntaxErrorIn } from './project/sources';
import { Rewrite } from './rewrites/rewrite';
import type {
  CodePosition,
  FileChange,
  Finding,
  MigrationCounts,
  Place,
  ScopeOptions,
} from './types';

/** A place in the text that one pass read. */
export interface Spot extends CodePosition {
  pass: number;
}

type Move = { pass: number; moved: (position: number) => number };
type Note = Omit<Finding, keyof Place> & { spot: Spot; cause: Spot | undefined };

/** Rewrites the files in passes, each of which reads what the one before wrote. Nothing goes to disk. */
export class Passes {
  readonly counts: MigrationCounts;
  private current: Project;
  private isOutdated = false;
  private pass = 0;
  private readonly originals = new Map<string, TextFile>();
  private readonly moves = new Map<string, Move[]>();
  private readonly notes: Note[] = [];
  private readonly lines = new Map<string, TS.SourceMapSource>();

  /** @param first The project as it is on disk. */
  constructor(
    readonly first: Project,
    private readonly options: ScopeOptions,
  ) {
    this.current = first;
    this.counts = new Rewrite(first).counts;
  }

  /** Whether some spec or helper has such text by now. A pass with nothing to do needs no program. */
  hasText(pattern: RegExp): boolean {
    const { files, sources } = this.first;
    return files.some((source) => pattern.test(sources.read(pathOf(source))!.text));
  }

  /** Runs one pass, and applies its edits. */
  run<T>(decide: (rewrite: Rewrite) => T): T {
    if (this.isOutdated) this.current = new Project(this.options, this.current);
    this.isOutdated = false;
    const rewrite = new Rewrite(this.current, this.counts);
    const result = decide(rewrite);
    for (const { node, cause, ...rest } of rewrite.remarks) {
      this.notes.push({ ...rest, spot: this.spotOf(node), cause: cause && this.spotOf(cause) });
    }
    this.apply(rewrite);
    this.pass++;
    return result;
  }

  /** Where a node of the running pass starts. */
  spotOf(node: TS.Node): Spot {
    return { path: pathOf(node), position: node.getStart(), pass: this.pass };
  }

  /** Where a spot is in the text as it is by now. */
  positionOf({ path, position, pass }: Spot, until = this.pass): number {
    return (this.moves.get(path) ?? [])
      .filter((move) => move.pass >= pass && move.pass < until)
      .reduce((at, { moved }) => moved(at), position);
  }

  /** The same as a line and a column. */
  placeOf(spot: Spot): Place {
    const { text } = this.first.sources.read(spot.path)!;
    return { path: spot.path, ...this.lineAt(text, this.positionOf(spot)) };
  }

  /** The changes so far, in the order in which to write them. */
  changes(): FileChange[] {
    return helpersFirst(this.first).flatMap((path) => {
      const original = this.originals.get(path);
      const { text } = this.first.sources.read(path)!;
      return original && original.text !== text ? changeText(original, text) : [];
    });
  }

  /** The findings so far, in the order of their places. */
  findings(): Finding[] {
    const findings = new Map<string, Finding>();
    for (const { spot, cause, reason, ...rest } of this.notes) {
      const place = this.placeOf(spot);
      const other = cause && this.placeOf(cause);
      findings.set(`${place.path}:${place.line}:${place.column} ${rest.kind}`, {
        ...place,
        ...rest,
        reason: other ? `${reason} ${this.first.display(other.path)}:${other.line}.` : reason,
        lineBefore: this.lineBefore(spot),
      });
    }
    return [...findings.values()].sort(
      (a, b) =>
        Number(a.path > b.path) - Number(a.path < b.path) || a.line - b.line || a.column - b.column,
    );
  }

  private lineBefore({ path, position, pass }: Spot): number {
    const { text } = this.originals.get(path) ?? this.first.sources.read(path)!;
    // Edits keep the order of the text, so the original position can be found by bisection.
    let [low, high] = [0, text.length];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.positionOf({ path, position: middle, pass: 0 }, pass) <= position) low = middle;
      else high = middle - 1;
    }
    return this.lineAt(text, low).line;
  }

  private lineAt(text: string, position: number): Omit<Place, 'path'> {
    if (!this.lines.has(text)) this.lines.set(text, ts.createSourceMapSource('', text));
    const { line, character } = this.lines.get(text)!.getLineAndCharacterOfPosition(position);
    return { line: line + 1, column: character + 1 };
  }

  private apply({ files, project }: Rewrite): void {
    let done = 0;
    for (const [source, file] of files) {
      this.options.onProgress?.({ phase: 'rewrite', done: ++done, total: files.size });
      const { text, moved } = file.apply();
      if (text === source.text) continue;
      checkSyntax(source, text);
      const path = pathOf(source);
      const before = project.sources.read(path)!;
      if (!this.originals.has(path)) this.originals.set(path, before);
      project.sources.edit(path, changeText(before, text).after);
      append(this.moves, path, { pass: this.pass, moved });
      this.isOutdated = true;
    }
  }
}

function checkSyntax(source: TS.SourceFile, text: string): void {
  const error = syntaxErrorIn(
    ts.createSourceFile(source.fileName, text, {
      languageVersion: ts.ScriptTarget.Latest,
      jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    }),
  );
  if (!error) return;
  throw new Error(
    `The migration would have broken ${pathOf(source)} at ${error} Nothing was written. ` +
      'This is a fault in zoneless-testing: please report it, and migrate the other folders meanwhile.',
  );
}

/**
 * The order in which files are written. What a test needs of its helpers is then in place before
 * the test is, so a rerun after an interruption has nothing to work out from a migrated caller.
 */
function helpersFirst(project: Project): string[] {
  const paths = project.files.map(pathOf);
  const weight = (path: string): number => project.dependenciesOf(path).size;
  return [
    ...paths.filter((path) => !isSpecPath(path)).sort((a, b) => weight(a) - weight(b)),
    ...paths.filter(isSpecPath),
  ];
}
