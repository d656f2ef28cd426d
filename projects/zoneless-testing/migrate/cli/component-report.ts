import { formatPlace, formatSkipped, paragraphs, plural, section } from './format';
import { append } from '../engine/memo';
import type { ComponentFinding, ComponentReport } from '../components';

/** The findings of each component. */
export function byComponent(findings: ComponentFinding[]): Map<string, ComponentFinding[]> {
  const groups = new Map<string, ComponentFinding[]>();
  for (const finding of findings) append(groups, finding.component, finding);
  return groups;
}

/** What a person reads after `check --components`. */
export function formatComponentReport(cwd: string, report: ComponentReport): string {
  const { findings, components, skipped } = report;
  const groups = byComponent(findings);
  const listing = [...groups].map(([component, own]) =>
    section(
      component,
      [...new Set(own.map(({ advice }) => advice))].flatMap((advice) => [
        ...own
          .filter((finding) => finding.advice === advice)
          .map((finding) => `${formatPlace(cwd, finding)}  ${finding.reason}`),
        advice,
      ]),
    ),
  );
  const checked = `${plural(components, 'component')} or ${components === 1 ? 'directive' : 'directives'} checked`;
  const verdict = findings.length
    ? `${plural(findings.length, 'finding')} in ${groups.size} ${groups.size === 1 ? 'class' : 'classes'} (${checked}).\n` +
      'Next: npx zoneless-testing migrate --fix-components\n' +
      'A comment with zoneless-testing-ignore on its line silences a finding.'
    : `Nothing that needs zone.js was found (${checked})${skipped.length ? ', but not all could be read' : ''}.`;
  return paragraphs([...listing, formatSkipped(cwd, skipped), verdict]);
}
