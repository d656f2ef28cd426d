import type TS from 'typescript';
import { zoneSetupIn } from '../analysis/zone-setup';
import { contains, rootOf } from '../analysis/syntax';
import { memo } from '../memo';
import { pathOf, type Project } from '../analysis/project';
import { finishImports } from '../rewrites/imports';
import type { Rewrite } from '../rewrites/rewrite';
import { Spread } from '../spread/graph';
import type { SpecSetup } from '../types';
import { findClockUses, modernNameOf } from './clock-uses';
import { CodeUnderTest } from '../analysis/code-under-test';
import type { Context } from './context';
import { findNeedlessWaits } from './merge-waits';
import { writeUnwrappings } from './mock-clocks';
import { chooseRenders, writeRenders } from './renders';
import { isRender, statementOf } from '../analysis/statements';
import { chooseUnwrappings } from './wrappers';

interface Options extends Pick<Context, 'limits' | 'marks' | 'verified'> {
  setupOf: ((spec: string) => SpecSetup) | undefined;
}

const MANUAL_FIXTURES = /ComponentFixtureAutoDetect,\s*useValue:\s*false|autoDetectChanges\(false/;

/** Rewrites the minimal form as the modern one: no wrappers, and one wait for each step. */
export function modernise(rewrite: Rewrite, { setupOf, ...options }: Options): void {
  const { project } = rewrite;
  const setupIn = setupFinder(project, setupOf);
  const context: Context = {
    ...options,
    rewrite,
    code: new CodeUnderTest(project),
    setupAt: (node) => setupIn(node.getSourceFile()),
  };
  const spread = new Spread(rewrite);
  const uses = findClockUses(context);
  const unwrappings = chooseUnwrappings(context, uses);
  const renders = chooseRenders(context, spread);

  const unwrapped = new Set<TS.Node>(unwrappings.map(({ wrapper }) => wrapper));
  const free = uses.filter((use) => modernNameOf(use) && use.wrappers.length);
  const needless = findNeedlessWaits(context, renders, new Set(free.map(({ call }) => call!)));
  for (const call of needless) {
    const file = rewrite.at(call);
    file.remove(statementOf(call)!);
    if (isRender(project, call)) rewrite.counts.settleCalls++;
    else file.released.add(rootOf(call));
  }
  for (const use of free.filter(({ call }) => !needless.has(call!))) {
    const staysWrapped = use.wrappers.some(
      (each) => !unwrapped.has(each) && contains(each, use.node),
    );
    if (staysWrapped || !use.wrappers.some((each) => unwrapped.has(each))) continue;
    const file = rewrite.at(use.node);
    file.replaceWithExport(use.node, '', modernNameOf(use)!);
    file.released.add(rootOf(use.node));
  }
  writeRenders(
    context,
    spread,
    renders.filter(({ call }) => !needless.has(call)),
  );
  writeUnwrappings(context, spread, unwrappings);

  for (const file of rewrite.files.values()) {
    for (const edit of file.afterImports) edit();
    finishImports(project, file);
  }
}

function setupFinder(
  project: Project,
  setupOf: Options['setupOf'],
): (source: TS.SourceFile) => SpecSetup {
  const manualFiles = project.files
    .filter(
      (source) =>
        MANUAL_FIXTURES.test(source.text) ||
        zoneSetupIn(project, source).some(
          ({ kind, node }) => kind === 'provider' && !project.isHeld(node),
        ),
    )
    .flatMap((source) => project.specsUsing(pathOf(source)));
  return memo((source) => {
    const specs = project.specsUsing(pathOf(source));
    const setups = setupOf ? specs.map(setupOf) : [];
    return {
      isZoneless:
        setups.every((each) => each.isZoneless) &&
        !specs.some((spec) => manualFiles.includes(spec)),
      hasEntryPoint: setups.every((each) => each.hasEntryPoint),
    };
  });
}
