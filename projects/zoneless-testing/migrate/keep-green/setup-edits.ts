// The set-up edits that `--keep-green` adds to those of a plain migration.
import { LIBRARY } from '../engine/analysis/apis';
import { addEntryPoint } from '../workspace/add-entry-point';
import { Draft } from '../workspace/draft';
import { setupClosure } from '../workspace/setup-files';
import { SetupSource } from '../workspace/setup-source';
import type { TestSuite, Workspace } from '../workspace/workspace';

const SWITCH = 'zonelessByDefault';
const COMMENT =
  '// zone.js is still loaded, but only the tests with keepOnZone() use its change detection.';
/** Our lines, also after a formatter has been over them. */
const OUR_CALL = new RegExp(
  `(\\r?\\n)?${COMMENT.replace(/[.()]/g, '\\$&')}\\s*${SWITCH}\\(\\);?(\\r?\\n)?`,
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

/** Whether a suite's set-up imports the entry point for its runner. */
export function hasEntryPoint(workspace: Workspace, suite: TestSuite): boolean {
  return sourcesOf(new Draft(), workspace, suite).some((source) => entryImportIn(source, suite));
}

/** The set-up files of some suites. */
export function setupFilesOfAll(workspace: Workspace, suites: TestSuite[]): Set<string> {
  return new Set(suites.flatMap((suite) => setupClosure(new Draft(), workspace, suite)));
}

/** Does what `ng add` does, unless that would touch a file in `forbidden`. */
export function wire(
  draft: Draft,
  workspace: Workspace,
  suite: TestSuite,
  forbidden: Set<string>,
): void {
  if (!setupClosure(draft, workspace, suite).some((file) => forbidden.has(file)))
    addEntryPoint(draft, workspace, suite);
}

/**
 * Gives a suite that still loads zone.js a zoneless TestBed, in each file that imports the entry point.
 * False if there is none.
 */
export function addZonelessDefault(
  draft: Draft,
  workspace: Workspace,
  suite: TestSuite,
  options: { forbidden: Set<string>; dropsEntryPoint: boolean },
): boolean {
  const sources = sourcesOf(draft, workspace, suite);
  if (sources.some((each) => each.calls(SWITCH).length)) return true;
  const wired = sources.filter(
    (each) => entryImportIn(each, suite) && !options.forbidden.has(each.path),
  );
  for (const found of wired) {
    const statement = options.dropsEntryPoint && entryImportIn(found, suite)!.bareStatement;
    if (statement) found.remove(statement);
    const source = new SetupSource(workspace.ts, found.path, found.edits.toString());
    source.addImport(LIBRARY, [SWITCH]);
    const gap = source.text.endsWith('\n') ? '' : '\n';
    source.edits.append(source.styled(`${gap}\n${COMMENT}\n${SWITCH}();\n`));
    draft.write(source.path, source.edits.toString());
  }
  return wired.length > 0;
}
