import MagicString from 'magic-string';
import type TS from 'typescript';
import { contains, siblingsOf } from '../analysis/syntax';
import { memo } from '../memo';
import { ts } from '../project/compiler';

/** Of several wraps of one node, the one with the lower layer goes outside. */
export const LAYER = { statement: 0, block: 1, holder: 2, await: 3, call: 4, keyword: 5 } as const;

interface Insertion {
  at: number;
  text: string;
  /** Orders the insertions at one position: what closes, what stands alone, what opens. */
  order: [side: number, nesting: number, layer: number];
}

interface Block {
  statements: string[];
  returns: boolean;
}

/** Collects the edits of one file in any order, and applies them so that they nest properly. */
export class FileEdits {
  readonly quote: string;
  readonly semicolon: string;
  private readonly insertions: Insertion[] = [];
  private readonly removals: [start: number, end: number][] = [];
  private readonly blocks = new Map<TS.Node, Block>();
  private readonly removedNodes = new Set<TS.Node>();
  private readonly removedLines = new Map<number, number>();
  private readonly guarded = new Set<TS.Node>();

  constructor(
    readonly source: TS.SourceFile,
    readonly newline: string,
  ) {
    const sample = source.statements.find(ts.isImportDeclaration);
    this.quote = sample?.moduleSpecifier.getText()[0] ?? `'`;
    this.semicolon = (sample ? sample.getText().endsWith(';') : /;\s*$/m.test(source.text))
      ? ';'
      : '';
  }

  /** One level of indentation, as the file writes it. */
  readonly indentUnit = memo<void, string>(
    () => /^(\t| {2,4})[^\s*]/m.exec(this.source.text)?.[1] ?? '  ',
  );

  /** Puts text around a node, outside the edits of its parts. */
  wrap(node: TS.Node, before: string, after: string, layer: number): void {
    const [start, end] = [node.getStart(), node.end];
    if (before.startsWith('(')) this.guardStart(node);
    if (before) this.insertions.push({ at: start, text: before, order: [2, -end, layer] });
    if (after) this.insertions.push({ at: end, text: after, order: [0, -start, -layer] });
  }

  /** Inserts text between whatever ends and whatever starts at a position. */
  insert(at: number, text: string): void {
    this.insertions.push({ at, text, order: [1, 0, 0] });
  }

  /** Replaces a range. Wraps of nodes that start or end with it stay around the new text. */
  replace(start: number, end: number, text: string): void {
    if (start < end) this.removals.push([start, end]);
    if (text) this.insertions.push({ at: start, text, order: [3, 0, 0] });
  }

  /** Replaces a node's text. */
  replaceNode(node: TS.Node, text: string): void {
    this.replace(node.getStart(), node.end, text);
  }

  /** Replaces a node whose parts were to be removed one by one. */
  replaceWhole(node: TS.Node, text: string): void {
    for (const part of this.removedNodes) if (contains(node, part)) this.removedNodes.delete(part);
    this.replaceNode(node, text);
  }

  /** Removes a statement, or an item of a list with its comma, and the line if nothing else is on it. */
  remove(node: TS.Node): void {
    this.removedNodes.add(node);
  }

  /** Whether a node will be gone, alone or as part of another. */
  isRemoved(node: TS.Node): boolean {
    return !!ts.findAncestor(node, (part) => this.removedNodes.has(part));
  }

