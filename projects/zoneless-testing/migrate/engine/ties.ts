import type TS from 'typescript';
import { ANGULAR_TESTING, REPLACED_HELPERS, usesOfExports } from './analysis/apis';
import { holdsIn } from './analysis/held';
import { isSpectatorCall } from './analysis/type-facts';
import { zoneSetupIn, type Tie } from './analysis/zone-setup';
import { isSpecPath } from './project/discover';
import { pathOf, Project } from './analysis/project';
import type { Place, ScopeOptions, ZoneTie, ZoneTieReport } from './types';

/** Lists what keeps the specs, their helpers and the setup files from running without zone.js. */
export function findZoneTies(options: ScopeOptions): ZoneTieReport {
  const project = new Project(options);
  const sources = [...project.files, ...project.setupFiles];
  const ties = sources.flatMap((source, index) => {
    options.onProgress?.({ phase: 'analyse', done: index + 1, total: sources.length });
    return tiesIn(project, source).map((tie) => describeTie(project, tie, placeOf(tie.node)));
  });
  return { ties, files: project.files.map(pathOf), skipped: project.skipped };
}

/** Every tie of one file, in source order. */
export function tiesIn(project: Project, source: TS.SourceFile): Tie[] {
  const helpers = [
    ...usesOfExports(project, source, ANGULAR_TESTING, REPLACED_HELPERS),
    ...project.symbols
      .callsIn(source)
      .filter((call) => isSpectatorCall(project, call, 'tick'))
      .map((node) => ({ node, name: 'spectator.tick' })),
  ];
  return [
    ...helpers.map((use): Tie => ({ ...use, kind: 'helper' })),
    ...holdsIn(project, source),
    ...zoneSetupIn(project, source),
  ].sort((a, b) => a.node.pos - b.node.pos);
}

/** A tie as callers of the engine see it. */
export function describeTie(project: Project, { node, kind, name }: Tie, place: Place): ZoneTie {
  const role = !project.isTestCode(node) ? 'setup' : isSpecPath(place.path) ? 'spec' : 'helper';
  return { ...place, kind, name, role };
}

/** Where a node starts in its file as it is now. */
export function placeOf(node: TS.Node): Place {
  const { line, character } = node.getSourceFile().getLineAndCharacterOfPosition(node.getStart());
  return { path: pathOf(node), line: line + 1, column: character + 1 };
}
