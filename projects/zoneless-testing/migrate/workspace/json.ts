import {
  createScanner,
  findNodeAtLocation,
  parse,
  parseTree,
  printParseErrorCode,
  type JSONPath,
  type Node,
  type ParseError,
} from 'jsonc-parser';
import { MigrationError } from '../engine';
import { newlineOf, placeAt, removalRange } from './draft';

// jsonc-parser's own `modify` reformats the lines it touches, and drops the comments beside an item.

/** Parses JSON that may have comments and trailing commas. */
export function parseJson<T>(path: string, text: string): T {
  const errors: ParseError[] = [];
  const value = parse(text, errors, { allowTrailingComma: true });
  if (errors[0]) {
    const { line, column } = placeAt(path, text, errors[0].offset);
    const reason = printParseErrorCode(errors[0].error);
    throw new MigrationError(
      `${path}:${line}:${column} is not valid JSON (${reason}). Mend it first.`,
    );
  }
  return value ?? ({} as T);
}

/** The node at a path. */
export function nodeAt(text: string, path: JSONPath): Node | undefined {
  const tree = parseTree(text, [], { allowTrailingComma: true });
  return tree && findNodeAtLocation(tree, path);
}

function print(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(print).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  return `{ ${Object.entries(value)
    .map(([key, item]) => `${print(key)}: ${print(item)}`)
    .join(', ')} }`;
}

function splice(text: string, start: number, end: number, inserted = ''): string {
  return text.slice(0, start) + inserted + text.slice(end);
}

const endOf = (node: Node): number => node.offset + node.length;

function commaAfter(text: string, node: Node): number | undefined {
  const scanner = createScanner(text, true);
  scanner.setPosition(endOf(node));
  scanner.scan();
  return text[scanner.getTokenOffset()] === ',' ? scanner.getTokenOffset() : undefined;
}

function addMember(text: string, container: Node, member: string): string {
  const last = container.children?.at(-1);
  if (!last) {
    const padded = container.type === 'object' ? ` ${member} ` : member;
    return splice(text, container.offset + 1, container.offset + 1, padded);
  }
  const indent = text.slice(text.lastIndexOf('\n', last.offset) + 1, last.offset);
  if (indent.trim()) return splice(text, endOf(last), endOf(last), `, ${member}`);
  // The new line goes below any comment on the last member.
  const end = text.slice(0, endOf(container) - 1).trimEnd().length;
  const line = newlineOf(text) + indent + member;
  return commaAfter(text, last) === undefined
    ? splice(splice(text, end, end, line), endOf(last), endOf(last), ',')
    : splice(text, end, end, `${line},`);
}

/** Sets a property or an existing item, creating the objects above it. */
export function setValue(text: string, path: JSONPath, value: unknown): string {
  const node = nodeAt(text, path);
  if (node) return splice(text, node.offset, endOf(node), print(value));
  const key = path.at(-1)!;
  const parent = nodeAt(text, path.slice(0, -1));
  return parent
    ? addMember(text, parent, `${print(key)}: ${print(value)}`)
    : setValue(text, path.slice(0, -1), { [key]: value });
}

/** Adds a string to an array unless it is there, creating the array. */
export function addItem(text: string, path: JSONPath, item: string): string {
  const array = nodeAt(text, path);
  if (!array) return setValue(text, path, [item]);
  return array.children?.some(({ value }) => value === item)
    ? text
    : addMember(text, array, print(item));
}

/** Removes an array's item and one comma. Comments stay. */
export function removeItem(text: string, path: JSONPath, index: number): string {
  const array = nodeAt(text, path)!;
  const items = array.children!;
  const item = items[index]!;
  const others = text.slice(array.offset, item.offset) + text.slice(endOf(item), endOf(array));
  if (/^\[[\s,]*\]$/.test(others)) return setValue(text, path, []);
  const remove = (from: string, start: number, end: number): string =>
    splice(from, ...removalRange(from, start, end));
  const after = commaAfter(text, item);
  if (after !== undefined) return remove(splice(text, after, after + 1), item.offset, endOf(item));
  const before = index > 0 ? commaAfter(text, items[index - 1]!) : undefined;
  if (before !== undefined && /^ *$/.test(text.slice(before + 1, item.offset))) {
    return splice(text, before, endOf(item));
  }
  const rest = remove(text, item.offset, endOf(item));
  return before === undefined ? rest : splice(rest, before, before + 1);
}
