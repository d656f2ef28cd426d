// The setup edits that `--keep-green` adds to those of a plain migration.
import { LIBRARY } from '../../engine/analysis/apis';
import { Draft } from '../../workspace/draft';
import { setupClosure } from '../../workspace/setup-files';
import { SetupSource } from '../../workspace/setup-source';
import { readWorkspace, type TestSuite, type Workspace } from '../../workspace/workspace';
import { hasReached, type Decisions } from '../decisions';
import type { Edits, Job } from './edits';
import type { RunSuite } from '../inventory';

const SWITCH = 'zonelessByDefault';
const COMMENT =
  '// zone.js is still loaded, but only the tests with keepOnZone() use its change detection.';
/** Our lines, also after a formatter has been over them. */
const OUR_CALL = new RegExp(
  `(\\r?\\n)?${COMMENT.replace(/[.()]/g, '\\$&')}\\s*${SWITCH}\\([^)]*\\);?(\\r?\\n)?`,
);
const OUR_IMPORT = new RegExp(`^import \\{ ${SWITCH} \\} from ['"]${LIBRARY}['"];?\\r?\\n`, 'm');

function sourcesOf(draft: Draft, workspace: Workspace, suite: TestSuite): SetupSource[] {
  return setupClosure(draft, workspace, suite).map(
    (file) => new SetupSource(workspace.ts, file, draft.read(file)),
  );
}

function entryImportIn(
  source: SetupSource,
  suite: TestSuite,
): ReturnType<SetupSource['modules']>[number] | undefined {
  return source.modules().find(({ specifier }) => specifier.text === `${LIBRARY}/${suite.runner}`);
}

/** Takes out the `zonelessByDefault()` of an earlier run. */
export function removeZonelessDefault(draft: Draft, workspace: Workspace, suite: TestSuite): void {
  for (const { path, text } of sourcesOf(draft, workspace, suite)) {
    if (OUR_CALL.test(text) && OUR_IMPORT.test(text))
      draft.write(path, text.replace(OUR_CALL, '').replace(OUR_IMPORT, ''));
  }
}

/**
 * Gives a suite that still loads zone.js a zoneless TestBed, in each file that imports the entry point.
 * False if there is none.
 */
export function addZonelessDefault(
  draft: Draft,
  workspace: Workspace,
  suite: TestSuite,
  dropsEntryPoint: boolean,
): boolean {
  const sources = sourcesOf(draft, workspace, suite);
  if (sources.some((each) => each.calls(SWITCH).length)) return true;
  const wired = sources.filter((each) => entryImportIn(each, suite));
  for (const found of wired) {
    const statement = dropsEntryPoint && entryImportIn(found, suite)!.bareStatement;
    if (statement) found.remove(statement);
    const source = new SetupSource(workspace.ts, found.path, found.edits.toString());
    source.addImport(LIBRARY, [SWITCH]);
    const gap = source.text.endsWith('\n') ? '' : '\n';
    source.edits.append(source.styled(`${gap}\n${COMMENT}\n${SWITCH}();\n`));
    draft.write(source.path, source.edits.toString());
  }
  return wired.length > 0;
}

/** One suite's setup, to edit through `draft`. */
interface Setup {
  draft: Draft;
  workspace: Workspace;
  suite: TestSuite;
  index: number;
}

/** Edits the setup of each suite in which that is allowed. */
export function editSetups(
  { inventory, options }: Job,
  edits: Edits,
  decisions: Decisions,
  edit: (setup: Setup) => void,
): void {
  const isTakenBack = ({ index }: RunSuite): boolean => hasReached(decisions, index, 'untouched');
  const editable = inventory.suites.filter(
    (suite) =>
      suite.isWhole &&
      !inventory.suites.some((each) => isTakenBack(each) && suite.sharers.includes(each.index)),
  );
  edits.view(() => {
    const [draft, workspace] = [new Draft(), readWorkspace(options.cwd)];
    for (const { index } of editable)
      edit({ draft, workspace, suite: workspace.suites[index]!, index });
    edits.add({ changes: draft.changes(), created: draft.created() });
  });
}
