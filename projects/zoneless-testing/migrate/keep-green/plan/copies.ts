// A run costs a build, so all that might mend a test is tried in one: each on a copy, under a name of its own.
import { LAYER } from '../../engine/rewrites/file-edits';
import { copySuffix, type Step } from '../decisions';
import { MARKERS } from '../specs/markers';
import { SpecEdits } from '../specs/spec-edits';
import { statementOf, type Site } from '../specs/spec-file';
import { applyRemedies } from './apply-remedies';

/** Whether a copy of a site would mean the same. A stored snapshot goes by the test's name. */
export function isCopyable(site: Site): boolean {
  const statement = site.kind === 'test' && statementOf(site);
  return !!statement && !/\.to\w*(?<!Inline)Snapshot\(/.test(statement.getText());
}

/** Adds, after a test, the copy of it that has this step and index. */
export function addCopy(site: Site, step: Step, index: number, edits: SpecEdits): void {
  const { spec } = site;
  const statement = statementOf(site)!;
  const own = new SpecEdits(spec, edits.wanted);
  const [before, after] = ['`${', `}${copySuffix(index)}\``];
  const markers = step.marker ? [own.use(MARKERS[step.marker.form].name)] : [];
  applyRemedies(site, step, own, (name) => markers.push(name));
  own.wrap(site.title!, before, after, LAYER.call);
  const { text } = own.apply();
  const copy = text.slice(
    statement.getStart(),
    text.length - (spec.file.text.length - statement.end),
  );
  const marker = markers
    .map((name) => `${name}(${before}${site.title!.getText()}${after});`)
    .join('');
  edits.insert(statement.end, `;${edits.newline}${marker}${copy};`);
}

/** The site of the original file for a site of a version that may have copies. */
export function originalOf(site: Site, original: Site[]): Site | undefined {
  const isCopy = ({ title }: Site): boolean => !!title && / \(trial \d+\)`$/.test(title.getText());
  const { sites } = site.spec;
  return original[
    sites.slice(0, sites.indexOf(site) + 1).filter((each) => !isCopy(each)).length - 1
  ];
}