  /** Adds a statement before another, or before the expression that is an arrow function's body. */
  insertStatement(anchor: TS.Node, code: string): void {
    if (ts.isArrowFunction(anchor.parent)) {
      this.blockAround(anchor).statements.push(code);
    } else if (!siblingsOf(anchor)) {
      this.wrap(anchor, `{ ${code}; `, ' }', LAYER.statement);
    } else if (this.startsLine(anchor.getStart())) {
      // A comment above the statement, such as `@ts-expect-error`, has to stay with it.
      const comment = ts
        .getLeadingCommentRanges(this.source.text, anchor.pos)
        ?.find(({ pos }) => this.startsLine(pos));
      const end = /^[([`]/.test(anchor.getText()) ? ';' : this.semicolon;
      const at = comment?.pos ?? anchor.getStart();
      this.insert(at, code + end + this.newline + this.indentAt(at));
    } else {
      this.insert(anchor.getStart(), `${code}; `);
    }
  }

  /** The same, with an empty line between the two. */
  insertParagraph(anchor: TS.Node, code: string): void {
    const [comment] = ts.getLeadingCommentRanges(this.source.text, anchor.pos) ?? [];
    const at = comment && this.startsLine(comment.pos) ? comment.pos : anchor.getStart();
    this.insert(at, code + this.semicolon + this.newline + this.newline + this.indentAt(at));
  }

  /** Whether an empty line stands between a statement and the code before it. */
  followsEmptyLine(statement: TS.Node): boolean {
    const gap = this.source.text.slice(statement.pos, statement.getStart());
    return /^[ \t]*\r?\n[ \t]*\r?\n/.test(gap) && this.startsLine(statement.getStart());
  }

  /** Adds a statement at the start of a function's body. It stays if the first one there is removed. */
  insertFirstStatement(body: TS.Node, code: string): void {
    if (!ts.isBlock(body)) {
      this.blockAround(body).returns &&= !ts.isAwaitExpression(body);
      return this.insertStatement(body, code);
    }
    const first = body.statements[0]?.getStart();
    const start = body.getStart() + 1;
    if (first === undefined || !this.startsLine(first)) return this.insert(start, ` ${code};`);
    const rest = /^[ \t]*(\/\/.*)?/.exec(this.restOfLine(start))![0];
    const end = /^[([`]/.test(this.source.text[first]!) ? ';' : this.semicolon;
    this.insert(start + rest.length, this.newline + this.indentAt(first) + code + end);
  }

  /** Adds a statement after another, and after any comment at the end of its line. */
  appendStatement(anchor: TS.Node, code: string): void {
    const rest = /^[ \t]*(\/\/.*)?(?=\r?\n|$)/.exec(this.restOfLine(anchor.end));
    const indent = this.indentAt(anchor.getStart());
    const lineEnd = anchor.end + this.restOfLine(anchor.end).length;
    if (rest && this.removedNodes.has(anchor) && this.startsLine(anchor.getStart()))
      this.insert(lineEnd, indent + code + this.semicolon + this.newline);
    else if (rest)
      this.insert(anchor.end + rest[0].length, this.newline + indent + code + this.semicolon);
    else this.insert(anchor.end, `${anchor.getText().endsWith(';') ? '' : ';'} ${code};`);
  }

  /** Adds a first item to the elements of an array or the properties of an object. */
  prependItem(list: TS.NodeArray<TS.Node>, code: string): void {
    const start = list[0]?.getStart() ?? list.pos;
    const gap = list[0] && this.startsLine(start) ? this.newline + this.indentAt(start) : '';
    const space = gap || (this.source.text[list.pos] === ' ' ? ' ' : '');
    const comma = list.every((item) => this.isRemoved(item)) ? '' : space ? ',' : ', ';
    this.insert(list.pos, space + code + comma);
  }

  /** Turns the expression that is an arrow function's body into a block. */
  blockAround(body: TS.Node): Block {
    const block = this.blocks.get(body) ?? { statements: [], returns: true };
    this.blocks.set(body, block);
    return block;
  }

  /** The indentation of the line that holds a position. */
  indentAt(position: number): string {
    return /^[ \t]*/.exec(this.source.text.slice(this.lineStart(position), position))![0];
  }

  /** The edited text, and where each position of the old text went. Call it once. */
  apply(): { text: string; moved: (position: number) => number } {
    for (const [body, block] of this.blocks) this.writeBlock(body, block);
    for (const node of this.removedNodes) if (!this.isRemoved(node.parent)) this.cut(node);
    this.closeGaps();
    const removals = this.removals.sort((a, b) => a[0] - b[0]);
    const insertions = this.insertions
      .filter(({ at }) => !removals.some(([start, end]) => start < at && at < end))
      .sort(
        (a, b) =>
          a.at - b.at ||
          a.order[0] - b.order[0] ||
          a.order[1] - b.order[1] ||
          a.order[2] - b.order[2],
      );
    const text = new MagicString(this.source.text);
    for (const [start, end] of removals) if (start < end) text.remove(start, end);
    for (const insertion of insertions) text.appendLeft(insertion.at, insertion.text);
    const moved = (position: number): number => {
      let shift = 0;
      let covered = 0;
      for (const { at, text: added } of insertions) if (at <= position) shift += added.length;
      for (const [start, end] of removals) {
        shift -= Math.max(0, Math.min(end, position) - Math.max(start, covered));
        covered = Math.max(covered, end);
      }
      return position + shift;
    };
    return { text: text.toString(), moved };
  }

  /** Without semicolons, a statement that starts with `(` would continue the one before it. */
  private guardStart(node: TS.Node): void {
    const statement = ts.findAncestor(node, ts.isExpressionStatement);
    if (!statement || statement.getStart() !== node.getStart()) return;
    const siblings = siblingsOf(statement) ?? [];
    const previous = siblings[siblings.indexOf(statement) - 1];
    const isOpen = previous && (!this.semicolon || !/[;}]$/.test(previous.getText()));
    if (!isOpen || this.guarded.has(statement)) return;
    if (
      this.semicolon === '' &&
      previous.getText().endsWith(';') &&
      this.startsLine(previous.end - 1)
    )
      return;
    this.guarded.add(statement);
    this.wrap(statement, ';', '', LAYER.statement);
  }

  private writeBlock(body: TS.Node, { statements, returns }: Block): void {
    const outer = this.newline + this.indentAt(body.parent.getStart());
    const inner = outer + this.indentUnit();
    const head = statements
      .map((code) => code + (returns || ts.isAwaitExpression(body) ? this.semicolon : ';') + inner)
      .join('');
    const opening = `{${inner}${head}${returns ? 'return ' : ''}`;
    this.wrap(body, opening, `${this.semicolon}${outer}}`, LAYER.block);
  }

  private cut(node: TS.Node): void {
    const { text } = this.source;
    let [start, end] = [node.getStart(), node.end];
    const list = (node.parent as Partial<TS.ArrayLiteralExpression>).elements;
    if (list) {
      const items: readonly TS.Node[] = list;
      const index = items.indexOf(node);
      const commaAfter = (item: number): number => (items[item + 1]?.pos ?? list.end) - 1;
      const isKept = (item: TS.Node): boolean => !this.removedNodes.has(item);
      if (index < items.length - 1 || list.hasTrailingComma) {
        const comma = commaAfter(index);
        if (text.slice(end, comma).trim()) this.removals.push([comma, comma + 1]);
        else end = comma + 1;
      } else if (items.some(isKept)) {
        const comma = commaAfter(items.findLastIndex(isKept));
        this.removals.push([comma, comma + 1]);
      }
      if (!this.startsLine(start)) {
        if (!items.slice(index).some(isKept)) start = text.slice(0, start).trimEnd().length;
        else end += /^ */.exec(this.restOfLine(end))![0].length;
        start = Math.max(start, this.lineStart(node.getStart()));
      }
    } else if (!siblingsOf(node)) {
      return this.replace(start, end, '{}');
    }
    const blank = /^[ \t]*(\r?\n|$)/.exec(this.restOfLine(end));
    if (blank && this.startsLine(start)) {
      [start, end] = [this.lineStart(start), end + blank[0].length];
      if (!list) this.removedLines.set(start, end);
    } else if (this.startsLine(start)) {
      end += /^ */.exec(this.restOfLine(end))![0].length;
    }
    this.removals.push([start, end]);
  }

  /** Where removed statements stood between empty lines or at the edge of a block, one of those goes too. */
  private closeGaps(): void {
    const { text } = this.source;
    const ends = new Set(this.removedLines.values());
    for (const start of this.removedLines.keys()) {
      if (ends.has(start) || !start) continue;
      let end = start;
      while (this.removedLines.has(end)) end = this.removedLines.get(end)!;
      const aboveStart = this.lineStart(start - 1);
      if (this.insertions.some(({ at }) => at === start - this.newline.length || at === end))
        continue;
      const [above, below] = [text.slice(aboveStart, start).trim(), this.restOfLine(end)];
      if (!below.trim() && (!above || above.endsWith('{')))
        this.removals.push([end, end + below.length]);
      else if (!above && below.trim().startsWith('}')) this.removals.push([aboveStart, start]);
    }
  }

  private lineStart(position: number): number {
    return position && this.source.text.lastIndexOf('\n', position - 1) + 1;
  }

  private restOfLine(position: number): string {
    return this.source.text.slice(
      position,
      this.source.text.indexOf('\n', position) + 1 || undefined,
    );
  }

  private startsLine(position: number): boolean {
    return !this.source.text.slice(this.lineStart(position), position).trim();
  }
}
