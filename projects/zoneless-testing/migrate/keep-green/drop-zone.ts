// `--drop-zone` on a suite that `--keep-green` has been over.
import { changeText, type FileChange } from '../engine';
import { withFiles } from '../engine/files/file-system';
import { prepareMigration, type Migration, type Options } from '../migration';
import { Draft } from '../workspace/draft';
import { specsOf } from '../workspace/workspace';
import { readSources } from './inventory';
import { ABOUT_ZONES } from './plan/leftovers';
import { removeZonelessDefault } from './plan/setup-edits';
import { removeZoneLoader } from './plan/zone-loader';
import { markersIn, withMarkers, withoutMarkers } from './specs/markers';
import { parseSpec, type SpecFile } from './specs/spec-file';

/** A spec's text with `legacyRendering` for each `keepOnZone`, but for the tests that are about zones. */
function withoutHolds(spec: SpecFile): string {
  const holds = markersIn(spec).filter(({ form }) => form === 'zone');
  const bare = parseSpec(spec.file.path, spec.encode(withoutMarkers(spec, holds)));
  const markings = holds
    .filter(({ comment }) => !comment?.reason.startsWith(ABOUT_ZONES))
    .map(({ site, comment }) => ({
      form: 'legacy' as const,
      site: bare.same(site)!,
      reason: comment?.reason ?? 'It was kept on zone change detection',
    }));
  return withMarkers(bare, markings, {
    sharesGlobals: false,
    testsOf: ({ kind }) => Number(kind === 'test'),
  });
}

/** Plans a migration that also converts the held tests, and takes out what was only there for them. */
export function prepareDroppingZone(options: Options): Migration {
  const { workspace, asked, specs } = readSources(options.cwd, options.paths ?? []);
  const draft = new Draft();
  const whole = workspace.suites.filter((suite) =>
    specsOf(workspace, suite).every((path) => asked.has(path) || !options.paths?.length),
  );
  for (const suite of whole) {
    removeZonelessDefault(draft, workspace, suite);
    removeZoneLoader(draft, workspace, suite);
  }
  const first: FileChange[] = [
    ...specs
      .filter(
        (spec) => asked.has(spec.file.path) && markersIn(spec).some(({ form }) => form === 'zone'),
      )
      .map((spec) => changeText(spec.file, withoutHolds(spec))),
    ...draft.changes(),
  ];
  const edits = new Map(first.map(({ path, after }) => [path, after.bytes]));
  const migration = withFiles(new Map(), edits, () => prepareMigration(options));
  const changes = [
    ...first.filter(({ path }) => !migration.changes.some((each) => each.path === path)),
    ...migration.changes.map((change) => ({
      ...change,
      before: first.find(({ path }) => path === change.path)?.before ?? change.before,
    })),
  ];
  return { ...migration, changes };
}
