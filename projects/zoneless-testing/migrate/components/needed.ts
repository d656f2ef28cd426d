// Matches what tests have recorded of stale views with the writes that the analysis finds.
import type TS from 'typescript';
import { pathOf } from '../engine/analysis/project';
import type { Fault } from './find';
import type { NeededWrite } from './types';

/** A runner gives a path that is absolute, from some folder above the file, or behind webpack's prefix. */
function isAt(node: TS.Node, { file, line }: { file: string; line: number }): boolean {
  const tail = file.replaceAll('\\', '/').replace(/^(.*\bwebpack:|\w+:\/\/)?(\.*\/)*/, '');
  if (!`/${pathOf(node).replaceAll('\\', '/')}`.endsWith(`/${tail}`)) return false;
  const lineAt = (position: number): number =>
    node.getSourceFile().getLineAndCharacterOfPosition(position).line + 1;
  return lineAt(node.getStart()) <= line && line <= lineAt(node.end);
}

/** The faults that a record names: by its lines if it has any, and otherwise by component and field. */
export function faultsNamedBy({ component, field, writes }: NeededWrite, all: Fault[]): Fault[] {
  const faults = all.filter(({ write }) => write);
  const isOfComponent = ({ finding }: Fault): boolean => finding.component === component;
  if (writes?.length) {
    const atLines = faults.filter(({ write }) =>
      writes.some((place) => isAt(write!.origin, place)),
    );
    // A build can rename a class, so its name only chooses among those that share a write.
    return atLines.some(isOfComponent) ? atLines.filter(isOfComponent) : atLines;
  }
  const steps = field?.split(/[.[]/);
  return faults.filter(isOfComponent).filter(({ finding }) => {
    const [name, nameInService] = finding.field.split('.');
    return !steps || (nameInService ? steps.includes(nameInService, 1) : steps[0] === name);
  });
}
