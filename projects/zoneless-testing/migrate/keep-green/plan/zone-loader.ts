// On Jest and Vitest, one import in the setup loads zone.js for just the spec files that have `keepOnZone`.
import { readTextFile } from '../../engine';
import { LIBRARY } from '../../engine/analysis/apis';
import type { Draft } from '../../workspace/draft';
import { setupListsOf } from '../../workspace/setup-files';
import { SetupSource } from '../../workspace/setup-source';
import type { TestSuite, Workspace } from '../../workspace/workspace';

const LOADER = `${LIBRARY}/zone`;

/** Whether each spec file of a suite has globals of its own, so that zone.js stays in the file that loads it. */
export function isolatesFiles(suite: TestSuite): boolean {
  if (suite.kind !== 'config') return false;
  if (suite.runner === 'jest') return true;
  const { text } = readTextFile(suite.config.path);
  // Analog's plugin chooses a VM pool, in which the files of one worker share a context.
  const isVm =
    /\bpool:\s*.vm/.test(text) || (text.includes('@analogjs/vite') && !/\bpool:/.test(text));
  return !isVm && !/\bisolate:\s*false|\bbrowser:/.test(text);
}

function firstSetupOf(draft: Draft, { ts }: Workspace, suite: TestSuite): SetupSource | undefined {
  const file = setupListsOf(draft, suite)[0]?.[0];
  return file === undefined ? undefined : new SetupSource(ts, file, draft.read(file));
}

/** Takes out the import of an earlier run. */
export function removeZoneLoader(draft: Draft, workspace: Workspace, suite: TestSuite): void {
  const source = firstSetupOf(draft, workspace, suite);
  const statement = source
    ?.modules()
    .find(({ specifier }) => specifier.text === LOADER)?.bareStatement;
  if (!statement) return;
  source!.remove(statement);
  draft.write(source!.path, source!.edits.toString());
}

/** Adds the import ahead of all others, since Angular's testing module looks for zone.js as it loads. */
export function addZoneLoader(draft: Draft, workspace: Workspace, suite: TestSuite): void {
  const source = firstSetupOf(draft, workspace, suite);
  if (!source || source.modules().some(({ specifier }) => specifier.text === LOADER)) return;
  const code =
    source.text.includes('require(') && !workspace.ts.isExternalModule(source.tree)
      ? `require('${LOADER}');`
      : `import '${LOADER}';`;
  source.edits.appendLeft(source.tree.statements[0]?.getStart() ?? 0, source.styled(`${code}\n`));
  draft.write(source.path, source.edits.toString());
}
