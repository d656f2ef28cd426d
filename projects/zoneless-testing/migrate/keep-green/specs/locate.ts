// Runners report names, and Karma not even a file, so a result is traced to its source by its titles.
import { resolve } from 'node:path';
import type TS from 'typescript';
import { unwrap } from '../../engine/analysis/syntax';
import { append, memo } from '../../engine/memo';
import { ts } from '../../engine/project/compiler';
import { identityOf } from '../../verify/compare';
import type { TestResult } from '../../verify/results';
import { lineage, type Site, type SpecFile } from './spec-file';

const BETWEEN = ' > ';
/** What Jest and Vitest fill in from a table. */
const PLACEHOLDER = /%[a-zA-Z#$]|\$[\w.#]+/;

/** The known pieces of a title. Anything may stand between two of them. */
function piecesOf(title: TS.Node): string[] {
  const node = unwrap(title);
  if (ts.isStringLiteralLike(node)) return [node.text];
  if (ts.isTemplateExpression(node)) {
    return [node.head.text, ...node.templateSpans.map(({ literal }) => literal.text)];
  }
  if (!ts.isBinaryExpression(node) || node.operatorToken.kind !== ts.SyntaxKind.PlusToken)
    return ['', ''];
  const [left, right] = [piecesOf(node.left), piecesOf(node.right)];
  return [...left.slice(0, -1), left.at(-1)! + right[0]!, ...right.slice(1)];
}

interface Pattern {
  site: Site;
  /** The known pieces of its name. */
  pieces: string[];
  /** How much of a name it accounts for. */
  weight: number;
}

function patternOf(site: Site): Pattern {
  const titles = lineage(site)
    .filter(({ title }) => title)
    .reverse()
    .map(({ title, isTable }) =>
      piecesOf(title!).flatMap((piece) => (isTable ? piece.split(PLACEHOLDER) : piece)),
    );
  // A function that declares tests may be called inside further blocks, so titles may be between.
  const pieces = titles.flatMap((title) =>
    title.map(
      (piece, index) => (index ? '' : '\0') + piece + (index < title.length - 1 ? '' : '\x01'),
    ),
  );
  return {
    site,
    pieces: site.kind === 'test' ? [...pieces.slice(0, -1), `${pieces.at(-1)}\x02`] : pieces,
    weight: titles.flat().join('').length + titles.length,
  };
}

/** Puts a mark before and after each title, and one at the end. */
function delimited(text: string): string {
  return text.replaceAll(BETWEEN, '\x01\0');
}

function matches({ pieces }: Pattern, name: string): boolean {
  let from = 0;
  return pieces.every((piece) => {
    const at = name.indexOf(piece, from);
    from = at + piece.length;
    return at >= 0;
  });
}

/** Finds where tests are written. */
export class Locator {
  private readonly byFile = new Map<string, SpecFile>();
  private readonly patternsOf = memo((spec: SpecFile) =>
    spec.sites
      .slice(1)
      .map(patternOf)
      .map((pattern) => ({ ...pattern, pieces: pattern.pieces.map(delimited) })),
  );
  private readonly allPatterns = memo<void, Pattern[]>(() =>
    [...this.byFile.values()].flatMap(this.patternsOf),
  );

  constructor(specs: Iterable<SpecFile>) {
    for (const spec of specs) this.byFile.set(spec.file.path, spec);
  }

  /**
   * The sites that fit a name best. A test that a helper declares gets the block or file around it.
   * Several are given where they have the same titles.
   */
  find({ file, name }: Pick<TestResult, 'file' | 'name'>): Site[] {
    const spec = file === undefined ? undefined : this.byFile.get(resolve(file));
    if (file !== undefined && !spec) return [];
    const text = `\0${delimited(name)}\x01\x02`;
    const fitting = (spec ? this.patternsOf(spec) : this.allPatterns()).filter((each) =>
      matches(each, text),
    );
    const best = Math.max(...fitting.map(({ weight }) => weight));
    const sites = fitting.filter(({ weight }) => weight === best).map(({ site }) => site);
    return sites.length || !spec ? sites : [spec.sites[0]!];
  }

  /** The sites of each test of a run. Tests that share a name are told apart by their order. */
  findAll(tests: TestResult[]): Map<TestResult, Site[]> {
    const namesakes = new Map<string, TestResult[]>();
    for (const test of tests) append(namesakes, identityOf(test), test);
    return new Map(
      [...namesakes.values()].flatMap((group) => {
        const sites = this.find(group[0]!);
        const isOrdered =
          sites.length === group.length && sites.every(({ spec }) => spec === sites[0]!.spec);
        return group.map((test, index): [TestResult, Site[]] => [
          test,
          isOrdered ? [sites[index]!] : sites,
        ]);
      }),
    );
  }
}
