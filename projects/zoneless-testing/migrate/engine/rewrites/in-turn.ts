import type TS from 'typescript';
import { hasComment, isDiscarded, isMethodCall } from '../analysis/syntax';
import { ts } from '../project/compiler';
import type { Project } from '../analysis/project';
import { LAYER } from './file-edits';
import { collectionOf } from './for-of';
import type { FileRewrite, Rewrite } from './rewrite';

interface Sequential {
  generics?: string;
  callback?: string;
  result: string;
  start?: string;
  step: string;
  end?: string;
}

const CALL = 'await fn(item, index, all)';
const SEQUENTIAL: Record<string, Sequential> = {
  forEach: { result: 'void', step: CALL },
  map: {
    generics: 'T, R',
    callback: '(item: T, index: number, all: T[]) => R',
    result: 'Awaited<R>[]',
    start: 'const results: Awaited<R>[] = []',
    step: `results.push(${CALL})`,
    end: 'return results',
  },
  flatMap: {
    generics: 'T, R',
    callback: '(item: T, index: number, all: T[]) => Promise<R | readonly R[]>',
    result: 'R[]',
    start: 'let results: R[] = []',
    step: `results = results.concat(${CALL})`,
    end: 'return results',
  },
  filter: {
    result: 'T[]',
    start: 'const kept: T[] = []',
    step: `if (${CALL}) kept.push(item)`,
    end: 'return kept',
  },
  some: { result: 'boolean', step: `if (${CALL}) return true`, end: 'return false' },
  every: { result: 'boolean', step: `if (!(${CALL})) return false`, end: 'return true' },
  find: { result: 'T | undefined', step: `if (${CALL}) return item`, end: 'return undefined' },
  findIndex: { result: 'number', step: `if (${CALL}) return index`, end: 'return -1' },
  reduce: {
    generics: 'T, R',
    callback: '(total: R, item: T, index: number, all: T[]) => R | Promise<R>, total: R',
    result: 'R',
    step: 'total = await fn(total, item, index, all)',
    end: 'return total',
  },
};

/**
 * The rewrite of `items.map(fn)` and its kin as a call of a loop that awaits each `fn` in turn. The
 * loop is added to the file, so the callback keeps its text, its scope and its inferred types.
 */
export function sequentialCallOf(
  project: Project,
  call: TS.CallExpression,
): ((rewrite: Rewrite) => void) | undefined {
  if (!isMethodCall(call) || !Object.hasOwn(SEQUENTIAL, call.expression.name.text))
    return undefined;
  const method = call.expression.name.text;
  const items = call.expression.expression;
  const collection = collectionOf(project, items);
  const isOptional = ts.isOptionalChain(call);
  const hasKey = (project.symbols.functionOf(call.arguments[0]!)?.parameters.length ?? 2) > 1;
  if (
    !collection ||
    collection === 'map' ||
    (collection === 'set' && hasKey) ||
    call.arguments.length !== (method === 'reduce' ? 2 : 1) ||
    (isOptional && !isDiscarded(call)) ||
    hasComment(call.getSourceFile(), items.end, call.arguments.pos)
  ) {
    return undefined;
  }
  return (rewrite) => {
    const file = rewrite.at(call);
    if (!file.isFirst(call, 'in turn')) return;
    const cast = collection === 'unknown' ? ' as any[]' : '';
    const gap = /\s/.test(file.source.text[call.arguments.pos]!) ? '' : ' ';
    file.wrap(call, `${loopFor(file, method)}(`, '', LAYER.call);
    file.replace(items.end, call.arguments.pos, `${cast}${isOptional ? ' ?? []' : ''},${gap}`);
  };
}

function loopFor(file: FileRewrite, method: string): string {
  const known = file.addedFunctions.get(method);
  if (known) return known;
  const name = file.freeName(`${method}InTurn`);
  if (!file.addedFunctions.size) file.afterImports.push(() => writeLoops(file));
  file.addedFunctions.set(method, name);
  return name;
}

function writeLoops(file: FileRewrite): void {
  const { text } = file.source;
  const lines = [...file.addedFunctions]
    .sort()
    .flatMap(([method, name]) => linesOf(file, method, name));
  file.insert(text.length, [...(text.endsWith('\n') ? [] : ['']), ...lines, ''].join(file.newline));
}

function linesOf(file: FileRewrite, method: string, name: string): string[] {
  const { generics = 'T', callback, result, start, step, end } = SEQUENTIAL[method]!;
  const [indent, semicolon] = [file.indentUnit(), file.semicolon];
  const statement = (code: string | undefined): string[] =>
    code ? [indent + code + semicolon] : [];
  return [
    '',
    `/** Like \`${method}\`, but awaits each call before it makes the next. */`,
    `async function ${name}<${generics}>(`,
    `${indent}items: Iterable<T> | ArrayLike<T>,`,
    `${indent}fn: ${callback ?? '(item: T, index: number, all: T[]) => unknown'},`,
    `): Promise<${result}> {`,
    ...statement('const all = Array.from(items)'),
    ...statement(start),
    `${indent}for (const [index, item] of all.entries()) {`,
    ...statement(indent + step),
    `${indent}}`,
    ...statement(end),
    '}',
  ];
}
