import type TS from 'typescript';
import {
  changeText,
  decodeTextFile,
  MigrationError,
  readTextFile,
  type TextFile,
} from '../../engine';
import {
  findAll,
  isInlineFunction,
  rootOf,
  siblingsOf,
  unwrap,
} from '../../engine/analysis/syntax';
import { ts } from '../../engine/project/compiler';
import type { SpecLine } from '../decisions';

/** A file, a `describe` or a test, as it is written. A test in a loop is one site. */
export interface Site {
  /** The same in each version of the file, since no edit adds, removes or moves a test. */
  id: string;
  kind: 'file' | 'suite' | 'test';
  spec: SpecFile;
  node: TS.Node;
  parent?: Site;
  title?: TS.Expression;
  /** Whether the runner makes the titles from a table, as for `it.each`. */
  isTable?: boolean;
}

/** The engine skips larger files too. */
const LARGEST = 4 * 1024 * 1024;
const TEST = /^[fx]?(it|test)$/;
const SUITE = /^([fx]?describe|suite)$/;

/** The function that declares a site: `it` for `it.each(rows)(…)` too. */
export function calleeName(call: TS.CallExpression): string {
  let root = rootOf(call.expression);
  if (ts.isTaggedTemplateExpression(root)) root = rootOf(root.tag);
  return ts.isIdentifier(root) ? root.text : '';
}

/** One version of a spec, with its tests. It is read without types, so it costs only a parse. */
export class SpecFile {
  readonly source: TS.SourceFile;
  /** In source order, the file itself first. */
  readonly sites: Site[];

  constructor(readonly file: TextFile) {
    this.source = ts.createSourceFile(file.path, file.text, ts.ScriptTarget.Latest, true);
    this.sites = [{ id: `${file.path}#0`, kind: 'file', spec: this, node: this.source }];
    for (const call of findAll(this.source, ts.isCallExpression)) {
      const name = calleeName(call);
      const kind = TEST.test(name) ? 'test' : SUITE.test(name) ? 'suite' : undefined;
      const isCallee = ts.isCallExpression(call.parent) && call.parent.expression === call;
      if (!kind || isCallee || call.arguments.length < 2) continue;
      const parent = this.siteAt(call.getStart());
      if (parent.kind === 'test') continue;
      this.sites.push({
        id: `${file.path}#${this.sites.length}`,
        kind,
        spec: this,
        node: call,
        parent,
        title: call.arguments[0],
        isTable: /^\w+(\.\w+)*\.(each|for)\b/.test(call.expression.getText()),
      });
    }
  }

  /** The innermost site around a position. */
  siteAt(position: number): Site {
    const around = ({ node }: Site): boolean => position < node.end && node.getStart() <= position;
    return this.sites.findLast(around) ?? this.sites[0]!;
  }

  /** The innermost site around the last code on a line, which starts at 1. */
  siteAtLine(line: number): Site {
    const start = this.source.getLineStarts()[line - 1] ?? 0;
    return this.siteAt(start + this.file.text.slice(start, start + 200).search(/\S|$/));
  }

  /** This version's counterpart of a site. */
  same({ id }: Site): Site | undefined {
    return this.sites[Number(id.slice(id.lastIndexOf('#') + 1))];
  }

  /** The bytes that store a new text the way this file is stored. */
  encode(text: string): Uint8Array {
    return changeText(this.file, text).after.bytes;
  }
}

/** A spec from its bytes. */
export function parseSpec(path: string, bytes: Uint8Array): SpecFile {
  return new SpecFile(decodeTextFile(path, bytes));
}

/** A spec, unless it cannot be read. The engine reports those. */
export function readSpec(path: string): SpecFile | undefined {
  try {
    const file = readTextFile(path);
    return file.bytes.length > LARGEST ? undefined : new SpecFile(file);
  } catch (error) {
    if (error instanceof MigrationError || error instanceof RangeError) return undefined;
    throw error;
  }
}

/** A site and those around it, innermost first. */
export function lineage(site: Site): Site[] {
  return site.parent ? [site, ...lineage(site.parent)] : [site];
}

/** The statement that declares a site, if others can be put beside it. */
export function statementOf({ node }: Site): TS.Node | undefined {
  const { parent } = node;
  return parent && ts.isExpressionStatement(parent) && siblingsOf(parent) ? parent : undefined;
}

/** The function of a test or a `describe`, inside any wrappers such as `fakeAsync`. */
export function functionOf(node: TS.Node): TS.ArrowFunction | TS.FunctionExpression | undefined {
  const bare = unwrap(node);
  if (isInlineFunction(bare)) return bare;
  return ts.isCallExpression(bare) ? bare.arguments.map(functionOf).find(Boolean) : undefined;
}

/** The statements of a site's function, or of the file. */
export function statementsOf({ node }: Site): readonly TS.Statement[] {
  if (ts.isSourceFile(node)) return node.statements;
  const body = functionOf(node)?.body;
  return body && ts.isBlock(body) ? body.statements : [];
}

/** The line on which a site starts, from 1. */
export function lineOf(site: Site): number {
  return lineAt(site, site.node.getStart());
}

/** The line of a position in a site's file, from 1. */
export function lineAt({ spec }: Site, position: number): number {
  return spec.source.getLineAndCharacterOfPosition(position).line + 1;
}

/** The text of each line of a site, in a form that the migration's `await` and a formatter's indent do not change. */
function linesOf({ spec, node }: Site): string[] {
  const start = spec.file.text.lastIndexOf('\n', node.getStart()) + 1;
  const lines = spec.file.text.slice(start, node.end).split('\n');
  return lines.map((line) => line.replace(/\bawait\b|[\s;]/g, ''));
}

/** The number of a line that was noted in another version of a site. */
export function findLine(site: Site, { text, occurrence }: SpecLine): number | undefined {
  const found = linesOf(site).flatMap((each, index) => (each === text ? index : []))[occurrence];
  return found === undefined ? undefined : lineOf(site) + found;
}

/** Notes a line of a site for `findLine`. */
export function noteLine(site: Site, line: number): SpecLine | undefined {
  const [lines, index] = [linesOf(site), line - lineOf(site)];
  const text = lines[index];
  const occurrence = lines.slice(0, index).filter((each) => each === text).length;
  return text ? { text, occurrence } : undefined;
}
