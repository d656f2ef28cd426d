import type TS from 'typescript';
import { memo } from '../memo';
import { ts } from '../project/compiler';
import type { Project } from './project';
import { LIBRARY, LIBRARY_WAITS, registrationOf, usesOfExports, WRAPPERS } from './apis';
import { callOf, findAll, isFunction } from './syntax';

/** Text that gives a spec zoneless change detection. */
export const ALREADY_ZONELESS = /\bprovideZoneless\w+\(/;

/**
 * Tells the tests and helpers that use this library already. They were migrated before, or written
 * for it, so they are meant as they stand.
 */
export function zonelessCodeFinder(project: Project): (node: TS.Node) => boolean {
  const unitOf = (node: TS.Node): TS.Node | undefined => {
    let unit: TS.Node | undefined;
    for (
      let fn = ts.findAncestor(node, isFunction);
      fn;
      fn = ts.findAncestor(fn.parent, isFunction)
    ) {
      const { role } = registrationOf(project, fn);
      if (role === 'suite') break;
      unit = fn;
      if (role) break;
    }
    return unit;
  };
  const unitsIn = memo((source: TS.SourceFile) => {
    const waits = usesOfExports(project, source, LIBRARY, LIBRARY_WAITS).map(({ node }) => node);
    const wrapped = usesOfExports(project, source, LIBRARY, WRAPPERS)
      .flatMap(({ node }) => callOf(node)?.arguments[0] ?? [])
      .flatMap((argument) => findAll(argument, isFunction));
    return new Set([...waits, ...wrapped].flatMap((node) => unitOf(node) ?? []));
  });
  return (node) => {
    const units = unitsIn(node.getSourceFile());
    return units.size > 0 && units.has(unitOf(node)!);
  };
}
