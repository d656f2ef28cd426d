import { findAll, isAsync, siblingsOf } from '../../engine/analysis/syntax';
import { ts } from '../../engine/project/compiler';
import { LAYER } from '../../engine/rewrites/file-edits';
import type { Step } from '../decisions';
import { importedAs, type SpecEdits } from '../specs/spec-edits';
import { functionOf, statementOf, type Site } from '../specs/spec-file';
import { REMEDIES, waits, type FailingTest, type RemedyName } from './remedies';

/** Whether a test's function is awaited if it is made `async`, and is allowed to be. */
function canWait(site: Site, fn: FailingTest['fn']): boolean {
  if (isAsync(fn)) return true;
  const wrappers: string[] = [];
  for (let node = fn.parent; node !== site.node; node = node.parent) {
    if (ts.isCallExpression(node)) wrappers.push(node.expression.getText());
  }
  const known = [
    'inject',
    ...['fakeAsync', 'waitForAsync'].map((name) => importedAs(site.spec.source, name)),
  ];
  const takesDone = fn.parameters.length > 0 && !wrappers.includes('inject') && !site.isTable;
  return (
    !fn.type && !fn.asteriskToken && !takesDone && wrappers.every((name) => known.includes(name))
  );
}

/** Applies a step's remedies to a test, and gives those that found something to do. */
export function applyRemedies(
  site: Site,
  { remedies = [], evidence }: Pick<Step, 'remedies' | 'evidence'>,
  edits: SpecEdits,
  above = (name: string): void =>
    edits.insertStatement(statementOf(site)!, `${name}(${site.title!.getText()})`),
): RemedyName[] {
  const fn = site.kind === 'test' && functionOf(site.node);
  if (!fn || !evidence) return [];
  const statements = findAll(fn, (node) => ts.isStatement(node) && !!siblingsOf(node), true);
  const test = { ...evidence, site, fn, statements, edits, above };
  const applied = remedies
    .filter((name) => !waits(name) || canWait(site, fn))
    .filter((name) => REMEDIES[name].apply(test));
  if (applied.some(waits) && !isAsync(fn)) edits.wrap(fn, 'async ', '', LAYER.keyword);
  return applied;
}
