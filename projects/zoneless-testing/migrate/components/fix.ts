import type TS from 'typescript';
import { changeText, decodeTextFile, type FileChange, type ScopeOptions } from '../engine';
import { append, memo } from '../engine/memo';
import { ts } from '../engine/project/compiler';
import { pathOf } from '../engine/project/project';
import { FileEdits } from '../engine/rewrites/file-edits';
import { Detectors } from './detector';
import { faultsOf, type Fault } from './find';
import { addCall, anchorOf, withoutRedundant } from './marks';
import { classOfThis, Members, type Class } from './members';
import { Product } from './product';
import type { ComponentFixes } from './types';

/** Which components to mend. */
export interface FixOptions extends ScopeOptions {
  /** Edit no files but these. Absolute. */
  only?: readonly string[];
}

/** Plans a `markForCheck()` after each write that Angular is not told of. It writes nothing. */
export function planComponentFixes(options: FixOptions): ComponentFixes {
  const product = new Product(options);
  const { faults } = faultsOf(product, options);
  const obstacles = new Map<Fault, string>();
  const byFile = new Map<TS.SourceFile, Fault[]>();
  for (const fault of faults) {
    const obstacle = obstacleTo(product, fault, options);
    if (obstacle === undefined) append(byFile, fault.node.getSourceFile(), fault);
    else obstacles.set(fault, obstacle);
  }

  const detectors = new Detectors(product, new Members(product));
  const planned = [...byFile].map(([source, own]) => mend(product, detectors, source, own));
  const errors = newErrorsOf(product, planned, options);
  for (const [source, own] of byFile) {
    const error = errors.get(pathOf(source));
    for (const fault of error ? own : [])
      obstacles.set(fault, `The edit would not compile: ${error} `);
  }
  return {
    changes: planned.filter(({ path }) => !errors.has(path)),
    fixed: faults.filter((fault) => !obstacles.has(fault)).map(({ finding }) => finding),
    unfixed: faults
      .filter((fault) => obstacles.has(fault))
      .map((fault) => ({ ...fault.finding, advice: obstacles.get(fault) + fault.finding.advice })),
    skipped: product.skipped,
  };
}

/** What to say ahead of the advice of a fault that cannot be mended: nothing, if that says it all. */
function obstacleTo(
  product: Product,
  { node, component }: Fault,
  { only }: FixOptions,
): string | undefined {
  if (!component) return '';
  const path = pathOf(node);
  if (!product.paths.includes(path) || (only && !only.includes(path))) {
    return 'Its file is not among those to edit. ';
  }
  return classOfThis(node) && anchorOf(node)
    ? undefined
    : 'No call can be added beside this write. ';
}

function mend(
  product: Product,
  detectors: Detectors,
  source: TS.SourceFile,
  faults: Fault[],
): FileChange {
  const stored = product.sources.read(pathOf(source))!;
  const file = new FileEdits(source, stored.newline);
  const detectorOf = memo((owner: Class) => detectors.accessIn(file, owner));
  const anchors = [...new Set(faults.map(({ node }) => anchorOf(node)!))];
  for (const anchor of withoutRedundant(anchors)) {
    addCall(file, anchor, `${detectorOf(classOfThis(anchor)!)}.markForCheck()`);
  }
  return changeText(stored, file.apply().text);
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
