import type TS from 'typescript';
import {
  findAll,
  isAssignment,
  isMethodCall,
  methodCalledOn,
  unwrap,
} from '../engine/analysis/syntax';
import { propertyValue } from '../engine/analysis/type-facts';
import { ts } from '../engine/project/compiler';
import type { Product } from './product';

/** What makes code run at a time when Angular has no reason of its own to render. */
export interface Cause {
  kind: 'subscription' | 'timer' | 'promise' | 'listener' | 'observer' | 'await' | 'NgZone.run';
  node: TS.Node;
}

/** Callbacks that run one after the other, with no render in between. */
export interface Turn {
  /** None, if whatever starts the turn has notified Angular. */
  cause?: Cause;
  callbacks: TS.Node[];
  /** The stream whose every value starts the turn at once. */
  source?: TS.Node;
  /** The source leaves Angular's zone. */
  isOutside?: boolean;
}

const TIMERS = /^(setTimeout|setInterval|setImmediate|requestAnimationFrame|requestIdleCallback)$/;
const OBSERVERS = /^(Resize|Intersection|Mutation|Performance)Observer$/;
const PROMISE_LINKS = /^(then|catch|finally)$/;
/** What comes after these operators runs at a later time than what comes before. */
const DELAYING =
  /^((switch|merge|concat|exhaust|flat)Map|debounce(Time)?|delay(When)?|audit(Time)?|sample(Time)?|buffer(Time)?|observeOn)$/;
/** Sources that emit at once, in a listener of the template, or during a render. */
const PROMPT_SOURCES = /(^of\(.*\)|\.(valueChanges|statusChanges|changes))$/s;

/** The turns in which a call, a construction or an assignment has its callbacks run later. */
export function turnsOf(product: Product, node: TS.Node): Turn[] | undefined {
  const one = (kind: Cause['kind'], callback: TS.Node | undefined): Turn[] => [
    { cause: { kind, node }, callbacks: callback ? [callback] : [] },
  ];
  if (isAssignment(node)) {
    const isHandler = /^on[a-z]+$/.test(nameOf(node.left)) && isOfPlatform(product, node.left);
    return isHandler ? one('listener', node.right) : undefined;
  }
  if (ts.isNewExpression(node)) {
    return OBSERVERS.test(nameOf(node.expression))
      ? one('observer', node.arguments?.[0])
      : undefined;
  }
  if (!ts.isCallExpression(node)) return undefined;
  const name = nameOf(node.expression);
  const [first, second, third] = node.arguments;
  if (TIMERS.test(name)) return one('timer', first);
  if (name === 'queueMicrotask') return one('promise', first);
  if (name === 'addEventListener') return one('listener', second);
  if (isMethodCall(node, 'listen') && third) return one('listener', third);
  if (isMethodCall(node, PROMISE_LINKS)) return promiseTurns(node);
  if (isMethodCall(node, 'subscribe'))
    return streamTurns(product, node, node.expression.expression, node.arguments);
  return /^(first|last)ValueFrom$/.test(name) && first
    ? streamTurns(product, node, first, [])
    : undefined;
}

/** The last name in `a.b` or `b`. */
export function nameOf(expression: TS.Node): string {
  const node = unwrap(expression);
  const name = ts.isPropertyAccessExpression(node) ? node.name : node;
  return ts.isMemberName(name) ? name.text : '';
}

function isOfPlatform({ symbols }: Product, member: TS.Node): boolean {
  return symbols
    .declarationsOf(unwrap(member))
    .some((declaration) => /\/lib\.dom\b/.test(declaration.getSourceFile().fileName));
}

/** A callback is followed by those of the later links that run after a success. */
function promiseTurns(link: TS.CallExpression): Turn[] {
  const later: TS.Node[] = [];
  for (
    let next = methodCalledOn(link, PROMISE_LINKS);
    next;
    next = methodCalledOn(next, PROMISE_LINKS)
  ) {
    if (next.expression.name.text !== 'catch') later.push(...next.arguments.slice(0, 1));
  }
  const cause: Cause = { kind: 'promise', node: link };
  return link.arguments.map((callback) => ({ cause, callbacks: [callback, ...later] }));
}

function streamTurns(
  product: Product,
  node: TS.Node,
  stream: TS.Node,
  observer: readonly TS.Node[],
): Turn[] {
  const cause: Cause = { kind: 'subscription', node };
  const operators: TS.CallExpression[] = [];
  let source = unwrap(stream);
  while (isMethodCall(source, 'pipe')) {
    operators.unshift(...operatorsOf(source));
    source = unwrap(source.expression.expression);
  }
  const turns: Turn[] = [
    { cause: PROMPT_SOURCES.test(source.getText()) ? undefined : cause, callbacks: [], source },
  ];
  const others: TS.Node[][] = [];
  const finalizers: TS.Node[] = [];
  const addObserver = (handlers: readonly TS.Node[]): void => {
    const [object] = handlers;
    const [next, ...ends] =
      object && ts.isObjectLiteralExpression(object)
        ? ['next', 'error', 'complete'].map((name) => propertyValue(object, name))
        : handlers;
    if (next) turns.at(-1)!.callbacks.push(next);
    others.push(...ends.flatMap((end) => (end ? [[end]] : [])));
  };
  const add = (operator: TS.CallExpression): void => {
    const name = nameOf(operator.expression);
    if (name === 'finalize') finalizers.push(...operator.arguments);
    else if (name === 'catchError') others.push([...operator.arguments]);
    else addObserver(name === 'tap' ? operator.arguments : operator.arguments.slice(0, 1));
    if (!DELAYING.test(name)) return;
    turns.push({ cause, callbacks: [] });
    const inner = findAll(
      operator,
      (part) => isMethodCall(part, 'pipe') && !methodCalledOn(part, 'subscribe'),
    );
    for (const each of inner.slice(0, 1)) operatorsOf(each as TS.CallExpression).forEach(add);
  };
  operators.forEach(add);
  addObserver(observer);
  const last = turns.at(-1)!;
  last.callbacks.push(...finalizers);
  const ends = others.map((callbacks) => ({
    cause: last.cause,
    callbacks: [...callbacks, ...finalizers],
  }));
  const [maker, ...rest] = [source, ...operators].map((part) =>
    ts.isCallExpression(part) ? (product.symbols.functionOf(part.expression)?.getText() ?? '') : '',
  );
  const isOutside =
    maker!.includes('.runOutsideAngular(') &&
    ![maker!, ...rest].some((code) => code.includes('.run('));
  return [...turns, ...ends].map((turn) => ({ ...turn, isOutside }));
}

function operatorsOf(pipe: TS.CallExpression): TS.CallExpression[] {
  return pipe.arguments.map(unwrap).filter(ts.isCallExpression);
}
