import type TS from 'typescript';
import { holdsIn } from './analysis/held';
import type { Tie } from './analysis/zone-setup';
import { changeText } from './files/text-file';
import { ts } from './project/compiler';
import { isSpecPath } from './project/discover';
import { pathOf, Project } from './project/project';
import { syntaxErrorIn } from './project/sources';
import { finishImports, removeUnusedHelpers, switchToLibrary } from './rewrites/imports';
import { Rewrite } from './rewrites/rewrite';
import { Spread } from './spread/graph';
import { addNotifications } from './steps/add-notifications';
import { awaitAssertingChains, awaitLibraryWaits } from './steps/await-leftovers';
import { convertHelpers } from './steps/convert-helpers';
import { letLeftoversFailAlone } from './steps/fail-alone';
import { removeZoneSetup } from './steps/remove-zone-setup';
import { settleRenders } from './steps/settle-renders';
import { convertStableWaits } from './steps/stable-waits';
import { flushInHarnessCalls, trackTimers } from './steps/track-timers';
import { describeTie, placeOf, tiesIn } from './ties';
import type { FileChange, Finding, MigrationOptions, MigrationPlan, Place } from './types';

/** Works out the whole migration. It writes nothing: `applyPlan` does. */
export function planMigration(options: MigrationOptions): MigrationPlan {
  const project = new Project(options);
  const rewrite = new Rewrite(project);
  const ties = decide(rewrite, options);
  const { changes, placeAfter } = render(rewrite, options);
  return {
    cwd: options.cwd,
    changes,
    findings: findingsOf(rewrite, placeAfter),
    skipped: project.skipped,
    counts: { ...rewrite.counts, filesChanged: changes.length },
    remainingTies: ties.map((tie) => describeTie(project, tie, placeAfter(tie.node))),
    specsUsing: project.specsUsing,
  };
}

/** Collects every edit and finding, and gives the ties that will remain. */
function decide(rewrite: Rewrite, { whenStable, dropZone, onProgress }: MigrationOptions): Tie[] {
  const { project } = rewrite;
  const angularFiles = project.files.filter((source) => project.testsAngular(source));
  let done = 0;
  const advance = (): void =>
    onProgress?.({ phase: 'analyse', done: ++done, total: angularFiles.length });

  const spread = new Spread(rewrite);
  const helperUses = convertHelpers(rewrite, spread);
  awaitLibraryWaits(rewrite, spread);
  awaitAssertingChains(rewrite, spread, angularFiles);
  convertStableWaits(rewrite, spread, angularFiles);
  const replaced = whenStable ? settleRenders(rewrite, spread) : new Map();
  const ties = [...helperUses].flatMap(([source, { kept }]) => [
    ...kept.map((use): Tie => ({ ...use, kind: 'helper' })),
    ...holdsIn(project, source),
    ...removeZoneSetup(
      rewrite,
      source,
      kept.map(({ node }) => node).filter((node) => spread.blockersOf(node)![0]!.kind !== 'held'),
      dropZone,
    ),
  ]);
  if (dropZone) letLeftoversFailAlone(rewrite, ties);
  trackTimers(rewrite, angularFiles);
  flushInHarnessCalls(
    rewrite,
    [...helperUses.values()].flatMap(({ converted }) => converted),
  );
  addNotifications(rewrite, spread, angularFiles, replaced, advance);
  for (const [source, { converted }] of helperUses) {
    const file = rewrite.at(source);
    removeUnusedHelpers(project, file);
    switchToLibrary(project, file, converted);
    finishImports(project, file);
  }
  return [...ties, ...project.setupFiles.flatMap((source) => tiesIn(project, source))];
}

function render(
  { files, project }: Rewrite,
  { onProgress }: MigrationOptions,
): { changes: FileChange[]; placeAfter: (node: TS.Node) => Place } {
  const changes: FileChange[] = [];
  const moves = new Map<TS.SourceFile, (position: number) => TS.LineAndCharacter>();
  helpersFirst(project).forEach((source, index) => {
    onProgress?.({ phase: 'rewrite', done: index + 1, total: project.files.length });
    const { text, moved } = files.get(source)!.apply();
    if (text === source.text) return;
    const error = syntaxErrorIn(
      ts.createSourceFile(source.fileName, text, {
        languageVersion: ts.ScriptTarget.Latest,
        jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
      }),
    );
    if (error) {
      throw new Error(
        `The migration would have broken ${pathOf(source)} at ${error} Nothing was written. ` +
          'This is a fault in zoneless-testing: please report it, and migrate the other folders meanwhile.',
      );
    }
    changes.push(changeText(project.sources.read(pathOf(source))!, text));
    const lines = ts.createSourceMapSource(source.fileName, text);
    moves.set(source, (position) => lines.getLineAndCharacterOfPosition(moved(position)));
  });
  const placeAfter = (node: TS.Node): Place => {
    const after = moves.get(node.getSourceFile())?.(node.getStart());
    return after
      ? { path: pathOf(node), line: after.line + 1, column: after.character + 1 }
      : placeOf(node);
  };
  return { changes, placeAfter };
}

/**
 * The order in which files are written. What a test needs of its helpers is then in place before
 * the test is, so a rerun after an interruption has nothing to work out from a migrated caller.
 */
function helpersFirst(project: Project): TS.SourceFile[] {
  const helpers = project.files.filter(({ fileName }) => !isSpecPath(fileName));
  const weight = (source: TS.SourceFile): number => project.dependenciesOf(pathOf(source)).size;
  return [
    ...helpers.sort((a, b) => weight(a) - weight(b)),
    ...project.files.filter(({ fileName }) => isSpecPath(fileName)),
  ];
}

function findingsOf(
  { remarks, project }: Rewrite,
  placeAfter: (node: TS.Node) => Place,
): Finding[] {
  const findings = new Map<string, Finding>();
  for (const { node, cause, reason, ...rest } of remarks) {
    const place = placeAfter(node);
    const other = cause && placeAfter(cause);
    findings.set(`${place.path}:${node.getStart()} ${rest.kind}`, {
      ...place,
      ...rest,
      reason: other ? `${reason} ${project.display(other.path)}:${other.line}.` : reason,
      lineBefore: placeOf(node).line,
    });
  }
  return [...findings.values()].sort(
    (a, b) =>
      Number(a.path > b.path) - Number(a.path < b.path) || a.line - b.line || a.column - b.column,
  );
}
