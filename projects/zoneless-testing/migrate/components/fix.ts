import type TS from 'typescript';
import { changeText, decodeTextFile, type FileChange, type ScopeOptions } from '../engine';
import { append, memo } from '../engine/memo';
import { ts } from '../engine/project/compiler';
import { pathOf } from '../engine/analysis/project';
import { FileEdits } from '../engine/rewrites/file-edits';
import { placeOf } from '../engine/ties';
import { relativePath } from '../workspace/paths';
import { Detectors } from './detector';
import { faultsOf, type Fault } from './find';
import { addCall, anchorOf, shareCalls } from './marks';
import { classOfThis, Members, type Class } from './members';
import { faultsNamedBy } from './needed';
import { Product } from './product';
import type { ComponentFixes, FixedFinding, NeededWrite } from './types';

/** Which components to fix. */
export interface FixOptions extends ScopeOptions {
  /** Edit no files but these. Absolute. */
  only?: readonly string[];
  /** Look at no writes but those that these records name. */
  needed?: readonly NeededWrite[];
  /** Have each added call record its `id` as it runs. That adds no line. */
  probe?: boolean;
}

/** Plans a `markForCheck()` after each write that Angular is not told of. It writes nothing. */
export function planComponentFixes(options: FixOptions): ComponentFixes {
  const product = new Product(options);
  const all = faultsOf(product, options).faults;
  const named = options.needed?.map((entry) => faultsNamedBy(entry, all));
  const wanted = new Set(named?.flat() ?? all);
  const faults = all.filter((fault) => wanted.has(fault));

  const detectors = new Detectors(product, new Members(product));
  const obstacles = new Map<Fault, string>();
  const byFile = new Map<TS.SourceFile, Fault[]>();
  for (const fault of faults) {
    const obstacle = obstacleTo(product, detectors, fault, options);
    if (obstacle === undefined) append(byFile, fault.node.getSourceFile(), fault);
    else obstacles.set(fault, obstacle);
  }

  const planned = [...byFile].map(([source, own]) =>
    editFile(product, detectors, source, own, options),
  );
  const changes = planned.map(({ change }) => change);
  const ids = new Map(planned.flatMap((file) => file.ids));
  const errors = newErrorsOf(product, changes, options);
  for (const [source, own] of byFile) {
    const error = errors.get(pathOf(source));
    for (const fault of error ? own : [])
      obstacles.set(fault, `The edit would not compile: ${error} `);
  }
  const findingOf = memo((fault: Fault): FixedFinding => {
    const { finding } = fault;
    if (obstacles.has(fault)) return { ...finding, advice: obstacles.get(fault) + finding.advice };
    return options.probe ? { ...finding, id: ids.get(fault) } : finding;
  });
  return {
    changes: changes.filter(({ path }) => !errors.has(path)),
    fixed: faults.filter((fault) => !obstacles.has(fault)).map(findingOf),
    unfixed: faults.filter((fault) => obstacles.has(fault)).map(findingOf),
    ...(named && { matches: named.map((each) => each.map(findingOf)) }),
    skipped: product.skipped,
  };
}

/** What to say ahead of the advice of a fault that cannot be fixed: nothing, if that says it all. */
function obstacleTo(
  product: Product,
  detectors: Detectors,
  { node, component }: Fault,
  { only }: FixOptions,
): string | undefined {
  if (!component) return '';
  const path = pathOf(node);
  if (!product.paths.includes(path) || (only && !only.includes(path))) {
    return 'Its file is not among those to edit. ';
  }
  const owner = classOfThis(node);
  if (!owner || !anchorOf(node)) return 'No call can be added beside this write. ';
  return detectors.obstacleIn(owner);
}

/** A file's edit, and the id of the call that covers each fault. */
function editFile(
  product: Product,
  detectors: Detectors,
  source: TS.SourceFile,
  faults: Fault[],
  { probe }: FixOptions,
): { change: FileChange; ids: [Fault, string][] } {
  const stored = product.sources.read(pathOf(source))!;
  const file = new FileEdits(source, stored.newline);
  const detectorOf = memo((owner: Class) => detectors.accessIn(file, owner));
  const idOf = (anchor: TS.Node): string => {
    const { path, line, column } = placeOf(anchor);
    return `${relativePath(product.cwd, path)}:${line}:${column}`;
  };
  const calls = shareCalls([...new Set(faults.map(({ node }) => anchorOf(node)!))]);
  for (const anchor of new Set(calls.values())) {
    const call = `${detectorOf(classOfThis(anchor)!)}.markForCheck()`;
    addCall(file, anchor, probe ? `${call}, ${recordOf(idOf(anchor))}` : call);
  }
  return {
    change: changeText(stored, file.apply().text),
    ids: faults.map((fault) => [fault, idOf(calls.get(anchorOf(fault.node)!)!)]),
  };
}

/** `Reflect.get` gives `any`, so this compiles with no declaration of the global. */
function recordOf(id: string): string {
  const record = JSON.stringify({ code: 'component-edit', id });
  return `Reflect.get(globalThis, '__zonelessTestingRecord')?.(${record})`;
}

/** The first error that its edit brings to each file, by path. */
function newErrorsOf(
  before: Product,
  changes: FileChange[],
  { cwd, paths }: ScopeOptions,
): Map<string, string> {
  const errors = new Map<string, string>();
  if (!changes.length) return errors;
  const edited = new Map(
    changes.map(({ path, after }) => [path, decodeTextFile(path, after.bytes)]),
  );
  const after = new Product({ cwd, paths }, edited);
  const errorsIn = ({ program }: Product, path: string): TS.Diagnostic[] => {
    const source = program.getSourceFile(path);
    return source ? [...program.getSemanticDiagnostics(source)] : [];
  };
  // The text of an error can differ between two programs, as in the order of a union.
  const keyOf = ({ code, file, start = 0, length = 0 }: TS.Diagnostic): string =>
    `${code} ${file?.text.slice(start, start + length).split(/\s/)[0]}`;
  for (const path of edited.keys()) {
    const found = errorsIn(after, path);
    const known = new Set(found.length ? errorsIn(before, path).map(keyOf) : []);
    const added = found.find((each) => !known.has(keyOf(each)));
    const error = added && ts.flattenDiagnosticMessageText(added.messageText, ' ');
    const reason = after.sources.refusals.get(path)?.reason ?? error;
    if (reason) errors.set(path, reason);
  }
  return errors;
}
