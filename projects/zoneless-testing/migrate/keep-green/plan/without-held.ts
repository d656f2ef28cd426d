import type TS from 'typescript';
import { markerOver, markersIn } from '../specs/markers';
import type { SpecEdits } from '../specs/spec-edits';
import { calleeName, type Site, type SpecFile } from '../specs/spec-file';

/**
 * Keeps a file's held tests from being declared, since Angular's `fakeAsync` throws at once without
 * zone.js. They stay in the text, so that no import becomes unused and no line moves. A skipped test
 * takes the place of each, since runners refuse an empty block.
 */
export function skipHeld(
  spec: SpecFile,
  edits: SpecEdits,
  isJasmine: boolean,
  isAllHeld: boolean,
): void {
  const markers = markersIn(spec);
  const isHeld = (site: Site): boolean =>
    site.kind !== 'file' && (isAllHeld || markerOver(site, markers)?.form === 'zone');
  const first = spec.sites.find(({ kind }) => kind === 'test');
  const usesTest = first && calleeName(first.node as TS.CallExpression) === 'test';
  const skip = isJasmine ? 'xit' : `${usesTest ? 'test' : 'it'}.skip`;
  for (const { node } of spec.sites.filter((site) => isHeld(site) && !isHeld(site.parent!)))
    edits.insert(node.getStart(), `globalThis ? ${skip}('held', () => {}) : `);
}
