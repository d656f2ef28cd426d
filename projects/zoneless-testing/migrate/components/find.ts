import { basename } from 'node:path';
import type TS from 'typescript';
import type { ScopeOptions } from '../engine';
import { expressionOf, findAll } from '../engine/analysis/syntax';
import { decoratorOf, isA, typeOf } from '../engine/analysis/type-facts';
import { memo } from '../engine/memo';
import { ts } from '../engine/project/compiler';
import { pathOf } from '../engine/analysis/project';
import { placeOf } from '../engine/ties';
import type { Cause } from './callbacks';
import { Effects, type View } from './effects';
import { Members, type Class } from './members';
import { Product, ZONE_EVENTS } from './product';
import { Shown } from './shown';
import { SilentWrites } from './silent-writes';
import { loadCompiler } from './template';
import type { SilentWrite } from './turn-state';
import type { ComponentFinding, ComponentReport } from './types';

/** A finding that is still tied to its code. */
export interface Fault {
  finding: ComponentFinding;
  node: TS.Node;
  /** The component, if the write is made by its own or its inherited code. */
  component?: Class;
  write?: SilentWrite;
}

const IGNORE = /\/[/*].*\bzoneless-testing-ignore\b/;

/** Lists the product code that needs zone.js, whether or not a test covers it. */
export function findComponentFaults(options: ScopeOptions): ComponentReport {
  const product = new Product(options);
  const { faults, components } = faultsOf(product, options);
  const findings = faults.map(({ finding }) => finding);
  return { findings, files: product.paths, components, skipped: product.skipped };
}

/** Every fault, by component and then by place. A template that cannot be read joins `product.skipped`. */
export function faultsOf(
  product: Product,
  { onProgress }: ScopeOptions,
): { faults: Fault[]; components: number } {
  const members = new Members(product);
  const compiler = memo<void, ReturnType<typeof loadCompiler>>(() => loadCompiler(product.cwd));
  const writesOf = (owner: Class, view: View): SilentWrite[] =>
    new SilentWrites(product, members, new Effects(product, members, view), owner).find();
  // Whoever shows a service's state may well follow its signals and subjects too.
  const writesOfService = memo((service: Class) =>
    writesOf(service, { has: () => false, follows: () => true }),
  );

  const faults: Fault[] = [];
  let components = 0;
  product.files.forEach((source, index) => {
    onProgress?.({ phase: 'analyse', done: index + 1, total: product.files.length });
    const classes = findAll(source, ts.isClassLike);
    for (const component of classes.filter((each) =>
      decoratorOf(each, /^(Component|Directive)$/),
    )) {
      components++;
      const shown = new Shown(product, members, compiler(), component);
      for (const problem of shown.problems) {
        product.skipped.push({
          path: pathOf(source),
          reason: `In ${nameOf(component)}, ${problem}`,
        });
      }
      const owners = shown.owners();
      const own = owners.size ? writesOf(component, shown) : [];
      const services = [...owners].filter((owner) => owner !== component);
      const all = [...own, ...services.flatMap(writesOfService)].filter(({ slot }) =>
        shown.has(slot),
      );
      faults.push(...all.map((write) => faultOf(write, component, own.includes(write))));
    }
    faults.push(...zoneEventsIn(product, source));
  });
  return { faults: inOrder(faults.filter(({ node }) => !isIgnored(node))), components };
}

function faultOf(write: SilentWrite, component: Class, isOwn: boolean): Fault {
  const { slot, node, cause } = write;
  const name = slot.path[0]!;
  const field = slot.owner === component ? name : `${nameOf(slot.owner)}.${name}`;
  const finding: ComponentFinding = {
    ...placeOf(node),
    kind: 'silent-write',
    component: nameOf(component),
    field,
    reason: `\`${field}\` ${slot.path.length > 1 ? 'is changed in place' : 'is written'} ${when(cause, node)}, and Angular is not told.`,
    advice: isOwn
      ? 'Keep it in a signal, or call markForCheck() after changing it.'
      : 'Keep it in a signal: a service cannot mark the views that show it.',
  };
  return { finding, node, write, component: isOwn ? component : undefined };
}

function when({ kind, node }: Cause, write: TS.Node): string {
  const start =
    ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)
      ? node.expression.name
      : node;
  const { path, line } = placeOf(start);
  const place = path === pathOf(write) ? `line ${line}` : `${basename(path)}:${line}`;
  return `${kind === 'await' ? 'after' : 'in'} the ${kind} at ${place}`;
}

function zoneEventsIn(product: Product, source: TS.SourceFile): Fault[] {
  return ZONE_EVENTS.flatMap((name) => product.symbols.namesIn(source, name)).flatMap((node) => {
    const use = expressionOf(node);
    const object =
      use !== node
        ? (use as TS.PropertyAccessExpression).expression
        : ts.isBindingElement(node.parent) && node.parent.parent;
    if (!object || !isA(product, typeOf(product, object), /^NgZone$/)) return [];
    const owner = ts.findAncestor(node, ts.isClassLike);
    const field = `NgZone.${node.text}`;
    const isFlag = node.text === 'isStable';
    const finding: ComponentFinding = {
      ...placeOf(node),
      kind: 'zone-event',
      component: owner ? nameOf(owner) : basename(source.fileName),
      field,
      reason: `\`${field}\` ${isFlag ? 'is always true' : 'never emits'} without zone.js.`,
      advice: 'Use afterNextRender() or afterEveryRender() to run code after a render.',
    };
    return [{ finding, node }];
  });
}

/** The comment stands on a line of the write, or alone on the line above. */
function isIgnored(node: TS.Node): boolean {
  const source = node.getSourceFile();
  const starts = source.getLineStarts();
  const textOf = (line: number): string => source.text.slice(starts[line], starts[line + 1]);
  const [first, last] = [node.getStart(), node.end].map(
    (at) => source.getLineAndCharacterOfPosition(at).line,
  );
  const above = first ? textOf(first - 1) : '';
  return [textOf(first!), textOf(last!), /^\s*\/[/*]/.test(above) ? above : ''].some((line) =>
    IGNORE.test(line),
  );
}

/** One write can be reached in several ways. */
function inOrder(faults: Fault[]): Fault[] {
  const keyOf = ({ finding: { component, path, line, field } }: Fault): string =>
    [component, path, String(line).padStart(9), field].join('\n');
  const unique = new Map(faults.toReversed().map((fault) => [keyOf(fault), fault]));
  return [...unique].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, fault]) => fault);
}

function nameOf(owner: Class): string {
  return owner.name?.text ?? basename(owner.getSourceFile().fileName);
}
